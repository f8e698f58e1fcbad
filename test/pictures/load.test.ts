import sharp from 'sharp';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { ExifToolBridge } from '../../src/exiftool/bridge.js';
import { Pictures } from '../../src/pictures/load.js';
import { buildProfile, withProfile } from '../../src/pictures/profiles.js';
import { colourAt, quarterNames, quarters, quartersJpeg } from '../support/colours.js';
import { Folder } from '../support/folder.js';
import { box, MOVIE_START, movie } from '../support/media.js';
import { ascii, directory, exifBlock, long, photo, short, withMpfPictures } from '../support/photo.js';
import { sample, tool, usesReference } from '../support/reference.js';

const UPRIGHT = 'red green blue white';
const square = (side) => ({ width: side, height: side });

function pictures() {
  const exiftool = new ExifToolBridge(1);
  const loader = new Pictures(exiftool, 2);
  onTestFinished(() => Promise.all([loader.close(), exiftool.close()]));
  return loader;
}

const fileOf = (bytes, name = 'a.jpg') => new Folder({ [name]: bytes }).at(name);
const load = (bytes, side, name) => pictures().load(fileOf(bytes, name), square(side));
const firstColour = async (...args) => quarterNames(await load(...args)).split(' ')[0];
const closeTo = (colour) => colour.map((value) => expect.closeTo(value, -0.8));

test.each([
  [1, UPRIGHT],
  [2, 'green red white blue'],
  [3, 'white blue green red'],
  [4, 'blue white red green'],
  [5, 'red blue green white'],
  [6, 'green white red blue'],
  [7, 'white green blue red'],
  [8, 'blue red white green'],
])('Orientation %i is set upright, within a box that is not square', async (orientation, stored) => {
  const picture = await quartersJpeg(...(orientation > 4 ? [200, 300] : [300, 200]), stored);
  const pixels = await pictures().load(fileOf(photo({ picture, orientation })), { width: 90, height: 70 });
  expect([pixels.width, pixels.height, quarterNames(pixels)]).toEqual([90, 60, UPRIGHT]);
});

describe('previews', () => {
  const withThumbnail = async (thumbnail, options) =>
    photo({ picture: await quartersJpeg(800, 600, 'red'), thumbnail: await thumbnail, ...options });

  test('a thumbnail serves while it is large enough', async () => {
    const file = await withThumbnail(quartersJpeg(160, 120, 'blue'));
    expect([await firstColour(file, 160), await firstColour(file, 161)]).toEqual(['blue', 'red']);
  });

  test('one of another shape, or from before an edit, does not', async () => {
    expect(await firstColour(await withThumbnail(quartersJpeg(120, 160, 'blue')), 100)).toBe('red');
    const edited = await withThumbnail(quartersJpeg(160, 120, 'blue'), { exif: { 40962: long(4000) } });
    expect(await firstColour(edited, 100)).toBe('red');
  });

  test('a larger one serves only if it looks like the thumbnail', async () => {
    const [picture, thumbnail] = [await quartersJpeg(800, 600, 'white'), await quartersJpeg(160, 120)];
    const withPreview = async (names) =>
      withMpfPictures(
        (index) => photo({ picture, thumbnail, segments: [index] }),
        [[0x010001, await quartersJpeg(400, 300, names)]],
      );
    expect(quarterNames(await load(await withPreview(UPRIGHT), 300))).toBe(UPRIGHT);
    expect(await firstColour(await withPreview('green red white blue'), 300)).toBe('white');
  });

  test('a raw file gives the smallest that is large enough, else its largest, turned by its own tag', async () => {
    const [small, large] = [await quartersJpeg(160, 120, 'blue'), await quartersJpeg(600, 450, 'green white red blue')];
    const head = exifBlock({ ifd0: { 274: short(6), 330: long(8000) }, thumbnail: small });
    const subIfd = directory({ 513: long(8100), 514: long(large.length) }, 8000);
    const raw = Buffer.concat([Buffer.concat([head], 8000), Buffer.concat([subIfd], 100), large]);
    expect(await firstColour(raw, 100, 'a.nef')).toBe('blue');
    const pixels = await load(raw, 1000, 'a.nef');
    expect([pixels.width, pixels.height, quarterNames(pixels)]).toEqual([450, 600, UPRIGHT]);
  });

  test('a CR3 file has its full picture at the start of its data', async () => {
    const parts = [box('ftyp', 'crx \0\0\0\0'), box('uuid', 'x'.repeat(24), await quartersJpeg(160, 120, 'blue'))];
    const cr3 = Buffer.concat([...parts, box('mdat', await quartersJpeg(800, 600, 'red'), 'sensor')]);
    expect([await firstColour(cr3, 100, 'a.cr3'), await firstColour(cr3, 400, 'a.cr3')]).toEqual(['blue', 'red']);
  });

  test('without ffmpeg, a video shows its preview or says what is missing', async () => {
    vi.stubEnv('PATH', new Folder().path);
    onTestFinished(() => vi.unstubAllEnvs());
    const preview = box('CNTH', box('CNDA', await quartersJpeg(160, 120, 'green')));
    expect(await firstColour(movie({ userData: [preview] }), 400, 'a.mov')).toBe('green');
    await expect(load(MOVIE_START, 400, 'a.mov')).rejects.toMatchObject({
      code: 'unsupported',
      message: expect.stringContaining('ffmpeg'),
    });
  });
});

