import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { FILE_SYSTEMS, runWithFault, systemError } from '../support/faults.js';
import { Folder } from '../support/folder.js';
import { movie, raw } from '../support/media.js';
import { photo, xmpPacket } from '../support/photo.js';

const DAY = '2024/2024-05-01';
const STEM = `${DAY}/20240501101500`;
const CARD = {
  'card/DCIM/100/a.JPG': photo({ orientation: 6 }),
  'card/DCIM/100/a.CR2': raw(),
  'card/DCIM/100/a.xmp': xmpPacket(),
  'card/PRIVATE/b.MP4': movie({ utc: '2024-05-01T12:00:00' }),
  'card/index.txt': 'text',
};
const IMPORTED = [`${STEM}.CR2`, `${STEM}.JPG`, `${STEM}.xmp`, `${DAY}/20240501120000.MP4`];
const IMPORT = 'import card --to lib';

const namesIn = (folder, name) => folder.names(name).map((path) => path.slice(name.length + 1));
const forgetState = (folder) => fs.rmSync(folder.stateFolder, { recursive: true });

test('copies every photo and video into day folders, through the same stages, and undo removes them', () => {
  const folder = new Folder(CARD).setTimes();
  const [start, card] = [folder.tree(), folder.tree('card')];
  const planned = folder.json(`${IMPORT} --dry-run`);
  expect(folder.tree()).toEqual(start);
  expect(folder.json(IMPORT)).toEqual(
    planned.map((line) => ({ ...line, status: line.status.replace('planned', 'changed') })),
  );
  expect([namesIn(folder, 'lib'), folder.tree('card')]).toEqual([IMPORTED, card]);
  expect(planned[0].actions).toEqual(['rotate', 'original-name', 'mtime', 'copy']);
  expect([folder.read(`lib/${STEM}.CR2`), folder.stat(`lib/${STEM}.CR2`).mtime.toISOString()]).toEqual([
    raw(),
    '2024-05-01T10:15:00.000Z',
  ]);
  folder.run('undo -d lib');
  expect(folder.tree()).toEqual(start);
});

test.each([
  ['-e jpg', [`${STEM}.JPG`]],
  ['--exclude *.cr2 --exclude private/ --exclude DCIM/*/*.xmp', [`${STEM}.JPG`]],
  ['-e mp4 -a %Y/%m --no-rename', ['2024/05/b.MP4']],
  ['-e mp4 -n %y/%H', ['24/12.MP4']],
  ['-e mp4 --aggr-mode none', ['20240501120000.MP4']],
  ['-e mp4 --date-source exif --undated later', ['later/b.MP4']],
])('%s brings %j', (args, names) => {
  const folder = new Folder(CARD);
  folder.run(`${IMPORT} ${args}`);
  expect(namesIn(folder, 'lib')).toEqual(names);
});

test('never writes to the card, and a target that refuses times and modes is a warning', async () => {
  const folder = new Folder(CARD);
  const writes = [];
  const system = (call, args) => {
    const isWrite =
      /^(link|rename|unlink|utimes|chmod|mkdir|rmdir|symlink|writeFile)/.test(call) ||
      (call === 'openSync' && /^[wa]|\+/.test(args[1]));
    if (isWrite && args.slice(0, 2).some((path) => String(path).startsWith(folder.at('card')))) writes.push(call);
    if (call === 'futimesSync' || call === 'fchmodSync') throw systemError('EPERM');
  };
  expect(await runWithFault(folder, IMPORT.split(' '), { system })).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('its file time could not be set'),
  });
  expect([writes, namesIn(folder, 'lib').length]).toEqual([[], 4]);
});

test("copies get usual permissions, whatever the card's are", () => {
  const folder = new Folder(CARD);
  fs.chmodSync(folder.at('card/PRIVATE/b.MP4'), 0o555);
  folder.run(IMPORT);
  expect(folder.stat(`lib/${IMPORTED[3]}`).mode & 0o777).toBe(0o644 & ~process.umask());
});

