import { expect, test } from 'vitest';
import { encode } from '../../src/metadata/text.js';
import { XmpEditor } from '../../src/metadata/xmp/edit.js';
import { readOriginalName, writeOriginalName } from '../../src/metadata/xmp/original-name.js';
import { Xmp } from '../../src/metadata/xmp/read.js';
import { xmpPacket } from '../support/photo.js';

function edited(packet, edit) {
  const editor = new XmpEditor(packet ? Buffer.from(packet) : undefined);
  edit(editor);
  return editor.build();
}

const named = (name) => (editor) => writeOriginalName(editor, name);

test.each([
  ['an attribute', xmpPacket("tiff:Orientation = '6'")],
  ['an element', xmpPacket('', '<tiff:Orientation>6</tiff:Orientation>')],
  ['another prefix', xmpPacket('', '<t:Orientation xmlns:t="http://ns.adobe.com/tiff/1.0/">6</t:Orientation>')],
])('reads and changes a property written as %s, and nothing else', (_, packet) => {
  expect(Xmp.decode(Buffer.from(packet)).text('tiff:Orientation')).toBe('6');
  const after = edited(packet, (editor) => editor.update('tiff:Orientation', '1')).toString();
  expect(after).toBe(packet.replace("'6'", '"1"').replace('>6<', '>1<'));
});

test('does not take a field of a structure for a property', () => {
  const packet = xmpPacket(
    '',
    '<xmp:Pantry rdf:parseType="Resource"><tiff:Orientation>6</tiff:Orientation></xmp:Pantry>',
  );
  expect(Xmp.decode(Buffer.from(packet)).text('tiff:Orientation')).toBeUndefined();
});

test('adds a property to the first description, in the room that the padding leaves', () => {
  const packet = xmpPacket('xmp:Rating="5"', '<!-- stays -->\r\n<dc:title>𝄞 &amp; é</dc:title>', 500);
  const after = edited(packet, named('a.jpg'));
  expect(after.length).toBe(Buffer.byteLength(packet));
  expect(after.toString()).toContain('<!-- stays -->\r\n<dc:title>𝄞 &amp; é</dc:title><RenRot:');
  expect(after.toString().match(/<rdf:Description/g)).toHaveLength(1);
});

test.each([
  'IMG_0042.JPG',
  ' <a href="x">&\'.jpg ',
  'line\nbreak\r\t.jpg',
  'фото 写真 📷.jpg',
  'bell\x07.jpg',
  'caf\udce9.jpg',
])('gives the first name %j back exactly', (name) => {
  for (const packet of [undefined, '', xmpPacket(), xmpPacket('xmlns:RenRot="urn:other"')]) {
    expect(readOriginalName(Xmp.decode(edited(packet, named(name))))).toBe(name);
  }
});

test.each(['utf-16le', 'utf-16be', 'windows-1252'])('edits a packet in %s without recoding it', (encoding) => {
  const after = edited(encode(xmpPacket('xmp:Label="€ é"'), encoding), named('фото.jpg'));
  expect(after.includes(encode('€ é', encoding))).toBe(true);
  expect([Xmp.decode(after).text('xmp:Label'), readOriginalName(Xmp.decode(after))]).toEqual(['€ é', 'фото.jpg']);
});

test('tolerates stray control characters, and zeros after the packet', () => {
  const after = edited(`${xmpPacket('xmp:Label="a&#0;\x01"')}\0\0\0`, named('a.jpg'));
  expect(after.toString()).toContain('xmp:Label="a&#0;\x01"');
  expect(readOriginalName(Xmp.decode(after))).toBe('a.jpg');
});

test.each([xmpPacket('', '<dc:title>open'), xmpPacket().slice(0, 200), '<html><p/></html>'])(
  'refuses to edit %j',
  (packet) => {
    expect(() => edited(packet, named('a.jpg'))).toThrow(/its XMP data/);
  },
);

test.each([
  ['a bare ampersand', Buffer.from(xmpPacket('xmp:Label="R&D"', '<dc:source>a & b; c</dc:source>'))],
  ['bytes after its trailer', Buffer.concat([Buffer.from(xmpPacket('xmp:Label="R&D"')), Buffer.of(0xff, 0xfe, 0)])],
])('edits a packet with %s, which stays', (_, packet) => {
  const after = edited(packet, named('a.jpg'));
  expect([readOriginalName(Xmp.decode(after)), Xmp.decode(after).text('xmp:Label')]).toEqual(['a.jpg', 'R&D']);
  expect(after.subarray(-10)).toEqual(packet.subarray(-10));
});
