import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { defaultSettings } from '../../src/config/options.js';
import { makePlan } from '../../src/pipeline/plan.js';
import { parseTemplate } from '../../src/template/parse.js';
import { Folder } from '../support/folder.js';
import { ascii, directory, opaque, photo, rational, short, xmpPacket } from '../support/photo.js';

function targets(files, ...args) {
  const { stdout } = new Folder(files).run(['--json', '--dry-run', '-e', 'jpg', ...args]);
  return stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).target);
}

test.each([
  ['%Y%q', 'column 3: %q is not a code'],
  ['é%', 'column 2: % is not a code'],
  ['%Y_#Model', 'column 4: this # is never closed'],
  ['#a b#', 'column 1: expected a tag'],
  ['a/../b', 'column 3: a template cannot leave its folder'],
  ['/a', 'column 1: a template cannot leave its folder'],
  ['a/', 'column 3: expected a name'],
  ['', 'the template is empty'],
])('%j is refused at %s', (source, message) => {
  expect(() => parseTemplate(source)).toThrow(message);
});

describe('codes and tags', () => {
  const camera = photo({
    orientation: 8,
    subSeconds: '05',
    ifd0: { 272: ascii('EOS (R6) a/b') },
    exif: { 33434: rational(1, 160), 33437: rational(71, 10), 34855: short(200), 41987: short(1) },
    xmp: xmpPacket('xmp:CreateDate="2001-02-03T04:05:06+01:00" xmlns:o="http://example.com/own/" o:Mood="calm"'),
  });

  test.each([
    ['%E_%F_%I_%W_%i_%a_%C', '1by160_7.1_200_Manual_NA_270cw_0042'],
    ['%f_%B_%b', '050_May_May'],
    ['#Model#_#model#_#IFD0:Model#', 'EOSR6a_b_EOSR6a_b_EOSR6a_b'],
    ['#DateTimeOriginal#_#XMP:CreateDate#', '20240501101500_20010203040506'],
    ['#LensModel|no lens#_#ISO|0#_#Artist#', 'no lens_200_'],
    ['#Mood#_#ImageSize#', 'calm_48x32'],
    ['%Y/#Artist#/%m/%d', '2024/05/01'],
  ])('%s gives %s', (template, stem) => {
    expect(targets({ 'IMG_0042.jpg': camera }, '-n', template)).toEqual([`${stem}.jpg`]);
  });

  test("a maker note's value wins where ExifTool prefers it, unless the group is named", () => {
    const note = (at) => opaque(Buffer.concat([Buffer.from('Panasonic\0\0\0'), directory({ 3: short(2) }, at + 12)]));
    const files = { 'a.jpg': photo({ ifd0: { 271: ascii('Panasonic') }, exif: { 37500: note, 41987: short(1) } }) };
    expect(targets(files, '-n', '%W_#EXIF:WhiteBalance#')).toEqual(['Daylight_Manual.jpg']);
  });

  test('ExifTool starts only on need, and a run that cannot do without it says so', async () => {
    const folder = new Folder({ 'a.jpg': camera });
    const exiftool = { reachable: (path) => path, run: vi.fn(() => Promise.reject(new Error('Perl is missing'))) };
    const plan = (template) =>
      makePlan({
        paths: ['.'],
        folder: folder.path,
        exiftool,
        settings: { ...defaultSettings(), 'name-template': parseTemplate(template) },
      });
    expect((await plan('#ISO#_%F')).files[0].target).toBe(folder.at('200_7.1.jpg'));
    expect(exiftool.run).not.toHaveBeenCalled();
    await expect(plan('#Mood#')).rejects.toThrow('#Mood# cannot be read. Perl is missing');
  });
});

describe('counters', () => {
  const shots = { 'a.jpg': '02 09', 'b.jpg': '01 10', 'c.jpg': '02 08' };
  const files = Object.fromEntries(
    Object.entries(shots).map(([name, when]) => [name, photo({ date: `2024:05:${when}:00:00` })]),
  );

  test.each([
    ['-n %c_%n', ['1_a', '2_b', '3_c']],
    ['-n %c_%n --sort time --counter-start 9', ['09_b', '10_c', '11_a']],
    ['-n %d_%k_%n --sort time', ['01_1_b', '02_1_c', '02_2_a']],
  ])('%s gives %j', (args, stems) => {
    expect(targets(files, ...args.split(' '))).toEqual(stems.map((stem) => `${stem}.jpg`));
  });
});

test('folders in a template are made once, and --lowercase-extension works without a new name', () => {
  const folder = new Folder({ 'A.JPG': photo() });
  for (const _ of [1, 2]) folder.run('-e jpg --recursive -n %Y/%m/%O');
  folder.run('-e jpg --recursive --no-rename --lowercase-extension');
  expect(folder.names()).toEqual(['2024/05/A.jpg']);
});

test("no tag's value leaves the folder, hides a file, or makes a name that Windows refuses", () => {
  const hostile = [
    '..',
    '.',
    '../../x',
    '/etc/passwd',
    '.hidden',
    '',
    '()',
    'CON',
    'nul.txt',
    'a.',
    'a\\b:c*d?e"f<g>h|i',
    'é'.repeat(300),
    '\x07\x1b',
  ];
  const values = [...hostile, ...fc.sample(fc.string({ unit: 'binary', maxLength: 100 }), { seed: 3, numRuns: 60 })];
  const files = Object.fromEntries(values.map((value, at) => [`${at}.jpg`, photo({ ifd0: { 315: ascii(value) } })]));
  const paths = targets(files, '-n', '#Artist#/#Artist#');
  expect(new Set(paths.map((path) => path.toLowerCase())).size).toBe(values.length);
  for (const part of paths.flatMap((path) => path.split('/'))) {
    expect(part).not.toMatch(/^$|^\.|[. ]$|[\\:*?"<>|\p{Cc}]|^(con|nul)(\.|$)/iu);
    expect(Buffer.byteLength(part)).toBeLessThanOrEqual(255);
  }
  expect(Math.max(...paths.map((path) => path.split('/').length))).toBe(2);
});