describe('a picture that the library has', () => {
  test.each([
    ['as it was imported', () => {}],
    ['with no state kept', forgetState],
    [
      'after it was turned and tagged, with no state kept',
      (folder) => [folder.run('-d lib -e jpg --recursive -r 180 -t Artist:me --no-backup'), forgetState(folder)],
    ],
    [
      'after it was renamed and moved',
      (folder) => [folder.run('-d lib --all --recursive -n x%c --aggr-mode template'), forgetState(folder)],
    ],
  ])('is skipped %s', (_, meanwhile) => {
    const folder = new Folder(CARD);
    folder.run(IMPORT);
    meanwhile(folder);
    const before = folder.tree();
    expect(folder.run(IMPORT)).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('5 files: 4 in the library already, 1 skipped.'),
    });
    expect(folder.tree()).toEqual(before);
  });

  test('is skipped without reading it, if the journal knows it', async () => {
    const folder = new Folder({
      'card/a.jpg': photo({ trailer: Buffer.alloc(3e6) }),
      'card/b.mp4': movie({ data: Buffer.alloc(3e6) }),
    });
    folder.run(IMPORT);
    const { stdout, bytesRead } = await runWithFault(folder, IMPORT.split(' '));
    expect(stdout).toContain('2 in the library already');
    expect(bytesRead).toBeLessThan(300_000);
  });

  test('is imported once if the card has it twice', () => {
    const folder = new Folder({ 'card/1/a.jpg': photo(), 'card/2/b.jpg': photo() });
    expect(folder.json(IMPORT)[1]).toMatchObject({
      source: 'card/2/b.jpg',
      status: 'skipped',
      duplicateOf: `lib/${STEM}.jpg`,
    });
    expect(namesIn(folder, 'lib')).toHaveLength(1);
  });

  test('is joined by a partner and a sidecar that come later', () => {
    const folder = new Folder(CARD);
    folder.run(`${IMPORT} -e jpg -n first`);
    folder.write('card/DCIM/100/a.JPG.pp3', 'edits');
    folder.run(`${IMPORT} --exclude *.mp4`);
    expect(namesIn(folder, 'lib')).toEqual(['CR2', 'JPG', 'JPG.pp3', 'xmp'].map((ending) => `${DAY}/first.${ending}`));
  });

  test("keeps its own sidecar if the card's has changed, with a warning", () => {
    const folder = new Folder(CARD);
    folder.run(IMPORT);
    folder.write('card/DCIM/100/a.xmp', xmpPacket('xmp:Rating="5"'));
    expect(folder.run(IMPORT)).toMatchObject({
      stdout: expect.stringContaining('3 in the library already'),
      stderr: expect.stringContaining('a.xmp: not imported: it differs'),
    });
  });

  test("keeps a late sidecar's Orientation true", () => {
    const folder = new Folder({ 'card/a.jpg': photo({ orientation: 6 }) });
    folder.run(IMPORT);
    folder.write('card/a.xmp', xmpPacket('tiff:Orientation="6"'));
    folder.settle(IMPORT);
    expect(folder.read(`lib/${STEM}.xmp`).toString()).toBe(xmpPacket('tiff:Orientation="1"'));
  });

  test.each([0, 2001])('is found in a renamed folder with a new mtime, among %i other files', (others) => {
    const folder = new Folder({
      'card/a.jpg': photo(),
      ...Object.fromEntries(Array.from({ length: others }, (_, at) => [`lib/old/${at}.png`, 'x'])),
    });
    folder.run(IMPORT);
    fs.renameSync(folder.at(`lib/${DAY}`), folder.at('lib/Holiday'));
    fs.utimesSync(folder.at('lib/Holiday/20240501101500.jpg'), 1e9, 1e9);
    expect(folder.run(IMPORT).stdout).toContain('1 in the library already');
  });

  test('is found behind a linked folder, and in an earlier version on the same card', () => {
    const folder = new Folder({
      'card/a.jpg': photo({ orientation: 6 }),
      'card/0/a.jpg': photo({ orientation: 6 }),
      'disk/.keep': '',
      'lib/2024': { linksTo: '../disk' },
    });
    folder.run('card/0 --no-backup');
    folder.run(IMPORT);
    forgetState(folder);
    folder.run(IMPORT);
    expect(namesIn(folder, 'disk')).toEqual(['.keep', '2024-05-01/20240501101500.jpg']);
  });

  test('comes again if it was removed', () => {
    const folder = new Folder(CARD);
    folder.run(IMPORT);
    fs.rmSync(folder.at(`lib/${STEM}.JPG`));
    folder.run(IMPORT);
    expect(namesIn(folder, 'lib')).toEqual(IMPORTED);
  });
});

