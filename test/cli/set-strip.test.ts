import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { parseJpeg } from '../../src/containers/jpeg.js';
import { readMpfIndex } from '../../src/containers/mpf.js';
import { Folder } from '../support/folder.js';
import { box, MOVIE_START, movie, movieBox } from '../support/media.js';
import {
  ascii,
  directory,
  integers,
  iptcSegment,
  opaque,
  photo,
  rational,
  samsungTrailer,
  withMpfPictures,
  xmpPacket,
} from '../support/photo.js';
import { segment } from '../support/picture.js';
import { pictureData } from '../support/read-back.js';
import { printed } from '../support/set.js';

const [LATITUDE, LONGITUDE] = [
  [48, 1, 51, 1, 29_604, 1000],
  [2, 1, 17, 1, 40_236, 1000],
];
const GPS = { 1: ascii('N'), 2: rational(...LATITUDE), 3: ascii('E'), 4: rational(...LONGITUDE) };
const doubles = Buffer.from(Float64Array.of(48.858223, 2.29451).buffer);
const POSITIONS = [integers(LATITUDE, 4), integers(LATITUDE, 4, true), doubles.subarray(0, 8), '48,51.4934', '48.8582'];
const PROFILE = segment(0xe2, 'ICC_PROFILE\0\x01\x01', 'the colours');
const XMP_POSITION = xmpPacket('exif:GPSLatitude="48,51.4934N"');
const video = () => movie({ userData: [box('\xa9xyz', '\0\x12\x15\xc7+48.8582+002.2945/')] });

const tracesIn = (bytes, traces) => traces.filter((trace) => bytes.includes(trace)).map(String);

function stripped(level, original, traces) {
  expect(tracesIn(original, traces)).not.toEqual([]);
  const folder = new Folder({ 'a.jpg': original });
  folder.settle(`set --strip ${level} a.jpg`);
  const bytes = folder.read('a.jpg');
  expect(tracesIn(bytes, traces)).toEqual([]);
  expect(pictureData(bytes)).toEqual(pictureData(original));
  return folder;
}

/** As another program leaves it: the pointer is gone, and the directory is still there. */
function cutLoose(bytes) {
  bytes.writeUInt16BE(0xea1d, bytes.indexOf(Buffer.of(0x88, 0x25)));
  return bytes;
}

const HIDING_PLACES = {
  EXIF: () => photo({ gps: GPS, littleEndian: true }),
  "EXIF's slack": () => cutLoose(photo({ gps: GPS })),
  "EXIF's slack beside a maker note": () => cutLoose(photo({ gps: GPS, exif: { 37500: opaque('a maker note') } })),
  XMP: () => photo({ xmp: XMP_POSITION }),
  "a drone's XMP": () =>
    photo({ xmp: xmpPacket('xmlns:d="http://www.dji.com/drone-dji/1.0/" d:GpsLatitude="+48.858223"') }),
  'extended XMP': () =>
    photo({
      segments: [
        segment(
          0xe1,
          `http://ns.adobe.com/xmp/extension/\0${'A'.repeat(32)}`,
          integers([XMP_POSITION.length, 0], 4),
          XMP_POSITION,
        ),
      ],
    }),
  'a maker note': () =>
    photo({
      gps: GPS,
      exif: { 37500: opaque(Buffer.concat([Buffer.from('note'), doubles, integers(LATITUDE, 4, true)])) },
    }),
  'a comment': () => photo({ gps: GPS, segments: [segment(0xfe, 'at 48.858223 2.294510')] }),
  'the thumbnail': () => photo({ thumbnail: photo({ gps: GPS, seed: 2 }) }),
  'a preview': () =>
    withMpfPictures((index) => photo({ segments: [index] }), [[0x010001, photo({ gps: GPS, xmp: XMP_POSITION })]]),
  'a second picture': () => withMpfPictures((index) => photo({ segments: [index] }), [[0x020002, photo({ gps: GPS })]]),
  "a motion photo's video": () => photo({ trailer: samsungTrailer({ MotionPhoto_Data: video() }) }),
};

