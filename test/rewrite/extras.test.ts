// Gain maps, depth maps, previews, videos and face regions in a turn.
import { describe, expect, test } from 'vitest';
import { parseJpeg } from '../../src/containers/jpeg.js';
import { readMpfIndex } from '../../src/containers/mpf.js';
import { readSamsungTrailer } from '../../src/containers/samsung.js';
import { readFrame } from '../../src/lossless/frame.js';
import { readMakerNote } from '../../src/metadata/exif/maker-note.js';
import { descendants } from '../../src/metadata/xmp/read.js';
import { rewriteJpeg } from '../../src/rewrite/rewrite.js';
import { Folder, metadataOf } from '../support/folder.js';
import {
  ascii,
  containerXmp,
  directory,
  integers,
  long,
  opaque,
  photo,
  samsungTrailer,
  withMpfPictures,
  xmpPacket,
} from '../support/photo.js';
import { encodePicture, pixelsOf, randomPicture, segment, upright } from '../support/picture.js';

const [GAIN_MAP, PREVIEW, STEREO] = [0, 0x010001, 0x020002];
const grey = (width, height) => randomPicture({ layout: 'grey', width, height, seed: 7 });
const map = grey(24, 16);
const turned = (bytes, turn = 6) => Buffer.concat(rewriteJpeg(bytes, { turn, originalName: 'a.jpg' }).pieces);
const withExtras = (extras, options = {}) =>
  withMpfPictures((index) => photo({ orientation: 6, ...options, segments: [index] }), extras);
const extrasOf = (bytes) =>
  readMpfIndex(parseJpeg(bytes))
    .pictures.slice(1)
    .map(({ start, length }) => bytes.subarray(start, start + length));
const uprightPixels = (picture, turn = 6) => pixelsOf(encodePicture(upright(picture, turn)));
const texts = (bytes, name) => descendants(metadataOf(bytes).xmp[0].properties, name).map(({ text }) => text);