test.each([
  ['a.jpg', photo({ seed: 1 }), photo({ seed: 2 })],
  ['a.jpg', photo({ subSeconds: '1' }), photo({ subSeconds: '2' })],
  ['a.jpg', photo(), photo({ trailer: Buffer.alloc(5000) })],
  ['a.mp4', movie({ data: Buffer.alloc(99_999) }), movie({ data: Buffer.alloc(99_999).fill(1, 50_000, 50_001) })],
  ['a.cr2', raw(), raw({ data: 'a longer picture' })],
])('a different %s with the same name and times is never skipped (%#)', (name, first, second) => {
  const folder = new Folder();
  for (const bytes of [first, second]) {
    folder.write(`card/${name}`, bytes);
    fs.utimesSync(folder.at(`card/${name}`), 1e9, 1e9);
    folder.run(IMPORT);
  }
  expect(namesIn(folder, 'lib')).toHaveLength(2);
});

test('the library may lie in the source, and the source in the library', () => {
  const folder = new Folder(CARD);
  expect(folder.settle('import card --to card/lib').filter((name) => name.startsWith('card/lib/'))).toHaveLength(4);
  const other = new Folder(CARD);
  expect(other.settle('import card --to .').filter((name) => name.startsWith('2024/'))).toEqual(IMPORTED);
});

describe('--move', () => {
  const system = FILE_SYSTEMS['with a disk for each folder'];

  test('empties the card, keeps the backup in the library, and is undone', async () => {
    const folder = new Folder(CARD).setTimes();
    const start = folder.tree();
    await runWithFault(folder, `${IMPORT} --move --timezone UTC`.split(' '), { system });
    expect([namesIn(folder, 'card'), namesIn(folder, 'lib')]).toEqual([
      ['index.txt'],
      [...IMPORTED, `${DAY}/a.JPG_orig`],
    ]);
    await runWithFault(folder, ['undo'], { system });
    expect(folder.tree()).toEqual(start);
  });

  test('keeps the source if its copy reads back differently', async () => {
    const folder = new Folder({ 'card/a.cr2': raw() });
    const spoiling = (call, args) =>
      system(call, args) ??
      (call === 'writeSync' && args[1].includes('sensor')
        ? [args[0], Buffer.from(args[1]).reverse(), args[2]]
        : undefined);
    expect(await runWithFault(folder, `${IMPORT} --move`.split(' '), { system: spoiling })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('its copy differs'),
    });
    expect(folder.names()).toEqual(['card/a.cr2']);
  });
});

test('--link makes hard links, and changes no source through them', () => {
  const folder = new Folder({ ...CARD, 'card/c.jpg': photo({ date: '2024:05:01 13:00:00' }) }).setTimes();
  const card = folder.tree('card');
  folder.settle(`${IMPORT} --link`);
  expect([folder.tree('card'), namesIn(folder, 'lib').map((name) => folder.stat(`lib/${name}`).nlink)]).toEqual([
    card,
    [2, 1, 2, 2, 2],
  ]);
});

test('--also-to makes an equal second library from the first, and fills its gaps later', async () => {
  const folder = new Folder(CARD);
  const opened = [];
  const system = (call, [path]) => void (call === 'openSync' && opened.push(path));
  await runWithFault(folder, `${IMPORT} --also-to two --timezone UTC`.split(' '), { system });
  const trees = () => ['lib', 'two'].map((name) => folder.tree(name).map((line) => line.slice(4)));
  expect(opened).toContain(folder.at(`lib/${STEM}.CR2`));
  expect(trees()[1]).toEqual(trees()[0]);
  fs.rmSync(folder.at(`two/${STEM}.CR2`));
  folder.settle(`${IMPORT} --also-to two`);
  expect(trees()[1]).toEqual(trees()[0]);
});

test('--also-to gets a group whole, and a missing picture, although another has the name there', () => {
  const stranger = { [`two/${STEM}.jpg`]: photo({ seed: 2 }) };
  const folder = new Folder({ 'card/a.jpg': photo(), 'card/a.xmp': 'x', ...stranger });
  folder.settle(`${IMPORT} --also-to two`);
  expect(namesIn(folder, 'two')).toEqual([`${STEM}.1.jpg`, `${STEM}.1.xmp`, `${STEM}.jpg`]);
  const later = new Folder({ 'card/a.jpg': photo(), ...stranger });
  later.run(IMPORT);
  later.settle(`${IMPORT} --also-to two`);
  expect(later.read(`two/${STEM}.2.jpg`)).toEqual(later.read(`lib/${STEM}.jpg`));
});

