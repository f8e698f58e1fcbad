import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, onTestFinished, test } from 'vitest';
import { runWithFault } from '../support/faults.js';
import { BIN, Folder } from '../support/folder.js';
import { photo } from '../support/photo.js';

const NAME = '20240501101500.jpg';

/** Root writes anywhere, until it gives up its capabilities. */
function runUnprivileged(folder, line) {
  const [command, ...args] = [
    ...(process.getuid?.() === 0 ? ['setpriv', '--bounding-set=-all'] : []),
    process.execPath,
    BIN,
    ...line.split(' '),
  ];
  return spawnSync(command, args, { ...folder.options(), encoding: 'utf8' });
}

test.each([
  ['.', '-e jpg'],
  ['.', '-e jpg --no-original-name --no-rotate'],
  ['Images', '-e jpg --aggr-mode template -a .'],
])('a read-only folder %s fails `%s`, and leaves the file and no journal', (name, line) => {
  const folder = new Folder({ 'a.jpg': photo({ orientation: 6 }), 'Images/other': '' });
  const before = folder.tree();
  fs.chmodSync(folder.at(name), 0o555);
  const outcome = runUnprivileged(folder, line);
  fs.chmodSync(folder.at(name), 0o755);
  expect(outcome).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^a\.jpg: left as it is: permission denied/),
  });
  expect([folder.tree(), folder.json('history')]).toEqual([before, []]);
});

test('a read-only file is done, stays read-only, and comes back', () => {
  const folder = new Folder({ 'a.jpg': photo({ orientation: 6 }) });
  fs.chmodSync(folder.at('a.jpg'), 0o444);
  const before = folder.tree();
  expect([runUnprivileged(folder, '-e jpg').status, folder.stat(NAME).mode & 0o777]).toEqual([0, 0o444]);
  runUnprivileged(folder, 'undo');
  expect(folder.tree()).toEqual(before);
});

test.each(['--no-original-name --no-rotate', '', '--no-rotate'])(
  'two hard links of a photo are both done and undone with "%s"',
  (args) => {
    const folder = new Folder({ 'a.jpg': photo({ orientation: 6 }) });
    fs.linkSync(folder.at('a.jpg'), folder.at('b.jpg'));
    const before = folder.tree();
    expect(folder.run(`-e jpg ${args}`)).toMatchObject({
      stderr: '',
      stdout: expect.stringContaining('2 files: 2 changed (2 renamed'),
    });
    folder.run('undo');
    expect(folder.tree()).toEqual(before);
  },
);

test.runIf(process.platform !== 'win32')('extended attributes stay through a rewrite and its undo', async () => {
  const { getAttribute, setAttribute } = await import('@napi-rs/xattr');
  const folder = new Folder({ 'a.jpg': photo() });
  await setAttribute(folder.at('a.jpg'), 'user.xdg.tags', 'best');
  folder.run('-e jpg');
  expect(String(await getAttribute(folder.at(NAME), 'user.xdg.tags'))).toBe('best');
  folder.run('undo');
  expect(String(await getAttribute(folder.at('a.jpg'), 'user.xdg.tags'))).toBe('best');
});

test('a file that undo cannot read is named, and the others come back', () => {
  const folder = new Folder({ 'a.jpg': photo(), 'b.jpg': photo({ seed: 2 }) });
  folder.run('-e jpg');
  fs.chmodSync(folder.at(NAME), 0);
  expect(runUnprivileged(folder, 'undo').stderr).toContain(`${NAME}: left as it is: permission denied`);
  expect(folder.names()).toEqual([NAME, 'b.jpg']);
});

test("a backup tool's hard link keeps its content and time", () => {
  const folder = new Folder({ 'a.jpg': photo({ orientation: 6 }), 'snapshot/x': '' });
  fs.linkSync(folder.at('a.jpg'), folder.at('snapshot/a.jpg'));
  const before = folder.tree('snapshot');
  expect(folder.run('-e jpg').stdout).toContain('its other hard links keep the old content');
  expect(folder.tree('snapshot')).toEqual(before);
});

test('links that loop, dangle or lead to a photo are skipped, and a photo behind a linked folder is taken once', () => {
  const links = { 'loop.jpg': 'loop.jpg', 'gone.jpg': 'nowhere', 'twin.jpg': 'real/a.jpg', up: '.', alias: 'real' };
  const folder = new Folder({
    'real/a.jpg': photo(),
    ...Object.fromEntries(Object.entries(links).map(([name, linksTo]) => [name, { linksTo }])),
  });
  expect(folder.run('--recursive . alias up/alias/a.jpg')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('4 files: 1 changed (1 renamed), 3 skipped'),
  });
  expect(folder.run('loop.jpg/a.jpg')).toMatchObject({ status: 1, stderr: expect.stringContaining('form a loop') });
});

test.runIf(fs.existsSync('/dev/shm'))('a move to another device, and back', () => {
  const other = fs.mkdtempSync('/dev/shm/renrot-test-');
  onTestFinished(() => fs.rmSync(other, { recursive: true }));
  const folder = new Folder({ 'a.jpg': photo({ orientation: 6 }), 'b.jpg': photo({ seed: 2 }) });
  const before = folder.tree();
  expect(folder.run(`-e jpg --aggr-mode template --aggr-directory ${other}`).status).toBe(0);
  expect([folder.names(), fs.readdirSync(`${other}/20240501`).length]).toEqual([['a.jpg_orig'], 2]);
  folder.run('undo');
  expect([folder.tree(), fs.readdirSync(other)]).toEqual([before, []]);
});

test('a disk without room for the backups is found out before the first change', async () => {
  const large = photo({ orientation: 6, trailer: Buffer.alloc(1e6) });
  const folder = new Folder({ 'a.jpg': large, 'b.jpg': large });
  const before = folder.tree();
  const system = (call) =>
    call === 'statfsSync' ? { result: { blocks: 9999, bsize: 1000, bfree: 1500, bavail: 1500 } } : undefined;
  expect(await runWithFault(folder, ['-e', 'jpg'], { system })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/has 1\.5 MB free, and this run needs 2\.1 MB.*--no-backup/),
  });
  expect(folder.tree()).toEqual(before);
  expect((await runWithFault(folder, ['-e', 'jpg', '--no-backup'], { system })).stdout).toContain('2 turned');
});

test('--verify keeps the original if what reaches the disk is not its turn', async () => {
  const folder = new Folder({ 'a.jpg': photo({ orientation: 6 }) });
  const before = folder.tree();
  const system = (call, [descriptor, bytes, ...rest]) =>
    call === 'writeSync' && bytes.length > 20 && bytes[0] === 0xff && bytes[1] === 0xdb
      ? [descriptor, Buffer.from(bytes).fill(99, 20, 21), ...rest]
      : undefined;
  expect(await runWithFault(folder, ['-e', 'jpg', '--verify'], { system })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('failed --verify'),
  });
  expect(folder.tree()).toEqual(before);
  expect(await runWithFault(folder, ['-e', 'jpg', '--verify'])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('1 turned'),
  });
});