describe('pictures after the first', () => {
  test.each([2, 3, 4, 5, 6, 7, 8])('take turn %i, with their own tags and a correct index', async (turn) => {
    const preview = randomPicture({ seed: 8 });
    const after = turned(
      withExtras([
        [PREVIEW, photo({ picture: encodePicture(preview), orientation: turn })],
        [GAIN_MAP, encodePicture(map)],
      ]),
      turn,
    );
    const [first, second] = extrasOf(after);
    expect([await pixelsOf(first), await pixelsOf(second)]).toEqual([
      await uprightPixels(preview, turn),
      await uprightPixels(map, turn),
    ]);
    expect(metadataOf(first).exif.number('IFD0', 274)).toBe(1);
    expect(after.subarray(parseJpeg(after).pictureEnd)).toEqual(Buffer.concat([first, second]));
  });

  test.each([
    ['half the size', grey(24, 22), [16, 24]],
    ['the same size, with smaller blocks', grey(48, 44), [32, 48]],
  ])('lose the same share of their edge as the picture, at %s', (_, layer, size) => {
    const [after] = extrasOf(
      turned(withExtras([[GAIN_MAP, encodePicture(layer)]], { picture: encodePicture(randomPicture({ height: 44 })) })),
    );
    const { width, height } = readFrame(parseJpeg(after));
    expect([width, height]).toEqual(size);
  });

  test.each([true, false])(
    "stay findable in Google's directory, with the video after them (MPF index: %s)",
    async (hasIndex) => {
      const [gainMap, video] = [encodePicture(map), Buffer.from('\0\0\0\x18ftypmp42 a video')];
      const xmp = containerXmp([
        ['GainMap', 'image/jpeg', gainMap.length],
        ['MotionPhoto', 'video/mp4', video.length],
      ]);
      const after = turned(
        Buffer.concat([
          ...(hasIndex ? [withExtras([[GAIN_MAP, gainMap]], { xmp })] : [photo({ xmp }), gainMap]),
          video,
        ]),
      );
      const [, mapLength, videoLength] = texts(after, 'Item:Length').map(Number);
      expect(after.subarray(-videoLength)).toEqual(video);
      expect(after.length - videoLength - mapLength).toBe(parseJpeg(after).pictureEnd);
      expect(await pixelsOf(after.subarray(-videoLength - mapLength, -videoLength))).toBe(await uprightPixels(map));
    },
  );

  test.each([
    [
      'an offset and a length',
      (at, size, start) => directory({ 136: long(at), 137: long(size) }, start),
      ({ tiff, entries }) => entries.map((entry) => tiff.numbers(entry)[0]),
    ],
    [
      'a value',
      (at, size) => Buffer.concat([integers([1, 0x2001, 7], 2), integers([size, at, 0], 4)]),
      ({ entries: [{ valueAt, size }] }) => [valueAt, size],
    ],
  ])('stay whole for a maker note that has the preview as %s', (_, note, read) => {
    const preview = encodePicture(randomPicture({ seed: 8 }));
    const build = (at) =>
      withExtras([[PREVIEW, preview]], {
        ifd0: { 271: ascii('Maker') },
        exif: { 37500: (start) => opaque(note(at - 12, preview.length, start)) },
      });
    const after = turned(build(build(12).length - preview.length));
    const [offset, length] = read(readMakerNote(metadataOf(after).exif));
    expect(length).not.toBe(preview.length);
    expect(after.subarray(12 + offset, 12 + offset + length).equals(extrasOf(after)[0])).toBe(true);
  });

  test.each(['-r 90', '--no-rotate -t Event:x'])("leave Samsung's trailer and its video findable after %s", (args) => {
    const build = (videoAt) => {
      const blocks = {
        Video: 'ftyp a video',
        MotionPhoto_Data: Buffer.concat([Buffer.from('mpv2'), integers([videoAt, 12], 4)]),
      };
      return Buffer.concat([withExtras([[GAIN_MAP, encodePicture(map)]]), samsungTrailer(blocks)]);
    };
    const folder = new Folder({ 'a.jpg': build(build(0).indexOf('ftyp')) });
    expect(folder.run(`a.jpg --no-rename ${args}`).stdout).toMatch(/1 (turned|tagged)/);
    const after = folder.read('a.jpg');
    const [video, pointer] = readSamsungTrailer(parseJpeg(after)).blocks;
    expect(after.toString('latin1', video.dataAt, video.end)).toBe('ftyp a video');
    expect(after.readUInt32BE(pointer.dataAt + 4)).toBe(video.dataAt);
  });

  test('do not stand in the way once an editor has dropped them', () => {
    const whole = withExtras([[GAIN_MAP, encodePicture(map)]], { xmp: containerXmp([['GainMap', 'image/jpeg', 99]]) });
    expect(rewriteJpeg(whole.subarray(0, parseJpeg(whole).pictureEnd), { turn: 6 }).actions).toEqual(['rotate']);
  });
});

describe('nothing is turned, and the report says why, if', () => {
  const depth = 'xmlns:d="http://ns.google.com/photos/1.0/depthmap/"';
  const extended = (text) => [segment(0xe1, 'http://ns.adobe.com/xmp/extension/\0', text)];
  const CASES = [
    ['would lose another strip', withExtras([[GAIN_MAP, encodePicture(grey(18, 12))]])],
    ['does not lie as the picture does', withExtras([[GAIN_MAP, encodePicture(grey(16, 24))]])],
    [
      'map cannot be turned: the picture data ends early',
      withExtras([[GAIN_MAP, encodePicture(map)]]).subarray(0, -20),
    ],
    ['preview cannot be turned', withExtras([[PREVIEW, encodePicture(map)]]).subarray(0, -20)],
    ['a second view', withExtras([[STEREO, photo()]])],
    [
      'is not where its index says',
      Buffer.concat([withExtras([[GAIN_MAP, Buffer.from('shifted')]]), encodePicture(map)]),
    ],
    ['depth map is stored in a way', photo({ orientation: 6, xmp: xmpPacket(`${depth} d:Near="1"`) })],
    ['depth map is stored in a way', photo({ orientation: 6, segments: extended(depth) })],
    [
      'depth map is stored in a way',
      photo({ orientation: 6, trailer: samsungTrailer({ DualShot_DepthMap_1: 'raw' }) }),
    ],
    [
      'face regions lie in extended XMP',
      photo({ orientation: 6, segments: extended('xmlns:r="http://www.metadataworkinggroup.com/schemas/regions/"') }),
    ],
  ];

  test.each(CASES)('%s', (why, original) => {
    const folder = new Folder({ 'a.jpg': original });
    expect(folder.run('a.jpg --no-rename --no-original-name').stdout).toMatch(new RegExp(`not turned: .*${why}`));
    expect([folder.names(), folder.read('a.jpg').equals(original)]).toEqual([['a.jpg'], true]);
  });

  test('-r was given, and the tag then shows the picture turned', async () => {
    const original = withExtras([[GAIN_MAP, encodePicture(grey(18, 12))]], { orientation: 1 });
    const folder = new Folder({ 'a.jpg': original });
    folder.run('a.jpg --no-rename -r 90');
    const after = folder.read('a.jpg');
    expect([metadataOf(after).exif.number('IFD0', 274), await pixelsOf(after), extrasOf(after)]).toEqual([
      6,
      await pixelsOf(original),
      extrasOf(original),
    ]);
  });
});

