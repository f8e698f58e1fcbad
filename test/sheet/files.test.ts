import fs from 'node:fs';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { Folder } from '../support/folder.js';
import { raw } from '../support/media.js';
import { photo } from '../support/photo.js';

const photos = (count, folder = '') =>
  Object.fromEntries(
    Array.from({ length: count }, (_, at) => [
      `${folder}IMG_${at}.jpg`,
      photo({ seed: at, date: `2024:05:01 10:15:0${at}` }),
    ]),
  );
const sheetsIn = (folder) => folder.names().filter((name) => /cs/.test(name));

test.each(['jpg', 'png', 'webp', 'pdf'])(
  'a sheet as %s is written once, and no run takes it for a photo',
  async (extension) => {
    const folder = new Folder(photos(2));
    const name = `cs-1.${extension}`;
    expect(folder.settle(`--all --cs --cs-file cs-%c.${extension}`)).toEqual([
      '20240501101500.jpg',
      '20240501101501.jpg',
      name,
    ]);
    const format =
      extension === 'pdf'
        ? folder.read(name).toString('latin1', 1, 4)
        : (await sharp(folder.read(name)).metadata()).format;
    expect(format).toBe({ jpg: 'jpeg', pdf: 'PDF' }[extension] ?? extension);
    expect(folder.json('sheet --cs-file other.jpg')).toMatchObject([{ pictures: 2 }]);
    folder.run('import . --to library');
    expect(folder.names('library')).toHaveLength(2);
  },
);

test('the main job shows the new names, wherever it sorts the files', () => {
  const folder = new Folder(photos(3));
  expect(folder.run('-e jpg --cs --aggr-mode template').stdout).toMatch(/moved\)\. Contact sheets: 1 written\.\n$/);
  expect(folder.json('sheet Images/20240501')).toMatchObject([
    { target: 'cs-1.jpg', status: 'unchanged', pictures: 3 },
  ]);
  folder.run('-e jpg --cs --aggr-mode template');
  expect(sheetsIn(folder)).toEqual(['cs-1.jpg']);
});

test('a dry run names the sheets and writes none', () => {
  const folder = new Folder(photos(3));
  const before = folder.state();
  expect(folder.json('-e jpg --cs --cs-tile 2x1 --counter-start 9 --dry-run').slice(3)).toMatchObject([
    { target: 'cs-09.jpg', status: 'planned', actions: ['sheet'], pictures: 2 },
    { target: 'cs-10.jpg', pictures: 1 },
  ]);
  expect(folder.state()).toEqual(before);
});

test('an import puts its sheet into the library, with the photos that were there already, and undo leaves it', () => {
  const folder = new Folder(photos(2, 'card/'));
  const command = 'import card --to library --also-to second --cs --cs-file %Y-cs-%c.jpg';
  folder.settle(command);
  folder.write('card/new.jpg', photo({ seed: 7 }));
  expect(folder.json(command).at(-1)).toMatchObject({ target: 'library/2024-cs-1.jpg', pictures: 3 });
  for (const _ of [1, 2]) expect(folder.run('undo').status).toBe(0);
  expect(folder.names('library')).toEqual(['library/2024-cs-1.jpg']);
});

test('a changed photo redraws its own sheet alone', () => {
  const folder = new Folder(photos(2));
  folder.run('sheet --cs-tile 1x1');
  folder.run('-r 180 --no-rename --no-mtime --no-backup --no-tags IMG_1.jpg');
  expect(folder.json('sheet --cs-tile 1x1').map(({ status }) => status)).toEqual(['unchanged', 'changed']);
});

test('a shorter run removes the surplus of a longer one, and nothing else', () => {
  const folder = new Folder({ ...photos(3), 'cs-7.jpg': photo() });
  folder.run('sheet --cs-tile 1x1 --exclude cs-7.jpg');
  folder.run('sheet --cs-file cs-2024.jpg');
  folder.write('cs-kept.jpg', folder.read('cs-3.jpg'));
  folder.run('sheet --cs-tile 2x2');
  expect(sheetsIn(folder)).toEqual(['cs-1.jpg', 'cs-2024.jpg', 'cs-7.jpg', 'cs-kept.jpg']);
});

test('a name without a counter gets one for several sheets', () => {
  const folder = new Folder(photos(2));
  folder.run('sheet --cs-file out/cs.png --cs-tile 1x1');
  expect(sheetsIn(folder)).toEqual(['out/cs-1.png', 'out/cs-2.png']);
  folder.run('sheet --cs-file out/cs.png');
  expect(sheetsIn(folder)).toEqual(['out/cs.png']);
});

test.each([
  ['a photo', 'cs-1.jpg', photo()],
  ['a link', 'cs-1.jpg', { linksTo: 'IMG_0.jpg' }],
  ["somebody's PDF", 'cs-1.pdf', '%PDF-1.4\nstartxref\n0\n%%EOF\n'],
])('a sheet does not replace %s', (_, name, content) => {
  const folder = new Folder({ ...photos(1), [name]: content });
  const before = folder.state();
  expect(folder.run(`sheet --cs-file ${name}`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('renrot did not make'),
  });
  expect(folder.state()).toEqual(before);
});

test('a PDF has a page of real paper for each sheet, and is not replaced once notes are added to it', () => {
  const folder = new Folder(photos(5));
  folder.settle('sheet --cs-file cs.pdf --cs-tile 2x1 --cs-paper letter');
  expect(
    folder
      .read('cs.pdf')
      .toString('latin1')
      .match(/MediaBox \[.*\]/g),
  ).toEqual(Array(3).fill('MediaBox [0 0 792 612]'));
  fs.appendFileSync(folder.at('cs.pdf'), 'trailer\n<< /Prev 1 >>\nstartxref\n9\n%%EOF\n');
  expect(folder.run('sheet --cs-file cs.pdf').status).toBe(1);
});

test('a raw file and its JPEG share a tile', () => {
  expect(new Folder({ 'a.jpg': photo(), 'a.nef': raw() }).json('sheet')).toMatchObject([{ pictures: 1, warnings: [] }]);
});

test.each([
  ['-c bad.conf', /bad.conf:2: expected a colour .* got "plum9"/],
  ['--cs-tile many', /--cs-tile: expected columns and rows/],
  ['--cs-file cs.gif', /ends in .jpg/],
  ['--cs-lb %k', /%k is not a label escape/],
  ['--cs-fn bad.ttf', /--cs-fn: cannot read bad.ttf: it is not a TrueType/],
  ['--cs-rank', /\.rank:2: expected a name and a colour/],
  ['--cs-rank --cs-rank-file gone', /cannot read the rank file gone/],
  ['--cs-max-width 100', /over the limit/],
  ['--cs-file cs.pdf --cs-tile 90x90', /do not fit the paper/],
])('%s stops the main job before it touches anything', (args, message) => {
  const extras = { 'bad.conf': '\ncontact sheet fill = plum9', 'bad.ttf': 'text', '.rank': 'a.jpg red\nb.jpg rde' };
  const folder = new Folder({ ...photos(1), ...extras });
  const before = folder.state();
  expect(folder.run(`-e jpg --cs ${args}`)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  expect(folder.state()).toEqual(before);
});
