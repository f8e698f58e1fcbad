import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { findColour } from '../../src/pictures/colour.js';
import { fontInFile, fontNamed, shippedFont } from '../../src/pictures/fonts.js';
import { drawLine } from '../../src/pictures/text.js';

const STYLE = { font: shippedFont(), size: 20 };
const draw = (text, room = 1000) => drawLine(text, STYLE, room);

test('markup stays text', async () => {
  const [plain, tagged, entity] = await Promise.all(['a', '<b>a</b>', '&#97;'].map((text) => draw(text)));
  expect([tagged.width > 5 * plain.width, entity.width > 4 * plain.width]).toEqual([true, true]);
});

test('lines share a height and a baseline, whatever their letters', async () => {
  const lines = await Promise.all(['x', 'xg', 'xT'].map((text) => draw(text)));
  const inkedRows = ({ width, height, coverage }) =>
    Array.from({ length: height }, (_, row) =>
      coverage.subarray(row * width, row * width + 4).some((share) => share > 99),
    );
  expect(lines.map(inkedRows)).toEqual(Array(3).fill(inkedRows(lines[0])));
});

test.each([30, 100_000])('a line of %i characters loses its middle', async (length) => {
  const { text, width } = await draw(`IMG_${'é'.repeat(length)}_0042`, 200);
  expect([text, width <= 200, width > 160]).toEqual([expect.stringMatching(/^IMG_é+…é+_0042$/), true, true]);
});

test('control characters and raw bytes are replaced, and nothing draws as nothing', async () => {
  expect((await draw('a\0\n\u202eb\udce9\uffff')).text).toBe('a  b\ufffd\ufffd');
  expect((await draw(' ')).width).toBe(0);
});

test('a font file is used', async () => {
  const file = createRequire(import.meta.url).resolve('@expo-google-fonts/inter/900Black/Inter_900Black.ttf');
  const ink = ({ coverage }) => coverage.reduce((sum, share) => sum + share, 0);
  const black = await drawLine('Hill', { ...STYLE, font: await fontInFile(file) }, 1000);
  expect(ink(black)).toBeGreaterThan(1.5 * ink(await draw('Hill')));
});

test("ImageMagick's font names are understood", () => {
  expect(fontNamed('DejaVu-Sans-BoldOblique')).toEqual({ family: 'DejaVu Sans', style: ' Bold Oblique' });
});

test.each([
  ['F00', [255, 0, 0, 255]],
  ['#ff880080', [255, 136, 0, 128]],
  ['#FFFF00008080', [255, 0, 128, 255]],
  ['plum1', [255, 187, 255, 255]],
  ['Gray34', [87, 87, 87, 255]],
  ['green', [0, 128, 0, 255]],
  ['Cornflower Blue', [100, 149, 237, 255]],
  ['rgba(100%, 0, 10, 0.5)', [255, 0, 10, 128]],
  ['gray(50%)', [128, 128, 128, 255]],
  ...['', 'FFFFF', 'plum5', 'gray101', 'rgb(256,0,0)', 'rgb(1,2)', 'rgb(1,,2)', 'constructor'].map((bad) => [
    bad,
    undefined,
  ]),
])('the colour %j is %j', (text, colour) => {
  expect(findColour(text)).toEqual(colour);
});
