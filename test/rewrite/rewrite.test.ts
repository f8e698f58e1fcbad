import { describe, expect, test } from 'vitest';
import { parseJpeg } from '../../src/containers/jpeg.js';
import { readMpfIndex } from '../../src/containers/mpf.js';
import { turnBytes } from '../../src/lossless/turn.js';
import { readMakerNote } from '../../src/metadata/exif/maker-note.js';
import { rewriteJpeg } from '../../src/rewrite/rewrite.js';
import { metadataOf } from '../support/folder.js';
import {
  ascii,
  containerXmp,
  directory,
  integers,
  long,
  opaque,
  photo,
  short,
  withMpfPictures,
  xmpPacket,
} from '../support/photo.js';
import { encodePicture, pixelsOf, randomPicture, segment, upright } from '../support/picture.js';

const TURN_AND_NAME = { turn: 6, originalName: 'IMG_0042.JPG' };
const rewritten = (bytes, edits = TURN_AND_NAME) => Buffer.concat(rewriteJpeg(bytes, edits).pieces);
const small = randomPicture({ width: 32, height: 16, seed: 5 });
const preview = encodePicture(randomPicture({ seed: 6 }));

function thumbnailOf(bytes) {
  const { exif } = metadataOf(bytes);
  return exif.tiff.source.read(exif.thumbnail().at, exif.thumbnail().size);
}

test('sets Orientation to 1 and the stored sizes, in EXIF and XMP', () => {
  const { exif, xmp } = metadataOf(
    rewritten(
      photo({
        picture: encodePicture(randomPicture({ width: 48, height: 37 })),
        orientation: 6,
        ifd0: { 256: long(48), 257: long(37) },
        exif: { 40962: short(48), 40963: short(37) },
        xmp: xmpPacket('tiff:Orientation="6" exif:PixelXDimension="48" exif:PixelYDimension="37" xmp:Rating="4"'),
      }),
    ),
  );
  expect([274, 256, 257].map((tag) => exif.number('IFD0', tag))).toEqual([1, 32, 48]);
  expect([40962, 40963].map((tag) => exif.number('ExifIFD', tag))).toEqual([32, 48]);
  expect(xmp[0].properties.map(({ text }) => text)).toEqual(['1', '32', '48', '4', 'IMG_0042.JPG']);
});

test('keeps every other segment, in order, and every byte after the picture', () => {
  const segments = [
    segment(0xe2, 'ICC_PROFILE\0\x01\x01x'),
    segment(0xe1, 'http://ns.adobe.com/xmp/extension/\0x'),
    segment(0xe9, 'odd'),
  ];
  const trailer = Buffer.from('\0\0\0\x18ftypmp42 \xff\xd9 a video', 'latin1');
  const after = rewritten(photo({ segments: [...segments, segment(0xfe, 'comment')], trailer }));
  expect(after.includes(Buffer.concat(segments))).toBe(true);
  expect(after.includes(segment(0xfe, 'comment'))).toBe(true);
  expect(after.subarray(parseJpeg(after).pictureEnd)).toEqual(trailer);
});

test('edits EXIF data whose TIFF header has its magic number in the wrong byte order', () => {
  const before = photo({ orientation: 6, littleEndian: true });
  before.write('II\0*', 12, 'latin1');
  expect(metadataOf(before).exif.number('IFD0', 274)).toBe(6);
  expect(metadataOf(rewritten(before)).exif.number('IFD0', 274)).toBe(1);
});

test('writes nothing if nothing changes', () => {
  expect(rewriteJpeg(photo({ orientation: 6 }), { orientation: 6 })).toEqual({ actions: [], remarks: [] });
});

test('leaves pixels and Orientation of a damaged picture, and still edits its metadata', () => {
  const whole = photo({ orientation: 6 });
  const damaged = Buffer.concat([whole.subarray(0, -40), whole.subarray(-2)]);
  const { pieces, actions, remarks } = rewriteJpeg(damaged, TURN_AND_NAME);
  expect(actions).toEqual(['original-name']);
  expect(remarks[0].message).toMatch(/^not turned: the picture data ends early/);
  expect(metadataOf(Buffer.concat(pieces)).exif.number('IFD0', 274)).toBe(6);
  expect(Buffer.concat(pieces).includes(damaged.subarray(parseJpeg(damaged).segments[1].start))).toBe(true);
});

describe('the thumbnail', () => {
  test('turns with the picture', async () => {
    const after = rewritten(photo({ thumbnail: encodePicture(small), ifd1: { 274: short(6) } }));
    expect(await pixelsOf(thumbnailOf(after))).toBe(await pixelsOf(encodePicture(upright(small, 6))));
    expect(metadataOf(after).exif.number('IFD1', 274)).toBe(1);
  });

  test('turns if it is uncompressed', () => {
    const pixels = (text) => [...text].map((letter) => letter.repeat(3)).join('');
    const build = (at) =>
      photo({ ifd1: { 256: short(3), 257: short(2), 273: long(at), 279: long(18), 50000: opaque(pixels('abcdef')) } });
    const before = build(build(0).indexOf('aaa') - 12);
    const after = rewritten(before);
    expect(after.indexOf(pixels('daebfc'))).toBe(before.indexOf('aaa'));
    expect([256, 257].map((tag) => metadataOf(after).exif.number('IFD1', tag))).toEqual([2, 3]);
  });

  test('stays, with a warning, if it is damaged', () => {
    const thumbnail = encodePicture(small).subarray(0, -30);
    const { pieces, actions, remarks } = rewriteJpeg(photo({ thumbnail }), { turn: 6 });
    expect([actions, remarks[0].message]).toEqual([
      ['rotate'],
      'the thumbnail is not turned: the picture data ends early',
    ]);
    expect(thumbnailOf(Buffer.concat(pieces))).toEqual(thumbnail);
  });
});

