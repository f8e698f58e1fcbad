// Capture times of all formats, and the options that choose and correct them.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { runWithFault } from '../support/faults.js';
import { Folder } from '../support/folder.js';
import { DATED_FILES } from '../support/formats.js';
import { heic, MOVIE_START, movie, movieBox, png, raw } from '../support/media.js';
import { ascii, integers, photo, xmpPacket } from '../support/photo.js';
import { SAVED_FORMS } from '../support/text.js';

const takeout = (time) =>
  JSON.stringify({ title: 'é', photoTakenTime: { timestamp: String(Date.parse(time) / 1000) } }, null, 2);
const run = (files, args, TZ = 'UTC') => new Folder(files).setTimes().settle(args, { env: { TZ } });

test('every format is known by its content, named and dated, and keeps its bytes', () => {
  const folder = new Folder(
    Object.fromEntries(Object.entries(DATED_FILES).map(([format, bytes]) => [`${format}/a.jpg`, bytes])),
  );
  expect(folder.settle('--all --recursive --timezone UTC')).toEqual(
    Object.keys(DATED_FILES)
      .map((format) => `${format}/20240501101500.jpg`)
      .sort(),
  );
  for (const [format, bytes] of Object.entries(DATED_FILES))
    expect(folder.read(`${format}/20240501101500.jpg`)).toEqual(bytes);
  expect(folder.stat('HEIC/20240501101500.jpg').mtime.toISOString()).toBe('2024-05-01T10:15:00.000Z');
});

test('a sparse video of 20 GB, with its index at the end, is renamed after reading under 1 MB', async () => {
  const folder = new Folder({
    'a.mp4': Buffer.concat([MOVIE_START, integers([1], 4), Buffer.from('mdat'), integers([5, 0], 4)]),
  });
  fs.truncateSync(folder.at('a.mp4'), MOVIE_START.length + 5 * 2 ** 32);
  fs.appendFileSync(folder.at('a.mp4'), movieBox());
  const { bytesRead } = await runWithFault(folder, ['-e', 'mp4', '--timezone', 'UTC']);
  expect(folder.names()).toEqual(['20240501101500.mp4']);
  expect([bytesRead > 0, bytesRead < 1e6]).toEqual([true, true]);
});

describe('a video in UTC', () => {
  const evening = {
    'a.jpg': photo({ date: '2024:05:01 20:00:00', offset: '-07:00' }),
    'b.mp4': movie({ utc: '2024-05-02T03:00:30' }),
  };

  test.each([
    ['--all --aggr-mode template', ['Images/20240501/20240501200000.jpg', 'Images/20240501/20240501200030.mp4']],
    ['-e mp4', ['20240501200030.mp4', 'a.jpg']],
    ['-e mp4 --timezone Europe/Berlin', ['20240502050030.mp4', 'a.jpg']],
    ['-e mp4 --timezone -03:30', ['20240501233030.mp4', 'a.jpg']],
    ['-e mp4 --video-time local', ['20240502030030.mp4', 'a.jpg']],
  ])('among photos at -07:00 is named by %s', (args, names) => {
    expect(run(evening, args, 'Asia/Tokyo')).toEqual(names);
  });

  test("takes the computer's zone if no photo is near, and keeps its instant as mtime", () => {
    const folder = new Folder({
      'a.jpg': photo({ date: '2024:04:01 20:00:00', offset: '-07:00' }),
      'b.mp4': evening['b.mp4'],
    });
    expect(folder.settle('--all', { env: { TZ: 'Asia/Tokyo' } })).toContain('20240502120030.mp4');
    expect(folder.stat('20240502120030.mp4').mtime.toISOString()).toBe('2024-05-02T03:00:30.000Z');
  });

  test("yields to Apple's date, even under --timezone, and a header time of 0 is none", () => {
    const files = {
      'a.mov': movie({ utc: '2024-05-03T10:00:00', appleDate: '2024-05-01T09:00:00+0200' }),
      'VID_20200102_030405.mp4': movie({ utc: null }),
    };
    expect(run(files, '--all --timezone Asia/Tokyo')).toEqual(['20200102030405.mp4', '20240501090000.mov']);
  });
});

test.each([
  ['Screenshot_20190304-101500.png', png(), '20190304101500.png'],
  ['IMG-20190304-WA0001.jpg', photo({ date: null }), '20190304000000.jpg'],
])('%s without EXIF is dated by its name, before its mtime', (name, bytes, named) => {
  expect(run({ [name]: bytes }, '--all')).toEqual([named]);
});

describe('--date-source', () => {
  const files = {
    'IMG_20110101_000000.jpg': photo({
      date: '2012:01:01 00:00:00',
      ifd0: { 306: ascii('2015:01:01 00:00:00') },
      xmp: xmpPacket('xmp:CreateDate="2013-01-01T00:00"'),
    }),
    'IMG_20110101_000000.xmp': xmpPacket('exif:DateTimeOriginal="2014-01-01T00:00"'),
  };

  test.each([
    ['exif,xmp', '2012', 'EXIF:DateTimeOriginal'],
    ['iptc,XMP,exif', '2013', 'XMP:CreateDate'],
    ['sidecar,exif', '2014', 'XMP sidecar'],
    ['name,exif', '2011', 'file name'],
    ['mtime,exif', '2001', 'mtime'],
    ['quicktime', '2001', 'mtime'],
  ])('%s gives %s, from %s', (order, year, timeSource) => {
    expect(new Folder(files).setTimes().json(`-e jpg -n %Y --date-source ${order}`)[0]).toMatchObject({
      target: `${year}.jpg`,
      timeSource,
    });
  });
});

