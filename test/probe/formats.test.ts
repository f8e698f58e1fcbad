import { expect, test } from 'vitest';
import { bufferSource } from '../../src/containers/source.js';
import { probe } from '../../src/probe/probe.js';
import { box, exifOf, MOVIE_START } from '../support/media.js';
import { ascii, containerXmp, directory, exifBlock, long, opaque, photo, rational } from '../support/photo.js';
import { big, findingsOf, index, joined, partsOf, patched, SMALL, SOUND, track } from '../support/structures.js';

/** For each file: its format, and the bytes that some of its parts must span. */
const EXPECTED = {
  JPEG: [
    'JPEG',
    {
      SOI: '\xff\xd8',
      EOI: '\xff\xd9',
      'APP1/TIFF/IFD0/ExifIFD/DateTimeOriginal': '2024:05:01 10:15:00\0',
      'APP1/TIFF/IFD0/ExifIFD/MakerNote/IFD/0x0004': 'NORMAL\0',
      'APP1/TIFF/IFD1/thumbnail': SMALL,
      'APP13/0x0404/Keywords': '\x1c\x02\x19\0\x03sea',
    },
  ],
  MPF: ['JPEG', { 'MPF picture 2': SMALL, 'APP2/TIFF/IFD0/MPFVersion': '0100' }],
  Samsung: ['JPEG', { 'Samsung trailer/MotionPhoto_Data/video': SOUND.MP4 }],
  TIFF: ['TIFF', { header: 'MM\0*\0\0\0\x08', 'IFD0/strip': 'tsecon', 'IFD0/StripByteCounts': big(4, 6) }],
  BigTIFF: ['BigTIFF', { 'IFD0/strip': 'pixels' }],
  PNG: ['PNG', { 'eXIf/TIFF': exifOf(), IEND: '\0\0\0\0IEND\xaeB`\x82' }],
  WebP: ['RIFF', { 'RIFF/EXIF/TIFF': exifOf() }],
  AVI: ['RIFF', { 'RIFF/LIST/strn': 'strn\x04\0\0\0name' }],
  HEIC: ['ISO media', { 'mdat/item 7/TIFF': exifOf() }],
  MP4: ['ISO media', { mdat: box('mdat', 'frames'), 'moov/trak/mdia/minf/stbl/stco': box('stco', big(0, 1, 28)) }],
  CR3: ['ISO media', { 'mdat/track 1': SMALL, 'moov/uuid/CMT4/TIFF/GPS/GPSLatitudeRef': 'N\0' }],
  JP2: ['JPEG 2000', { 'jp2c/codestream': SOUND.J2K }],
  J2K: ['JPEG 2000 codestream', { 'tile data': 'coded', EOC: '\xff\xd9' }],
  JXL: ['ISO media', { jxlc: box('jxlc', '\xff\x0acoded') }],
  CRW: [
    'CRW',
    { 'heap/RawData': 'sensor', 'heap/ImageProps/OriginalFileName': 'CRW_1.CRW\0', 'heap/JpgFromRaw': SMALL },
  ],
  MRW: ['MRW', { 'MRM/TTW/TIFF': exifOf(), 'raw data': 'sensor' }],
  RAF: ['RAF', { preview: SMALL, 'raw data': 'sensor', 'records/0x0100': '\x01\0\0\x04\0\x08\0\x10' }],
  X3F: ['X3F', { 'IMA2/picture': SMALL }],
};

const partAt = (bytes, path) => new Map(partsOf(bytes)).get(path);

function spanned(bytes, path) {
  const { offset, length } = partAt(bytes, path) ?? {};
  return bytes.subarray(offset, offset + length);
}

test.each(Object.entries(SOUND))('a sound %s file has its parts in their places, and no finding', (name, bytes) => {
  const [format, parts] = EXPECTED[name];
  expect(probe(bufferSource(bytes)).format).toBe(format);
  expect(findingsOf(bytes)).toEqual([]);
  for (const [path, content] of Object.entries(parts)) expect(spanned(bytes, path), path).toEqual(joined(content));
});