describe('EXIF data at the limit of 64 KB', () => {
  function full(options) {
    const build = (size) => photo({ ...options, exif: { 37500: opaque(Buffer.alloc(size, 1)) } });
    return build(6 + ((0xffff - build(6).readUInt16BE(4)) & ~1));
  }

  test('takes an edit of the same size', () => {
    expect(metadataOf(rewritten(full({ orientation: 6 }))).exif.number('IFD0', 274)).toBe(1);
  });

  test('takes a thumbnail that fits only with tailored Huffman tables', async () => {
    const thumbnail = turnBytes(encodePicture(small), 1, 'compact');
    const after = rewritten(full({ thumbnail }), { turn: 2 });
    expect(await pixelsOf(thumbnailOf(after))).toBe(await pixelsOf(encodePicture(upright(small, 2))));
  });

  test('is never cut', () => {
    expect(() => rewriteJpeg(full({ orientation: null }), { orientation: 6 })).toThrow(/EXIF data would pass .* 64 KB/);
  });
});

describe('offsets of what follows the picture', () => {
  test('are corrected in the MPF index', () => {
    const after = rewritten(withMpfPictures((index) => photo({ segments: [index] }), [[0x010001, preview]]));
    const [first, second] = readMpfIndex(parseJpeg(after)).pictures;
    expect(first.length).toBe(parseJpeg(after).pictureEnd);
    expect(after.subarray(second.start, second.start + second.length)).toEqual(turnBytes(preview, 6));
  });

  test.each([
    ['counts from the EXIF block', '', 0, false],
    ['counts from the note', 'OLYMPUS\0MM\x03\0', 12, true],
  ])('are corrected in a maker note that %s', (_, signature, start, isRelative) => {
    const build = (previewAt) => {
      const note = (at) => {
        const tags = { 136: long(previewAt - 12 - (isRelative ? at : 0)), 137: long(preview.length) };
        return opaque(Buffer.concat([Buffer.from(signature), directory(tags, isRelative ? start : at)]));
      };
      return photo({ exif: { 37500: note } });
    };
    const after = rewritten(Buffer.concat([build(build(0).length), preview]));
    const { tiff, entries } = readMakerNote(metadataOf(after).exif);
    const [offset, length] = entries.map((entry) => tiff.numbers(entry)[0]);
    expect(after.subarray(12 + tiff.base + offset, 12 + tiff.base + offset + length)).toEqual(preview);
  });

  test("are corrected for a maker note's value that lies there, as Sony's preview does", () => {
    const data = Buffer.from('a header, and then a preview');
    const entry = (at) => Buffer.concat([integers([1, 0x2001, 7], 2), integers([data.length, at - 12, 0], 4)]);
    const build = (at) =>
      photo({
        ifd0: { 271: ascii('SONY') },
        exif: { 37500: opaque(Buffer.concat([Buffer.from('SONY DSC \0\0\0'), entry(at)])) },
      });
    const after = rewritten(Buffer.concat([build(build(0).length), data]));
    expect(after.subarray(12 + readMakerNote(metadataOf(after).exif).entries[0].valueAt)).toEqual(data);
  });

  test("are corrected in Samsung's note without a directory", () => {
    const build = (at) =>
      photo({
        exif: { 37500: opaque(Buffer.concat([Buffer.from('STMN100\0'), integers([at - 12, preview.length], 4)])) },
      });
    const after = rewritten(Buffer.concat([build(build(12).length), preview]));
    expect(after.subarray(12 + after.readUInt32BE(after.indexOf('STMN') + 8))).toEqual(preview);
  });

  test("are not seen in a maker note's number that only happens to point into the picture", () => {
    const build = (number) => photo({ exif: { 37500: (at) => opaque(directory({ 5: long(number) }, at)) } });
    const draft = build(0);
    // A stuffed 0xFF of the picture data, after a byte that reads as the start of a picture.
    const at = draft.indexOf(0xff, parseJpeg(draft).scans[0].end + 2) - 2;
    const before = build(at - 12).fill(0xd8, at + 1, at + 2);
    expect(before.subarray(at + 1, at + 4).toString('hex')).toBe('d8ff00');
    const { tiff, entries } = readMakerNote(metadataOf(rewritten(before, { originalName: 'a.jpg' })).exif);
    expect(tiff.numbers(entries[0])).toEqual([at - 12]);
  });

  test.each(['', 'another trailer'])('are corrected in an AFCP trailer before %j', (more) => {
    const start = photo().length;
    const header = Buffer.concat([Buffer.from('AXS!'), integers([1, 1], 2), integers([0], 4)]);
    const trailer = [header, 'TEXT', integers([4, start + 24], 4), 'data', 'AXS!', integers([start, 0], 4), more];
    const after = rewritten(photo({ trailer: Buffer.concat(trailer.map((part) => Buffer.from(part))) }));
    const directoryAt = after.readUInt32BE(after.length - more.length - 8);
    expect(directoryAt).toBe(parseJpeg(after).pictureEnd);
    expect(after.toString('latin1', after.readUInt32BE(directoryAt + 20)).slice(0, 4)).toBe('data');
  });

  test("are corrected in Google's container directory", () => {
    const xmp = containerXmp([['MotionPhoto', 'video/mp4', 5]], 999);
    const after = rewritten(photo({ xmp, trailer: Buffer.from('video') }));
    expect(after.toString('latin1').match(/(?<=I:Length=")\d+/g)).toEqual([String(after.length - 5), '5']);
  });
});
