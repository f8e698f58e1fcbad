// Files that belong together.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Xmp } from '../../src/metadata/xmp/read.js';
import { runWithFault, systemError } from '../support/faults.js';
import { Folder } from '../support/folder.js';
import { heic, movie, raw } from '../support/media.js';
import { photo, xmpPacket } from '../support/photo.js';

const on = (day) => `2024:05:0${day} 10:15:00`;

/** For each old name the new one. A second run must change nothing, and undo must give the start. */
function renamed(files, args) {
  const folder = new Folder(files).setTimes();
  const start = folder.tree();
  const lines = folder.json(args);
  const end = folder.tree();
  folder.run(args);
  expect(folder.tree()).toEqual(end);
  folder.run('undo');
  expect(folder.tree()).toEqual(start);
  return Object.fromEntries(lines.map(({ source, target }) => [source, target]));
}

test('each group moves as one, and each sidecar keeps its style of name', () => {
  const files = {
    ...{
      'a.cr2': raw(),
      'a.jpg': photo(),
      'a.xmp': xmpPacket(),
      'a.cr2.xmp': xmpPacket(),
      'a_01.cr2.xmp': xmpPacket(),
    },
    ...{ 'b.HEIC': heic({ date: on(2) }), 'b.MOV': movie({ utc: '2024-05-02T08:14:58' }), 'b.AAE': 'edits' },
    ...{
      'c.MP4': movie({ utc: '2024-05-03T10:15:00' }),
      'c.THM': photo({ date: on(3), orientation: 6 }),
      'cM01.XML': '<clip/>',
    },
  };
  expect(renamed(files, '--all -n %d_%c --aggr-mode template -a %d')).toEqual(
    Object.fromEntries(
      Object.keys(files).map((name) => [
        name,
        name.replace(/^[abc]/, (stem) => 'Images/0N/0N_N'.replaceAll('N', ' abc'.indexOf(stem))),
      ]),
    ),
  );
});

test('two raw+JPEG pairs and a lone JPEG in one second get one stem and one suffix a group', () => {
  const files = {
    'a.jpg': photo(),
    'b.jpg': photo({ seed: 2 }),
    'b.nef': raw({ data: 'b' }),
    'c.jpg': photo({ seed: 3 }),
    'c.nef': raw({ data: 'c' }),
  };
  expect(renamed(files, '--all -n %S')).toEqual({
    'a.jpg': '00.jpg',
    'b.jpg': '00.2.jpg',
    'b.nef': '00.2.nef',
    'c.jpg': '00.3.jpg',
    'c.nef': '00.3.nef',
  });
});

test("a whole group gives way if one file's name is taken", () => {
  expect(renamed({ 'a.jpg': photo(), 'a.xmp': 'mine', '00.xmp': 'a stranger' }, '-e jpg -n %S')).toEqual({
    'a.jpg': '00.1.jpg',
    'a.xmp': '00.1.xmp',
  });
});

test('a group shares its stem with no other file of that second, and a stated offset keeps a video of another hour apart', () => {
  expect(renamed({ 'a.jpg': photo(), 'a.xmp': 'x', 'b.cr2': raw() }, '--all -n %S')).toEqual({
    'a.jpg': '00.jpg',
    'a.xmp': '00.xmp',
    'b.cr2': '00.2.cr2',
  });
  expect(
    renamed({ 'a.jpg': photo({ offset: '+01:00' }), 'a.mp4': movie({ utc: '2024-05-01T13:15:03' }) }, '--all -n %H'),
  ).toEqual({ 'a.jpg': '10.jpg', 'a.mp4': '14.mp4' });
});

test('groups swap names', () => {
  const files = {
    '01.jpg': photo({ date: on(2) }),
    '01.xmp': 'two',
    '02.jpg': photo({ date: on(1) }),
    '02.xmp': 'one',
  };
  expect(renamed(files, '-e jpg -n %d')).toEqual({
    '01.jpg': '02.jpg',
    '01.xmp': '02.xmp',
    '02.jpg': '01.jpg',
    '02.xmp': '01.xmp',
  });
});

test('Live Photos with crossed names are paired by their identifier', () => {
  const files = {
    'a.heic': heic({ id: 'A' }),
    'a.mov': movie({ id: 'B' }),
    'b.heic': heic({ id: 'B', date: '2024:05:01 10:15:03' }),
    'b.mov': movie({ id: 'A' }),
  };
  expect(renamed(files, '--all -n %S')).toEqual({
    'a.heic': '00.heic',
    'b.mov': '00.mov',
    'b.heic': '03.heic',
    'a.mov': '03.mov',
  });
  expect(renamed(files, 'a.heic --companions -n x')).toMatchObject({ 'a.heic': 'x.heic', 'b.mov': 'x.mov' });
});

test('files of one name that disagree in time are no group', () => {
  expect(renamed({ 'a.jpg': photo(), 'a.cr2': raw({ date: on(2) }), 'a.xmp': 'x' }, '--all -n %d')).toEqual({
    'a.jpg': '01.jpg',
    'a.cr2': '02.cr2',
    'a.xmp': '02.xmp',
  });
});

test('a partner that -e did not select stays with its sidecar, with one warning; --companions takes it along', () => {
  const files = {
    'a.jpg': photo(),
    'a.cr2': raw(),
    'a.xmp': 'x',
    'b.jpg': photo({ date: on(2) }),
    'b.cr2': raw({ date: on(2) }),
  };
  const folder = new Folder(files);
  expect(folder.run('-e jpg -n %d').stderr).toBe(
    'renrot: a.cr2 and 1 more belong with photos that move, and stay. --companions takes them along.\n',
  );
  expect(folder.names()).toEqual(['01.jpg', '02.jpg', 'a.cr2', 'a.xmp', 'b.cr2']);
  expect(new Folder(files).settle('-e jpg -n %d --companions')).toEqual([
    '01.cr2',
    '01.jpg',
    '01.xmp',
    '02.cr2',
    '02.jpg',
  ]);
});