test('undo keeps a second copy that is the last', () => {
  const folder = new Folder({ 'card/a.jpg': photo() });
  folder.run(`${IMPORT} --also-to two`);
  for (const name of ['card', 'lib']) fs.rmSync(folder.at(name), { recursive: true });
  expect([folder.run('undo').status, folder.names()]).toEqual([1, [`two/${STEM}.jpg`]]);
});

test('leaves unfinished downloads, shifts dates from names too, and keeps a bare day on its day', () => {
  const folder = new Folder({
    'card/a.jpg.part': photo(),
    'card/IMG_20190304_101500.jpg': photo({ date: null }),
    'card/IMG-20190305-WA1.jpg': photo({ date: null, seed: 2 }),
  });
  folder.run(`${IMPORT} --shift +1h --day-starts 04:00 -a %d -n %H`);
  expect(namesIn(folder, 'lib')).toEqual(['04/11.jpg', '05/01.jpg']);
});

test('undo keeps the copies of files that the card no longer has', () => {
  const folder = new Folder(CARD);
  folder.run(`${IMPORT} --also-to two`);
  folder.write('card/DCIM/100/a.JPG', photo({ orientation: 6, seed: 2 }));
  expect(folder.run('undo')).toMatchObject({ status: 1, stderr: expect.stringContaining('it may be the only copy') });
  expect([namesIn(folder, 'lib'), namesIn(folder, 'two')]).toEqual([IMPORTED.slice(0, 3), IMPORTED.slice(0, 3)]);
});

test('killed at the tenth file and run again, it leaves no partial file and no extra copy', async () => {
  const files = Object.fromEntries(
    Array.from({ length: 40 }, (_, at) => [
      `card/${at}.${at % 2 ? 'jpg' : 'cr2'}`,
      at % 2 ? photo({ seed: at }) : raw({ data: `${at}` }),
    ]),
  );
  const [folder, model] = [new Folder(files), new Folder(files)];
  let named = 0;
  const system = (call) => {
    if (named >= 10 || (call === 'linkSync' && ++named > 10)) throw systemError('EIO');
  };
  await runWithFault(folder, `${IMPORT} --timezone UTC`.split(' '), { system });
  for (const one of [folder, model]) await runWithFault(one, `${IMPORT} --timezone UTC`.split(' '));
  expect(folder.tree('lib')).toEqual(model.tree('lib'));
});

test.each(['--no-move', '--move'])(
  '--watch %s waits for a file to stop growing, and brings a late sidecar to its photo',
  async (mode) => {
    const folder = new Folder({ 'card/.keep': '' });
    const child = folder.start([...IMPORT.split(' '), mode, '--watch', '--settle', '1'], { stdio: 'ignore' });
    onTestFinished(() => child.kill('SIGKILL'));
    const bytes = movie({ data: Buffer.alloc(5000) });
    const writer = fs.openSync(folder.at('card/a.mp4'), 'w');
    fs.writeSync(writer, bytes.subarray(0, 2000));
    await setTimeout(process.platform === 'linux' ? 3500 : 0);
    fs.writeSync(writer, bytes.subarray(2000));
    fs.closeSync(writer);
    const imported = () => folder.names().filter((name) => /^lib\/[^.]*\.\w+$/.test(name) && !name.includes('/.'));
    await expect.poll(imported, { timeout: 60_000 }).toEqual([`lib/${STEM}.mp4`]);
    folder.write('card/a.xmp', xmpPacket());
    await expect.poll(imported, { timeout: 60_000 }).toEqual([`lib/${STEM}.mp4`, `lib/${STEM}.xmp`]);
    child.kill('SIGINT');
    expect([(await once(child, 'exit'))[0], folder.read(`lib/${STEM}.mp4`)]).toEqual([130, bytes]);
  },
);

test.each([
  ['import card', 'import needs --to'],
  ['import --to lib', 'import needs a source'],
  ['import card --to card', 'must be different folders'],
  ['import card --to lib --move --link', 'exclude each other'],
  ['-e jpg --to lib', '--to belongs to renrot import'],
])('%s is refused', (args, message) => {
  expect(new Folder(CARD).run(args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