describe('colours', () => {
  // By the two spaces' matrices, Adobe RGB (100, 160, 80) is sRGB (57, 161, 73).
  const [STORED, SHOWN] = ['100,160,80', [57, 161, 73]];

  test("a preview takes its file's profile", async () => {
    const picture = withProfile(await quartersJpeg(800, 600, 'red'), buildProfile('adobeRgb'));
    const pixels = await load(photo({ picture, thumbnail: await quartersJpeg(160, 120, STORED) }), 100);
    expect(colourAt(pixels, 0.5, 0.5)).toEqual(closeTo(SHOWN));
  });

  test('a camera may name Adobe RGB without embedding it', async () => {
    const picture = await quartersJpeg(80, 60, STORED);
    const interop = directory({ 1: ascii('R03') }, 0);
    const draft = (at) => photo({ picture, exif: { 40965: long(at), 37500: { type: 7, values: [...interop] } } });
    const file = draft(draft(0).indexOf(interop) - draft(0).indexOf('MM\0*'));
    expect(colourAt(await load(file, 100), 0.5, 0.5)).toEqual(closeTo(SHOWN));
  });

  test.each(['png', 'webp', 'tiff', 'avif'])('%s in Display P3 comes out in sRGB', async (format) => {
    const file = await quarters(64, 48, '200,60,40').withIccProfile('p3')[format]({ quality: 100 }).toBuffer();
    expect(colourAt(await load(file, 32, `a.${format}`), 0.5, 0.5)).toEqual(closeTo([200, 60, 40]));
  });
});

test.each([
  ['empty', () => Buffer.alloc(0)],
  ['not-an-image', () => Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>')],
  ['damaged', (whole) => whole.subarray(0, -400)],
  ['damaged', (whole) => Buffer.concat([whole.subarray(0, -400), whole.subarray(-2)])],
])('the check finds a file that is %s, though its thumbnail is whole', async (code, spoil) => {
  const whole = photo({ picture: await quartersJpeg(800, 600), thumbnail: await quartersJpeg(160, 120) });
  await expect(pictures().check(fileOf(whole))).resolves.toBeUndefined();
  await expect(pictures().check(fileOf(spoil(whole)))).rejects.toMatchObject({ code });
});

test('a name that ends in brackets is only a name', async () => {
  expect(await firstColour(await quartersJpeg(80, 60), 40, 'a.jpg[shrink=8]')).toBe('red');
});

describe.runIf(usesReference)('with real encoders', () => {
  test.each([50, 400])('HEIC in Display P3 comes out in sRGB, from its thumbnail or itself (box %i)', async (side) => {
    const folder = new Folder({ 'a.png': await quarters(256, 192, '200,60,40').withIccProfile('p3').png().toBuffer() });
    tool('heif-enc', ['-q', '95', '-t', '128', '-o', folder.at('a.heic'), folder.at('a.png')]);
    const pixels = await pictures().load(folder.at('a.heic'), square(side));
    expect([pixels.width, ...colourAt(pixels, 0.5, 0.5)]).toEqual([Math.min(side, 256), ...closeTo([200, 60, 40])]);
  });

  test('a HEIC file that is cut short fails, and the next one is decoded', async () => {
    const loader = pictures();
    const cut = fileOf(tool('head', ['-c', '300000', sample('formats/img-2927.heic')]), 'a.heic');
    await expect(loader.check(cut)).rejects.toMatchObject({ code: 'damaged' });
    expect(await loader.load(sample('phone/motion-photo.heic'), square(192))).toMatchObject({
      width: 108,
      height: 192,
    });
  });

  test('a video filmed upright is shown upright', async () => {
    expect(await pictures().load(sample('formats/with-gps.mov'), square(160))).toMatchObject({
      width: 90,
      height: 160,
    });
  });

  test.each(['nikon-d40', 'minolta-dimage-a1', 'panasonic-lumix-dmc-lx7'])(
    '%s looks as a full decode does',
    async (name) => {
      const path = sample(`camera/${name}.jpg`);
      const { data, width, height } = await pictures().load(path, square(300));
      const full = await sharp(path).autoOrient().resize(width, height, { fit: 'fill' }).raw().toBuffer();
      expect(data.reduce((sum, value, at) => sum + Math.abs(value - full[at]), 0) / data.length).toBeLessThan(10);
    },
  );
});