describe("Takeout's JSON", () => {
  test.each(Object.entries(SAVED_FORMS))(
    'saved as %s beats a date of modification, and follows its photo',
    (_, save) => {
      const files = {
        'p.jpg': photo({ date: null, ifd0: { 306: ascii('2023:01:01 00:00:00') } }),
        'p.jpg.json': save(takeout('2019-03-04T10:15:00Z')),
      };
      expect(run(files, '-e jpg --timezone +01:00')).toEqual(['20190304111500.jpg', '20190304111500.jpg.json']);
    },
  );

  test('is matched with numbers and clipped names', () => {
    const long = 'A very long name that a phone gave to a picture of';
    const pairs = [
      ['p.jpg', 'p.jpg.supplemental-metadata.json'],
      ['p(1).jpg', 'p.jpg.supplemental-metadata(1).json'],
      ['q(2).jpg', 'q.jpg(2).json'],
      ['Some name of thirty letters.jpg', 'Some name of thirty letters.jpg.supplemental-m.json'],
      [`${long}.jpg`, `${long.slice(0, 46)}.json`],
    ];
    const folder = new Folder(
      Object.fromEntries(
        pairs.flatMap(([name, json], at) => [
          [name, photo({ date: null })],
          [json, takeout(`201${at}-06-01T00:00:00Z`)],
        ]),
      ),
    );
    folder.settle('-e jpg -n %Y');
    expect(Object.values(folder.firstNames())).toEqual(pairs.map(([name]) => name));
    expect(folder.names().map((name) => name.slice(0, 8))).toEqual(
      pairs.flatMap((_, at) => [`201${at}.jpg`, `201${at}.jpg`]),
    );
  });

  test.each(['mtime', 'skip'])('that is broken is named in a warning, with --undated %s', (what) => {
    expect(
      new Folder({ 'p.jpg': photo({ date: null }), 'p.jpg.json': '{' }).run(`-e jpg --undated ${what}`).stderr,
    ).toContain('p.jpg.json is ignored: it is not valid JSON');
  });
});

test.each([
  ['mtime', ['2001.png', '2001.xmp', '2024.heic']],
  ['skip', ['2024.heic', 'a.png', 'a.xmp']],
  ['No date', ['2024.heic', 'No date/a.png', 'No date/a.xmp']],
])('--undated %s', (what, names) => {
  expect(
    run({ 'a.png': png(), 'a.xmp': xmpPacket(), 'b.heic': heic() }, [
      '--all',
      '--recursive',
      '-n',
      '%Y',
      '--undated',
      what,
    ]),
  ).toEqual(names);
});

test.each([
  ['+1h30m', '20240501114500', '2024-05-01T09:45:00'],
  ['-2d', '20240429101500', '2024-04-29T08:15:00'],
  ['+14:00:05', '20240502001505', '2024-05-01T22:15:05'],
])('--shift %s moves the name and the mtime, once', (shift, stem, instant) => {
  const folder = new Folder({ 'a.cr2': raw() });
  expect(folder.settle(`--all --shift ${shift} --timezone Europe/Berlin`)).toEqual([`${stem}.cr2`]);
  expect(folder.stat(`${stem}.cr2`).mtimeMs).toBe(Date.parse(`${instant}Z`));
});

test('--day-starts keeps a late night in one folder and one count, and the names true', () => {
  const files = Object.fromEntries(
    ['01 23:00', '02 03:59', '02 04:00'].map((when, at) => [`${at}.jpg`, photo({ date: `2024:05:${when}:00` })]),
  );
  const folder = new Folder(files);
  folder.run('-e jpg -n %d/%d_%H_%k --day-starts 04:00');
  expect(folder.names()).toEqual(['01/01_23_1.jpg', '01/02_03_2.jpg', '02/02_04_1.jpg']);
});

test.each(['--shift soon', '--shift +', '--timezone Mars/Base', '--day-starts 25:00', '--date-source exif,gps'])(
  '%s is refused',
  (args) => {
    expect(new Folder().run(`--all ${args}`)).toMatchObject({ status: 2, stderr: expect.stringContaining('expected') });
  },
);

describe('the first name of a file that cannot hold it', () => {
  test('comes from the journal, in whatever folder the file lies by then', () => {
    const folder = new Folder({ 'IMG_0042.CR2': raw() });
    folder.run('--all');
    folder.run('--all -n other');
    fs.mkdirSync(folder.at('sub'));
    fs.renameSync(folder.at('other.CR2'), folder.at('sub/other.CR2'));
    expect(folder.settle('--all sub -n %Y_%O_%C')).toEqual(['sub/2024_IMG_0042_0042.CR2']);
  });

  test('outlasts that journal, and marks the file for --only-new', () => {
    const folder = new Folder({ 'a.cr2': raw() });
    expect(folder.settle('--all -n x%n --only-new')).toEqual(['xa.cr2']);
    for (let id = 2; id <= 11; id++) fs.writeFileSync(`${folder.stateFolder}/runs/${id}.jsonl`, '');
    fs.utimesSync(`${folder.stateFolder}/runs/1.jsonl`, 1e9, 1e9);
    folder.run('--all -n y');
    expect(fs.existsSync(`${folder.stateFolder}/runs/1.jsonl`)).toBe(false);
    expect(folder.settle('--all -n %O')).toEqual(['a.cr2']);
  });
});
