import { describe, expect, test } from 'vitest';
import { bufferSource } from '../../src/containers/source.js';
import { LIMITS } from '../../src/limits.js';
import { probe } from '../../src/probe/probe.js';
import { box, MOVIE_START } from '../support/media.js';
import { ascii, directory, exifBlock, long, opaque, photo, rational, withSegments } from '../support/photo.js';
import { encodePicture, randomPicture, segment } from '../support/picture.js';
import {
  big,
  findingsOf,
  index,
  joined,
  little,
  partsOf,
  patched,
  SMALL,
  SOUND,
  track,
} from '../support/structures.js';

const partAt = (bytes, path) => new Map(partsOf(bytes)).get(path);
const inserted = (bytes, at, text) => joined(bytes.subarray(0, at), text, bytes.subarray(at));

/** The sound file, with other bytes so far into one of its parts. */
const spoilt = (name, path, at, bytes) => patched(SOUND[name], partAt(SOUND[name], path).offset + at, bytes);

/** With another offset in an entry. */
const repointed = (bytes, path, offset) => patched(bytes, partAt(bytes, path).entry.offset + 8, big(offset));

const zeroed = (name, path) => spoilt(name, path, 0, Buffer.alloc(partAt(SOUND[name], path).length));
const IFD0 = 'APP1/TIFF/IFD0';
const LINK = 14;
const ONE_TAG = exifBlock({ ifd0: { 256: long(1) } });
const restarting = encodePicture(randomPicture(), { restart: 1 });

describe('damage', () => {
  // biome-ignore format: a table
  test.each([
    ['bytes between segments', inserted(SMALL, partAt(SMALL, 'DHT').offset, 'junk'), 'stray-bytes /stray bytes', 'EOI'],
    ['a wiped table', zeroed('JPEG', 'DQT'), 'missing /', 'EOI'],
    ['a table that does not fit', spoilt('JPEG', 'DHT', 5, '\x7f'), 'malformed /DHT', 'EOI'],
    ['a marker in picture data', inserted(SMALL, SMALL.length - 2, '\xff\x17'), 'malformed /scan data', 'EOI'],
    ['a lost restart marker', patched(restarting, restarting.indexOf('\xff\xd1', 0, 'latin1'), 'ab'), 'malformed /scan data', 'EOI'],
    ['a picture that runs into the next', joined(SMALL.subarray(0, -2), SMALL), 'cut-short /scan data', 'picture/EOI'],
    ['a lost chunk of a profile', withSegments(SMALL, [segment(0xe2, 'ICC_PROFILE\0\x01\x02')]), 'missing /APP2', 'EOI'],
    ['EXIF without a header', spoilt('JPEG', 'APP1/TIFF', 0, 'XX'), 'malformed /APP1/TIFF', 'EOI'],
    ['a directory out of reach', repointed(SOUND.MPF, `${IFD0}/ExifOffset`, 60000), `out-of-bounds /${IFD0}/ExifOffset`, 'EOI'],
    ['a wiped thumbnail', zeroed('JPEG', 'APP1/TIFF/IFD1/thumbnail'), 'malformed /APP1/TIFF/IFD1/thumbnail', 'EOI'],
    ['a circle of directories', patched(ONE_TAG, 8 + LINK, big(8)), 'loop /IFD0', 'IFD0/ImageWidth'],
    ['a directory inside itself', repointed(exifBlock({ exif: {} }), 'IFD0/ExifOffset', 8), 'loop /IFD0/ExifOffset', 'IFD0'],
    ['a strip out of reach', exifBlock({ ifd0: { 273: long(999), 279: long(9) } }), 'out-of-bounds /IFD0/strip', 'IFD0'],
    ['strips that overlap', spoilt('TIFF', 'IFD0/StripByteCounts', 0, big(6)), 'overlap /IFD0/strip', 'IFD0'],
    ['a changed byte in PNG', spoilt('PNG', 'IDAT', 9, 'X'), 'checksum /IDAT', 'IEND'],
    ['a wrong length in PNG', spoilt('PNG', 'IDAT', 0, big(9999)), 'malformed /IDAT', 'IEND'],
    ['changed line ends in PNG', patched(SOUND.PNG, 4, '\n\n'), 'malformed /signature', 'IEND'],
    ['bytes between boxes', inserted(SOUND.MP4, partAt(SOUND.MP4, 'moov').offset, '\x01\x02\x03junk\x04\x05'), 'stray-bytes /stray bytes', 'moov/mvhd'],
    ['a video without its index', joined(MOVIE_START, box('mdat', 'frames')), 'missing /', 'mdat'],
    ['a wiped index', joined(MOVIE_START, box('moov', Buffer.alloc(99))), 'missing /moov', 'moov/padding'],
    ['a wiped table of chunks', joined(MOVIE_START, index(track([0]))), 'malformed /moov/trak/mdia/minf/stbl/stco', 'moov'],
    ['frames out of reach', joined(MOVIE_START, index(track([9999]))), 'out-of-bounds /moov/trak/mdia/minf/stbl/stco', 'moov'],
    ['a box that outgrows its parent', spoilt('JP2', 'jp2h/ihdr', 0, joined(big(99), 'free')), 'out-of-bounds /jp2h/free', 'jp2c'],
    ['a lost table in CRW', spoilt('CRW', 'heap/ImageProps/table offset', 0, little(999)), 'out-of-bounds /heap/ImageProps', 'heap/JpgFromRaw/EOI'],
    ['a wiped preview in RAF', zeroed('RAF', 'preview'), 'malformed /preview', 'raw data'],
    ['a wiped section in X3F', zeroed('X3F', 'PROP'), 'malformed /PROP', 'IMA2/picture'],
  ])('%s is flagged, and the rest is listed', (_, bytes, finding, further) => {
    expect(findingsOf(bytes).filter((one) => one.startsWith('damage'))).toEqual([`damage ${finding}`]);
    expect(partAt(bytes, further)).toBeDefined();
  });

  test.each(Object.entries(SOUND))('%s cut at any length is damaged', (name, whole) => {
    // What follows a whole picture may go without a trace.
    const end = /MPF|Samsung/.test(name) ? partAt(whole, 'EOI').end : whole.length;
    const passes = (length) => !probe(bufferSource(whole.subarray(0, length)), { name: 'a.jpg' }).isDamaged;
    expect([...Array(end).keys()].filter(passes)).toEqual([]);
  });

  test('a photo after bytes that do not belong is found', () => {
    const parts = new Map(partsOf(joined('HTTP/1.1 200 OK\r\n\r\n', SMALL), { name: 'a.jpg' }));
    expect(parts.get('').findings).toMatchObject([{ level: 'damage', code: 'malformed' }]);
    expect(parts.get('picture')).toMatchObject({ offset: 19, length: SMALL.length });
  });
});

