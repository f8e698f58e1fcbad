import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bufferSource } from '../../src/containers/source.js';
import { ExifEditor } from '../../src/metadata/exif/edit.js';
import { Exif } from '../../src/metadata/exif/read.js';
import { ascii, directory, exifBlock, opaque, short } from '../support/photo.js';

const open = (block) => Exif.open(bufferSource(block));
const thumbnailOf = (block) => {
  const { at, size } = open(block).thumbnail();
  return block.subarray(at, at + size);
};
const makerNoteOf = (block) => {
  const entry = open(block).entry('ExifIFD', 0x927c);
  return [entry.valueAt, open(block).tiff.bytes(entry)];
};

function camera(options = {}) {
  const note = (at) =>
    opaque(directory({ 6: ascii('made by the maker'), 7: short(1, 2, 3) }, at, options.littleEndian));
  return exifBlock({
    ifd0: { 270: ascii('description'), 274: short(6), 51000: opaque('unknown tag') },
    exif: { 36867: ascii('2024:05:01 10:15:00'), 37500: note },
    thumbnail: Buffer.alloc(301, 7),
    ...options,
  });
}

function edited(block, edit) {
  const editor = new ExifEditor(block);
  edit(editor);
  return editor.build();
}

const setText = (ifd, tag, text) => (editor) => editor.set(ifd, tag, 2, Buffer.from(`${text}\0`));

test.each([false, true])('changes one byte for a new Orientation (little-endian: %s)', (littleEndian) => {
  const before = camera({ littleEndian });
  const after = edited(before, (editor) => editor.setInteger('IFD0', 274, 1));
  expect(after.length).toBe(before.length);
  expect([...after].filter((byte, at) => byte !== before[at])).toEqual([1]);
});

test('lets a thumbnail at the end grow and shrink where it is', () => {
  const before = camera();
  for (const size of [400, 100]) {
    const after = edited(before, (editor) => editor.setThumbnail(Buffer.alloc(size, 9)));
    expect(after.length).toBe(before.length - 301 + size);
    expect(thumbnailOf(after)).toEqual(Buffer.alloc(size, 9));
  }
});

test("grows into a camera's padding", () => {
  const before = camera({ padding: 500 });
  expect(edited(before, (editor) => editor.setThumbnail(Buffer.alloc(700, 9))).length).toBe(before.length);
});

test('leaves bytes that no tag explains where they are', () => {
  const before = Buffer.concat([camera(), Buffer.from('a hidden preview')]);
  const after = edited(before, (editor) => editor.setThumbnail(Buffer.alloc(400, 9)));
  expect(after.indexOf('a hidden preview')).toBe(before.indexOf('a hidden preview'));
  expect(thumbnailOf(after)).toEqual(Buffer.alloc(400, 9));
});

test('does not change a value through another tag that shares its bytes', () => {
  const block = exifBlock({ ifd0: { 270: ascii('shared'), 315: ascii('unused') } });
  const [first, second] = open(block).directory('IFD0').entries;
  block.copy(block, second.fieldAt, first.fieldAt, first.fieldAt + 4);
  const after = open(edited(block, setText('IFD0', 315, 'mine!!')));
  expect([after.text('IFD0', 270), after.text('IFD0', 315)]).toEqual(['shared', 'mine!!']);
});

test('erases the bytes of a value that it replaces', () => {
  expect(edited(camera(), setText('IFD0', 270, 'a much longer text')).includes('description')).toBe(false);
  expect(edited(camera(), setText('IFD0', 270, 'short')).includes('ption')).toBe(false);
});

test('uses again the room that earlier edits took', () => {
  let block = camera();
  const sizes = [900, 20, 900, 20, 900, 20, 900].map((length) => {
    block = edited(edited(block, setText('IFD0', 270, 'x'.repeat(length))), setText('IFD0', 315, 'y'.repeat(length)));
    return block.length;
  });
  expect(Math.max(...sizes) - sizes[0]).toBeLessThanOrEqual(2);
});

test('keeps the maker note and every other value through any series of edits', () => {
  const place = fc.constantFrom(
    ['IFD0', 270],
    ['IFD0', 315],
    ['ExifIFD', 42036],
    ['GPS', 18],
    ['InteropIFD', 1],
    ['IFD1', 305],
  );
  const edits = fc.array(fc.tuple(place, fc.stringMatching(/^[a-z]{0,60}$/)), { minLength: 1, maxLength: 3 });
  const property = fc.property(
    fc.boolean(),
    fc.constantFrom(0, 50),
    fc.array(edits, { maxLength: 6 }),
    (littleEndian, padding, rounds) => {
      const original = camera({ littleEndian, padding });
      const expected = new Map([
        ['IFD0,270', 'description'],
        ['IFD0,51000', 'unknown tag'],
        ['ExifIFD,36867', '2024:05:01 10:15:00'],
      ]);
      let block = original;
      for (const round of rounds) {
        block = edited(block, (editor) => {
          for (const [[ifd, tag], text] of round) {
            setText(ifd, tag, text)(editor);
            expected.set(`${ifd},${tag}`, text);
          }
        });
      }
      for (const [key, text] of expected)
        expect(open(block).text(key.split(',')[0], Number(key.split(',')[1]))).toBe(text);
      expect(makerNoteOf(block)).toEqual(makerNoteOf(original));
      expect(thumbnailOf(block)).toEqual(thumbnailOf(original));
      expect(block.subarray(0, 4)).toEqual(original.subarray(0, 4));
    },
  );
  fc.assert(property, { seed: 4, numRuns: 300 });
});

test('survives a block that is cut at any length', () => {
  const whole = camera();
  for (let length = 8; length < whole.length; length++) {
    const block = whole.subarray(0, length);
    expect(new ExifEditor(block).build()).toEqual(block);
  }
});