describe('regions', () => {
  const NAMESPACES = `xmlns:r="http://www.metadataworkinggroup.com/schemas/regions/" xmlns:a="http://ns.adobe.com/xmp/sType/Area#"
    xmlns:s="http://ns.adobe.com/xap/1.0/sType/Dimensions#" xmlns:m="http://ns.microsoft.com/photo/1.2/t/Region#" xmlns:i="http://iptc.org/std/Iptc4xmpExt/2008-02-29/"`;
  const regions = (size = 's:w="48" s:h="32"') =>
    xmpPacket(
      NAMESPACES,
      `<r:Regions rdf:parseType="Resource"><r:AppliedToDimensions ${size}/><r:RegionList><rdf:Bag><rdf:li rdf:parseType="Resource">
      <r:Area a:x="0.2" a:y="0.4" a:w="0.2" a:h="0.4"/><m:Rectangle>0.1, 0.2, 0.2, 0.4</m:Rectangle>
      <i:RegionBoundary i:rbUnit="pixel" i:rbX="4" i:rbY="2" i:rbW="10" i:rbH="20"/></rdf:li></rdf:Bag></r:RegionList></r:Regions>`,
    );
  const places = (bytes) =>
    [
      ['stDim:w', 'stDim:h'],
      ['stArea:x', 'stArea:y', 'stArea:w', 'stArea:h'],
      ['MPReg:Rectangle'],
      ['X', 'Y', 'W', 'H'].map((side) => `Iptc4xmpExt:rb${side}`),
    ].map((names) => names.flatMap((name) => texts(bytes, name)).join(', '));

  test.each([
    [2, ['48, 32', '0.8, 0.4, 0.2, 0.4', '0.7, 0.2, 0.2, 0.4', '34, 2, 10, 20']],
    [3, ['48, 32', '0.8, 0.6, 0.2, 0.4', '0.7, 0.4, 0.2, 0.4', '34, 10, 10, 20']],
    [5, ['32, 48', '0.4, 0.2, 0.4, 0.2', '0.2, 0.1, 0.4, 0.2', '2, 4, 20, 10']],
    [6, ['32, 48', '0.6, 0.2, 0.4, 0.2', '0.4, 0.1, 0.4, 0.2', '10, 4, 20, 10']],
    [8, ['32, 48', '0.4, 0.8, 0.4, 0.2', '0.2, 0.7, 0.4, 0.2', '2, 34, 20, 10']],
  ])('take turn %i', (turn, expected) => {
    expect(places(turned(photo({ xmp: regions() }), turn))).toEqual(expected);
  });

  test('stay on their faces when a strip is trimmed', () => {
    const picture = encodePicture(randomPicture({ height: 40 }));
    expect(places(turned(photo({ picture, xmp: regions('s:w="96" s:h="80"') })))).toEqual([
      '64, 96',
      '0.5, 0.2, 0.5, 0.2',
      '0.25, 0.1, 0.5, 0.2',
      '10, 4, 20, 10',
    ]);
  });

  test('that were marked in the upright picture take only what the turn adds to that', () => {
    const before = photo({ orientation: 6, xmp: regions('s:w="32" s:h="48"') });
    expect(places(turned(before))).toEqual(places(before));
    expect(places(turned(before, 8)).slice(0, 2)).toEqual(['32, 48', '0.8, 0.6, 0.2, 0.4']);
    expect(places(turned(before, 3)).slice(0, 2)).toEqual(['48, 32', '0.6, 0.2, 0.4, 0.2']);
  });
});
