import sharp from 'sharp';
import { expect, test } from 'vitest';
import { Folder } from '../support/folder.js';
import { movie } from '../support/media.js';
import { ascii, photo } from '../support/photo.js';
import { look, plainPhoto } from '../support/sheet.js';

const [RED, GREEN, BLUE] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
];
const FILES = {
  'a2.jpg': await plainPhoto('#f00', { ifd0: { 272: ascii('Q & <b>') } }),
  'a10.jpg': await plainPhoto('#0f0', { orientation: 6 }),
  'b.jpg': await plainPhoto('#00f', { width: 60, height: 40 }),
};

function sheetOf(args, files = FILES) {
  const folder = new Folder(files);
  const { status, stderr } = folder.run([
    'sheet',
    '--cs-file=s.png',
    ...(Array.isArray(args) ? args : args.split(' ')),
  ]);
  expect(status, stderr).toBe(0);
  return look(folder.read('s.png'));
}

test('pictures stand upright in natural order, centred in their frames, and none is enlarged', async () => {
  const sheet = await sheetOf('--cs-tile 2x2 --cs-thumb-size 120 --cs-fr 4 --cs-bg 123 --cs-bd gray34 --cs-mt plum1');
  expect([sheet.width, sheet.height]).toEqual([362, 414]);
  expect([RED, GREEN, BLUE].map((colour) => sheet.find(colour))).toEqual([
    [45, 65, 120, 80],
    [217, 45, 80, 120],
    [75, 263, 60, 40],
  ]);
  expect([35, 36, 39, 40].map((x) => sheet.at(x, 100).slice(0, 3))).toEqual([
    [17, 34, 51],
    [255, 187, 255],
    [255, 187, 255],
    [87, 87, 87],
  ]);
});

test('a picture in another colour space comes out in sRGB', async () => {
  const create = { width: 300, height: 200, channels: 3, background: '#c83214' };
  const sheet = await sheetOf([], { 'p3.jpg': await sharp({ create }).withIccProfile('p3').jpeg().toBuffer() });
  expect(sheet.find([200, 50, 20], 4)?.slice(2)).toEqual([240, 160]);
});

test('a montage has pictures only, and a transparent background stays so', async () => {
  const sheet = await sheetOf('--cs-layout montage --cs-thumb-size 90x60 --cs-bg none');
  expect([sheet.width, sheet.height, sheet.find(RED), sheet.at(1, 1)[3]]).toEqual([286, 68, [4, 4, 90, 60], 0]);
});

test.each(['framed', 'montage', 'index'])('the %s layout keeps within its limits, on more sheets', async (layout) => {
  const folder = new Folder(
    Object.fromEntries(Array.from({ length: 30 }, (_, at) => [`${at}.jpg`, photo({ seed: at })])),
  );
  const sheets = folder.json(`sheet --cs-layout ${layout} --cs-thumb-size 100 --cs-max-width 500 --cs-max-height 450`);
  expect(sheets.reduce((sum, { pictures }) => sum + pictures, 0)).toBe(30);
  const { width, height } = await look(folder.read('cs-1.jpg'));
  expect([width <= 500, width > 370, height <= 450, height > 290]).toEqual([true, true, true, true]);
});

test('a label and a caption draw the same for the same words', async () => {
  const files = { 'a2.jpg': FILES['a2.jpg'] };
  const drawn = async (...args) => {
    const folder = new Folder(files);
    folder.run(['sheet', '--cs-file=s.png', ...args]);
    return (await sharp(folder.read('s.png')).raw().toBuffer()).toString('base64');
  };
  const literal = await drawn('--cs-lb', 'a2 Q & <b>\\n600x400 JPEG');
  expect((await drawn('--cs-lb', '%t %[EXIF:Model]\\n%wx%h %m')) === literal).toBe(true);
  expect((await drawn('--cs-lb', '%t %[EXIF:Model]\\n%wx%h')) === literal).toBe(false);
  expect((await drawn('--cs-caption', '%n #Model#\\n600x400 JPEG')) === literal).toBe(true);
  expect((await drawn('--cs-caption', '%n\\nISO %I')) === (await drawn('--cs-caption', '%n\\n'))).toBe(true);
  const size = `${(files['a2.jpg'].length / 1000).toPrecision(3)} kB`.replace(/\.?0+ /, ' ');
  expect((await drawn('--cs-lb', '%b')) === (await drawn('--cs-lb', size))).toBe(true);
});

test('text has its colour, and a long name stays under its tile', async () => {
  const sheet = await sheetOf('--cs-fl F0F --cs-pntsz 20', { [`${'W'.repeat(200)}.jpg`]: FILES['b.jpg'] });
  const [x, y, width] = sheet.find([255, 0, 255], 40);
  const [left, top, side] = sheet.find([204, 204, 204], 0);
  expect([x >= left, x + width <= left + side, width > 200, y > top + side]).toEqual([true, true, true, true]);
});

test('a shadow falls to the right and below', async () => {
  const sheet = await sheetOf('--cs-shadow --cs-thumb-size 100', { 'b.jpg': FILES['b.jpg'] });
  const [left, near, far, below] = [
    [35, 100],
    [152, 100],
    [156, 100],
    [100, 152],
  ].map(([x, y]) => sheet.at(x, y)[0]);
  expect([left, near < far, far < 255, below]).toEqual([255, true, true, near]);
});

test('a rank colours the frame of its photo alone', async () => {
  const sheet = await sheetOf('--cs-rank --cs-thumb-size 100', { ...FILES, '.rank': 'a10.jpg\tgold\ngone.jpg red\n' });
  expect(sheet.find([255, 215, 0])).toEqual([166, 36, 116, 116]);
});

test('a damaged photo and a video without a frame get the stand-in', async () => {
  const folder = new Folder({ 'a.jpg': 'no picture', 'b.mp4': movie() });
  const { status, stderr } = folder.run('sheet --cs-file s.png --cs-thm-grfr F00 --cs-thm-grto 00F --cs-thm-fl 0F0');
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^s.png: a.jpg has a stand-in: [^\n]*\n$/)]);
  const sheet = await look(folder.read('s.png'));
  expect([sheet.find(RED, 0), sheet.find(BLUE, 0)]).toEqual([
    [44, 74, 510, 1],
    [44, 253, 510, 1],
  ]);
  expect(sheet.find(GREEN, 30)[2]).toBeGreaterThan(300);
});

test('with --cs-thm the files keep their size', async () => {
  const sheet = await sheetOf('--cs-thm', { 'a.jpg': await plainPhoto('#f00', { width: 320, height: 200 }) });
  expect([sheet.find(RED), sheet.width]).toEqual([[44, 44, 320, 200], 408]);
});

test('text is drawn on a machine without fonts', async () => {
  const folder = new Folder({
    'Привет 日本.jpg': FILES['b.jpg'],
    'fonts.conf': '<fontconfig><cachedir>~/c</cachedir></fontconfig>',
  });
  const env = { FONTCONFIG_FILE: folder.at('fonts.conf') };
  const { status, stderr } = folder.run('sheet --cs-file s.png --cs-fn Helvetica --cs-fl F0F --cs-pntsz 20', { env });
  expect([status, stderr]).toEqual([
    0,
    'renrot: --cs-fn: the font Helvetica is not installed, so Inter takes its place\n',
  ]);
  expect((await look(folder.read('s.png'))).find([255, 0, 255], 40)[2]).toBeGreaterThan(100);
});