describe('what sound files have', () => {
  const texts = exifBlock({ ifd0: { 271: ascii('a maker'), 272: ascii('a model') } });
  const strayNote = opaque(directory({ 1: ascii('moved by an editor') }, 50000));
  const thumbnailed = photo({ thumbnail: SMALL });
  const ifd1 = partAt(thumbnailed, 'APP1/TIFF/IFD1');

  // biome-ignore format: a table
  test.each([
    ['zeros after the picture', joined(SMALL, Buffer.alloc(99)), []],
    ['fill bytes before a marker', inserted(SMALL, 2, '\xff\xff\xff'), []],
    ['restart markers', restarting, []],
    ['a scan for each component', encodePicture(randomPicture(), { interleaved: false }), []],
    ['data after the picture', joined(SMALL, 'a signature'), ['gap /trailer']],
    ['bytes that nothing points to', joined(ONE_TAG, 'left over'), ['gap /gap']],
    ['a value that runs into the next', patched(texts, 14, big(10)), ['overlap /IFD0/Model']],
    ['a maker note with stale offsets', photo({ exif: { 37500: strayNote } }), [`out-of-bounds /${IFD0}/ExifIFD/MakerNote/IFD/0x0001`]],
    ['junk in the link of IFD1', patched(thumbnailed, ifd1.end - 4, 'junk'), ['out-of-bounds /APP1/TIFF/IFD1']],
    ['too great a length for a whole thumbnail', repointed(thumbnailed, 'APP1/TIFF/IFD1/ThumbnailLength', SMALL.length + 9), ['out-of-bounds /APP1/TIFF/IFD1/thumbnail']],
    ['an index of pictures that an editor dropped', SOUND.MPF.subarray(0, -SMALL.length), ['missing /']],
    ['an entry of an unknown type', patched(exifBlock({ ifd0: { 256: long(1), 257: long(1) } }), 12, '\0\x63'), ['malformed /IFD0/ImageWidth']],
  ])('%s is no damage', (_, bytes, notes) => {
    expect(findingsOf(bytes)).toEqual(notes.map((one) => `note ${one}`));
  });

  test("Minolta's preview is found after the picture, in spite of its first byte", () => {
    const build = (at) => photo({ exif: { 37500: opaque(directory({ 136: long(at), 137: long(SMALL.length) }, 0)) } });
    const { length } = build(0);
    const bytes = joined(build(length - 12), patched(SMALL, 0, '\0'));
    expect([partAt(bytes, 'preview'), findingsOf(bytes)]).toMatchObject([{ offset: length, length: SMALL.length }, []]);
  });
});

test('an offset that is a fraction leads nowhere', () => {
  const paths = partsOf(exifBlock({ ifd0: { 273: rational(19, 2), 279: long(4) } })).map(([path]) => path);
  expect(paths).toEqual(['', 'header', 'IFD0', 'IFD0/StripOffsets', 'IFD0/StripByteCounts']);
});

test.each([
  ['parts', joined(MOVIE_START, Buffer.alloc(8 * LIMITS.probedParts, box('free')))],
  [
    'levels',
    joined(
      MOVIE_START,
      Array.from({ length: 99 }).reduce((inner) => box('moov', inner), ''),
    ),
  ],
])('too many %s end the walk, which is no damage', (what, bytes) => {
  const { unfinished, isDamaged, root } = probe(bufferSource(bytes));
  expect([unfinished, isDamaged, root.parts[0].name]).toEqual([expect.stringContaining(what), false, 'ftyp']);
  expect(root.findings).toMatchObject([{ code: 'limit' }]);
});