describe('--strip', () => {
  describe.each(['gps', 'private'])('%s', (level) => {
    test.each(Object.keys(HIDING_PLACES))('erases a position in %s', (place) => {
      stripped(level, HIDING_PLACES[place](), POSITIONS);
    });
  });

  test('gps finds the place in a maker note that counts from its own start, and spares what lies elsewhere', () => {
    const note = directory({ 48: ascii('Springfield Town Hall'), 49: ascii('Springfield, Main Street') }, 0);
    const ifd0 = { 271: ascii('SAMSUNG'), 272: ascii('a model with a long name') };
    const original = photo({ ifd0, exif: { 37500: opaque(note) }, gps: GPS });
    const folder = new Folder({ 'a.jpg': original });
    expect(folder.run('set --strip gps a.jpg').status).toBe(0);
    expect(tracesIn(folder.read('a.jpg'), ['Springfield', 'SAMSUNG', 'a model with a long name'])).toEqual([
      'SAMSUNG',
      'a model with a long name',
    ]);
  });

  const PRIVATE = ['serial-1', 'maker-secret', 'Springfield', 'doc-id-1', 'a comment', 'trailing data', 'old value'];
  const HARMLESS = ['Ann Lee', 'EOS R6', 'a keyword', '2024:05:01'];
  const full = () =>
    photo({
      orientation: 6,
      ifd0: { 272: ascii('EOS R6'), 315: ascii('Ann Lee\0old value') },
      exif: { 37500: opaque('maker-secret'), 42033: ascii('serial-1') },
      gps: GPS,
      xmp: xmpPacket('xmlns:m="http://ns.adobe.com/xap/1.0/mm/" m:DocumentID="doc-id-1" photoshop:City="Springfield"'),
      segments: [
        PROFILE,
        iptcSegment([
          [0x0219, 'a keyword'],
          [0x025a, 'Springfield'],
        ]),
        segment(0xfe, 'a comment'),
      ],
      trailer: Buffer.from('trailing data'),
    });

  test.each([
    ['gps', [], [...PRIVATE, ...HARMLESS]],
    ['private', PRIVATE, HARMLESS],
    ['all', [...PRIVATE, ...HARMLESS], []],
  ])('%s keeps Orientation, the profile and what it should, and is undone', (level, gone, kept) => {
    const folder = stripped(level, full(), [...POSITIONS, ...gone]);
    expect(tracesIn(folder.read('a.jpg'), kept)).toEqual(kept);
    expect([folder.read('a.jpg').includes(PROFILE), printed(folder, 'a.jpg', 'Orientation')]).toEqual([
      true,
      ['Rotate 90 CW'],
    ]);
    folder.run('undo');
    expect(folder.read('a.jpg')).toEqual(full());
  });

  test.each([
    ['48.858223, 2.294510', '00.000000, 0.000000'],
    [`48°51'29.6"N 2°17'40.2"E`, `00°00'00.0"N 0°00'00.0"E`],
    ['geo:lon=2.29', 'geo:lon=0.00'],
    ['a stroke at 2.29451, and a latitude of 2.5 stops', 'a stroke at 2.29451, and a latitude of 2.5 stops'],
  ])('a text %s becomes %s, in UTF-16 and in a sidecar too', (text, left) => {
    const folder = new Folder({ 'a.jpg': photo({ gps: GPS }), 'a.xmp': xmpPacket('') });
    const typed = [`XPTitle=${text}`, `Title=${text}`, 'XMP:GPSPosition=48.858223, 2.29451'];
    for (const file of ['a.jpg', 'a.xmp'])
      folder.run(['set', ...typed.slice(Number(file === 'a.xmp')).flatMap((tag) => ['--tag', tag]), file]);
    folder.settle('set --strip gps a.jpg');
    const shown = (file, tag) => folder.run(['show', '--format', `#${tag}#`, file]).stdout.trim();
    expect([shown('a.jpg', 'XPTitle'), shown('a.jpg', 'Title'), shown('a.xmp', 'Title')]).toEqual([left, left, left]);
  });

  test("a folder's videos and raw files are not passed over in silence", () => {
    const folder = new Folder({ 'a.jpg': photo({ gps: GPS }), 'b.mov': video(), 'notes.txt': 'x' });
    expect(folder.run('set --strip gps --dry-run .').stderr).toContain('b.mov is not stripped. --all takes');
    expect(folder.run('set --strip gps --dry-run a.jpg').stderr).toBe('');
  });

  test("private takes a TIFF file's page name", async () => {
    const picture = sharp({ create: { width: 8, height: 8, channels: 3, background: 'teal' } });
    const folder = new Folder({ 'a.tif': await picture.tiff({ compression: 'none' }).toBuffer() });
    folder.run(['set', '--no-backup', '--tag', 'PageName=Aunt Ann', 'a.tif']);
    expect(folder.read('a.tif').includes('Aunt Ann')).toBe(true);
    expect(folder.run('set --no-backup --strip private a.tif').status).toBe(0);
    expect(folder.read('a.tif').includes('Aunt Ann')).toBe(false);
  });

  test('a gain map stays, where its index says', () => {
    const map = photo({ seed: 3, gps: GPS });
    const bytes = stripped(
      'all',
      withMpfPictures((index) => photo({ gps: GPS, segments: [index] }), [[0, map]]),
      POSITIONS,
    ).read('a.jpg');
    const [{ start }] = readMpfIndex(parseJpeg(bytes)).pictures.slice(-1);
    expect(pictureData(bytes.subarray(start))).toEqual(pictureData(map));
  });

  test('a tag is set after it, even to the value that the file had', () => {
    const folder = new Folder({ 'a.jpg': full() });
    folder.settle(['set', '--strip', 'all', '--tag', 'Model=EOS R6', 'a.jpg']);
    expect(tracesIn(folder.read('a.jpg'), HARMLESS)).toEqual(['EOS R6']);
  });

  test('a dry run tells which files have anything to strip', () => {
    const folder = new Folder({ 'a.jpg': full(), 'b.jpg': photo() });
    expect(folder.json('set --strip gps --dry-run .').map(({ status }) => status)).toEqual(['planned', 'unchanged']);
  });

  test("an XMP sidecar loses the position and keeps a converter's edits, and another is warned of", () => {
    const sidecar = xmpPacket(
      'exif:GPSLatitude="48,51.4934N" xmlns:d="http://darktable.sf.net/"',
      '<d:history>my edits</d:history>',
    );
    const folder = new Folder({ 'a.jpg': photo(), 'a.jpg.xmp': sidecar, 'a.jpg.json': '{}' });
    expect(folder.run('set --strip all a.jpg').stderr).toContain('its sidecar a.jpg.json is not stripped');
    expect(tracesIn(folder.read('a.jpg.xmp'), [...POSITIONS, 'my edits'])).toEqual(['my edits']);
  });

  test.each([
    ['damaged XMP', photo({ xmp: '<x:xmpmeta><exif:GPSLatitude>48' }), 'XMP data is damaged'],
    [
      'a track of positions',
      photo({ trailer: Buffer.concat([MOVIE_START, box('moov', box('trak', box('stsd', 'twelve bytescamm')))]) }),
      'track of positions',
    ],
  ])('with %s, gps fails and says that private would do', (_, original, why) => {
    const folder = new Folder({ 'a.jpg': original });
    expect(folder.run('set --strip gps a.jpg')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(`not clean: .*${why}.*--strip private`),
    });
    expect(folder.run('set --strip private a.jpg').status).toBe(0);
  });

  test('a PNG file goes through ExifTool, and its original is said to hold it all', async () => {
    const picture = sharp({ create: { width: 8, height: 8, channels: 3, background: 'teal' } });
    const folder = new Folder({
      'a.png': await picture
        .withExif({ IFD0: { Artist: 'Ann Lee' } })
        .png()
        .toBuffer(),
    });
    expect(folder.run('set --strip all a.png')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('a.png_original still has it all'),
    });
    expect(['a.png', 'a.png_original'].map((name) => folder.read(name).includes('Ann Lee'))).toEqual([false, true]);
  });

  test('a position that ExifTool cannot reach is found, and the file fails', () => {
    const hidden = Buffer.concat([MOVIE_START, box('mdat', 'frames'), movieBox(), box('mine', '+48.8582+002.2945/')]);
    const folder = new Folder({ 'a.mp4': video(), 'b.mp4': hidden });
    expect(folder.json('set --strip gps a.mp4 b.mp4').map(({ status, warnings }) => [status, warnings.at(-1)])).toEqual(
      [
        ['changed', undefined],
        ['failed', expect.stringContaining('not clean: its bytes still hold a position')],
      ],
    );
    expect(tracesIn(folder.read('a.mp4'), POSITIONS)).toEqual([]);
  });
});
