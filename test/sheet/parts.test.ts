import { expect, test } from 'vitest';
import { Configuration } from '../../src/config/load.js';
import { layOut, pageSize, tileRect } from '../../src/sheet/layout.js';
import { readRanks } from '../../src/sheet/ranks.js';
import { readStyle } from '../../src/sheet/style.js';
import { describeBytes, parseLabel, renderLabel } from '../../src/template/label.js';
import { Folder } from '../support/folder.js';
import { SAVED_FORMS } from '../support/text.js';

function settingsOf(options) {
  const configuration = new Configuration();
  for (const [name, text] of Object.entries(options)) configuration.set(`cs-${name}`, text, { place: name });
  return configuration.settings;
}

async function layoutOf(options, count) {
  const settings = settingsOf(options);
  return layOut(settings, await readStyle(settings, '.', []), count);
}

test.each([
  [{}, 100, [7, 5]],
  [{ tile: '4x' }, 100, [4, 25]],
  [{ tile: 'x4' }, 100, [25, 4]],
  [{ tile: '9x9', 'max-width': '1000' }, 100, [3, 9]],
  [{ 'max-height': '1000' }, 100, [7, 3]],
  [{ file: 'a.pdf', 'thumb-size': '288', paper: 'A4-portrait' }, 100, [3, 4]],
])('%j puts %i pictures in pages of %j', async (options, count, tiling) => {
  const { columns, rows } = await layoutOf(options, count);
  expect([columns, Math.min(rows, Math.ceil(count / columns))]).toEqual(tiling);
});

test('a huge tiling is cut down to what can be drawn', async () => {
  const layout = await layoutOf({ tile: '1000x1000' }, 50_000);
  const { width, height } = pageSize(layout, layout.columns * layout.rows);
  expect([layout.isCapped, width <= 16_383, width * height <= 32e6, width * height > 25e6]).toEqual([
    true,
    true,
    true,
    true,
  ]);
});

test.each(['7x5', '1x1', '3x', 'x3', '2x9', '12x1'])(
  'tiles of %s keep within the margins of the paper',
  async (tile) => {
    const layout = await layoutOf({ file: 'a.pdf', tile, title: 'A\\nB' }, 500);
    const [first, last] = [0, layout.columns * layout.rows - 1].map((index) => tileRect(layout, index));
    const { width, height } = layout.paper;
    const margins = [first.x, first.y, width - last.x - last.width, height - last.y - last.height - layout.textHeight];
    expect(Math.min(...margins)).toBeGreaterThanOrEqual(56);
  },
);

test.each(Object.entries(SAVED_FORMS))('a rank file saved as %s gives the same colours', (_, save) => {
  const folder = new Folder({ '.rank': save('# picks\n\nZoë’s\u00a0cat.jpg  light blue \n./b.JPG\trgb(1, 2, 3)\n') });
  const ranks = readRanks(settingsOf({ rank: 'Yes' }), folder.path, []);
  expect([['x', 'Zoë’s cat.jpg'], ['b.jpg'], ['c.jpg']].map(ranks)).toEqual([
    [173, 216, 230, 255],
    [1, 2, 3, 255],
    undefined,
  ]);
});

test.each([
  ['%t|%f|%e|%d|%i', 'b.c|b.c.JPG|JPG|a|a/b.c.JPG'],
  ['%[width]x%h %G %b %B %m', '4x3 4x3 2.5 MB 2500000 JPEG'],
  ['%p/%n\\n100%% 5% C:\\\\new', '1/9\n100% 5% C:\\new'],
  ['%[exif:DateTime] %[EXIF:Model]', '2024:05:01 10:15:00 '],
])('the label %j reads %j', (source, text) => {
  const tags = { 'exif:ModifyDate': '20240501101500' };
  const file = {
    path: 'a/b.c.JPG',
    bytes: 2.5e6,
    format: 'JPEG',
    size: { width: 4, height: 3 },
    index: 1,
    count: 9,
    tags,
  };
  expect(renderLabel(parseLabel(source), file, (value) => value)).toBe(text);
});

test('sizes have three digits', () => {
  expect([0, 999, 1000, 999_499, 999_600].map(describeBytes)).toEqual(['0 B', '999 B', '1 kB', '999 kB', '1 MB']);
});