test('an orphan sidecar and a text file are counted with the reason, and system files are not looked at', () => {
  const ignored = ['._IMG_1.jpg', '@eaDir/a.jpg', '.thumbnails/a.jpg', '.Trashes/a.jpg', 'old.jpg_orig'];
  const folder = new Folder({
    'lost.xmp': xmpPacket(),
    'notes.txt': 'text',
    'a.jpg': photo(),
    ...Object.fromEntries(ignored.map((name) => [name, photo()])),
  });
  expect(folder.run('--all --recursive -n x')).toEqual({
    status: 0,
    stdout:
      'a.jpg -> x.jpg\nnotes.txt  (skipped; it is not a picture or a video)\nlost.xmp  (skipped; it is a sidecar without its photo)\n3 files: 1 changed (1 renamed), 2 skipped.\n',
    stderr: '',
  });
});

test('sidecars and partners stay with a photo that cannot move', async () => {
  const folder = new Folder({ 'a.jpg': photo(), 'a.cr2': raw(), 'a.xmp': 'x' });
  const system = (call, [from]) => {
    if (call === 'linkSync' && from.endsWith('a.jpg')) throw systemError('EIO');
  };
  expect(await runWithFault(folder, ['--all'], { system })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('a.xmp  (skipped; it stays with a.cr2)'),
  });
  expect(folder.names()).toEqual(['a.cr2', 'a.jpg', 'a.xmp']);
});

test.each([
  ['an edited sidecar goes back with its photo', 'x.xmp', ['a.jpg', 'a.xmp']],
  ['a sidecar stays with an edited photo', 'x.jpg', ['x.jpg', 'x.xmp']],
])('in undo, %s', (_, edited, names) => {
  const folder = new Folder({ 'a.jpg': photo(), 'a.xmp': 'x' });
  folder.run('-e jpg -n x');
  fs.appendFileSync(folder.at(edited), 'more');
  folder.run('undo');
  expect(folder.names()).toEqual(names);
});

describe("a sidecar's Orientation", () => {
  const sidecar = (orientation) =>
    xmpPacket(`tiff:Orientation="${orientation}" exif:PixelXDimension="48" xmp:Rating="4"`);
  const stated = (folder, name) =>
    Xmp.decode(folder.read(name))
      .properties.map(({ text }) => text)
      .join(' ');

  test.each([
    ['', 6, '1 32 4'],
    ['', 3, '6 32 4'],
    ['-r 180', 6, '1 48 4'],
    ['-r 90 --only-orientation', 6, '3 48 4'],
  ])('stays true under "%s" if it was %i, and comes back', (args, orientation, after) => {
    const folder = new Folder({ 'a.jpg': photo({ orientation: 6 }), 'a.jpg.xmp': sidecar(orientation) });
    folder.run(`-e jpg -n x ${args}`);
    expect(stated(folder, 'x.jpg.xmp')).toBe(after);
    folder.run('undo');
    expect(folder.read('a.jpg.xmp').toString()).toBe(sidecar(orientation));
  });

  test("is left if it is the raw file's, or the turn fails", () => {
    const whole = photo({ orientation: 6, date: on(2) });
    const damaged = Buffer.concat([whole.subarray(0, -40), whole.subarray(-2)]);
    const folder = new Folder({
      'a.jpg': photo({ orientation: 6 }),
      'a.cr2': raw(),
      'a.xmp': sidecar(6),
      'b.jpg': damaged,
      'b.xmp': sidecar(6),
    });
    folder.run('--all -n %d');
    expect([stated(folder, '01.xmp'), stated(folder, '02.xmp')]).toEqual(['6 48 4', '6 48 4']);
  });
});

describe('--sidecar', () => {
  const ARGS = ['--all', '-n', 'x', '--sidecar', '--keywords', '-t', 'Artist: Zoë', '-t', 'Event: regatta'];
  const textOf = (folder, name) =>
    folder
      .read(name)
      .toString()
      .replace(/<[^>]*>/g, ' ')
      .trim()
      .split(/\s+/)
      .sort();

  test('takes the tags of files that are no JPEG, which keep their bytes, and undo removes what it made', () => {
    const folder = new Folder({
      'a.heic': heic(),
      'a.mov': movie(),
      'a.heic.xmp': xmpPacket('', '<xmp:Label>old</xmp:Label>'),
      '.keywords': 'sea',
    });
    const start = folder.tree();
    expect(folder.settle(ARGS)).toEqual(['.keywords', 'x.heic', 'x.heic.xmp', 'x.mov', 'x.mov.xmp']);
    expect([textOf(folder, 'x.heic.xmp'), textOf(folder, 'x.mov.xmp')]).toEqual([
      ['Zoë', 'old', 'regatta', 'sea'],
      ['Zoë', 'regatta', 'sea'],
    ]);
    expect([folder.read('x.heic'), folder.read('x.mov')]).toEqual([heic(), movie()]);
    folder.run('undo');
    expect(folder.tree()).toEqual(start);
  });

  test('takes each step of --only-orientation, and is not made for nothing', () => {
    const folder = new Folder({ 'a.cr2': raw() });
    expect(folder.settle('--all --no-rename --sidecar')).toEqual(['a.cr2']);
    for (const _ of [1, 2]) folder.run('--all --no-rename --sidecar -r 90 --only-orientation');
    expect([textOf(folder, 'a.xmp'), folder.read('a.cr2')]).toEqual([['3'], raw()]);
  });
});