test.each([
  ['JPEG', 'SOF0', '16x8, baseline, 8 bits, 4:2:0'],
  ['MPF', 'MPF picture 2', 'preview, JPEG 16x8'],
  ['WebP', 'RIFF/VP8L', 'lossless, 16x8'],
  ['MP4', 'moov/mvhd', '2.5 s'],
  ['MP4', 'moov/trak/mdia/minf/stbl/stsd/avc1', '64x48'],
  ['JP2', 'jp2h/ihdr', '16x8, 1 component'],
  ['J2K', 'SIZ', '16x8, 1 component'],
  ['MRW', 'MRM/PRD', 'sensor 2x2, 12 bits'],
  ['RAF', 'records/0x0100', 'sensor size 16x8'],
  ['X3F', 'IMA2', 'preview, 16x8'],
])('in %s, %s reads "%s"', (name, path, value) => {
  expect(partAt(SOUND[name], path).value).toBe(value);
});

test("Google's directory names what follows the picture", () => {
  const xmp = containerXmp([
    ['GainMap', 'image/jpeg', SMALL.length],
    ['MotionPhoto', 'video/mp4', SOUND.MP4.length],
  ]);
  const bytes = photo({ xmp, trailer: joined(SMALL, SOUND.MP4) });
  expect([spanned(bytes, 'gain map'), spanned(bytes, 'video'), findingsOf(bytes)]).toEqual([SMALL, SOUND.MP4, []]);
});

const plainEntries = { 2: long(0), 3: long(0), 4: long(0), 5: long(0), 6: long(0) };
const appleNote = joined(
  'Apple iOS\0\0\x01MM',
  patched(directory({ 1: rational(1, 2), ...plainEntries }, 14), 5, '\x10'),
);

test.each([
  ['counts from its own start', directory({ 1: ascii('a lens') }, 0), 'a lens\0', '"a lens"'],
  ['is a TIFF file', exifBlock({ ifd0: { 1: ascii('a lens') } }), 'a lens\0', '"a lens"'],
  ['has a number of 64 bits', appleNote, big(1, 2), '4294967298'],
])('a maker note that %s has its values found', (_, note, content, value) => {
  const [bytes, path] = [photo({ exif: { 37500: opaque(note) } }), 'APP1/TIFF/IFD0/ExifIFD/MakerNote/IFD/0x0001'];
  expect([spanned(bytes, path), partAt(bytes, path).value]).toEqual([joined(content), value]);
});

test("a tag has the name of its directory's table", () => {
  const bytes = exifBlock({ ifd0: { 23: long(100), 280: long(8) }, gps: { 1: ascii('N') }, littleEndian: true });
  const names = (file) => partsOf(file).flatMap(([, { name, entry }]) => (entry ? name : []));
  expect(names(bytes)).toEqual(['0x0017', 'MinSampleValue', 'GPSInfo', 'GPSLatitudeRef']);
  expect(names(patched(bytes, 2, 'U'))).toEqual(['ISO', '0x0118', 'GPSInfo', 'GPSLatitudeRef']);
});

test('a video of 20 GB costs a few small reads', () => {
  const length = 20 * 2 ** 30;
  const head = joined(MOVIE_START, big(1), 'mdat', big(length / 2 ** 32, 0));
  const [tail, tailAt] = [index(track([100])), MOVIE_START.length + length];
  let bytesRead = 0;
  const read = (offset, most) => {
    bytesRead += most;
    if (offset >= tailAt) return tail.subarray(offset - tailAt).subarray(0, most);
    return Buffer.concat([head.subarray(offset)], most);
  };
  const { root, isDamaged } = probe({ size: tailAt + tail.length, read });
  expect(root.parts.map(({ name, offset }) => [name, offset])).toEqual([
    ['ftyp', 0],
    ['mdat', 20],
    ['moov', tailAt],
  ]);
  expect(isDamaged).toBe(false);
  expect(bytesRead).toBeLessThan(8192);
});
