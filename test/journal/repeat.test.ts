// Whatever happens between a broken run and its repeat, no photo is turned twice.
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { parseJpeg } from '../../src/containers/jpeg.js';
import { readFrame } from '../../src/lossless/frame.js';
import { runWithFault, systemError } from '../support/faults.js';
import { Folder } from '../support/folder.js';
import { photo } from '../support/photo.js';

const TURN = '-e jpg -r 90 --no-rename --no-backup'.split(' ');
const shots = (prefix) => Array.from({ length: 30 }, (_, at) => [`${prefix}${10 + at}.jpg`, photo({ seed: at })]);
const turnedOnce = (folder) =>
  folder.names().filter((name) => /\.jpg$/.test(name) && readFrame(parseJpeg(folder.read(name))).width === 32).length;

/** Stops the command once it has replaced so many files. */
function stop(folder, how, files, args = TURN) {
  const controller = new AbortController();
  let replaced = 0;
  const system = (call, [, to]) => {
    if (replaced >= files && how === 'kill') throw systemError('EIO');
    if ((call === 'renameSync' || call === 'linkSync') && to.endsWith('.jpg') && ++replaced === files)
      controller.abort();
  };
  return runWithFault(folder, args, { system, signal: how === 'kill' ? undefined : controller.signal });
}

test.each([
  ['Ctrl-C', 'a waiting file is removed', (folder) => fs.rmSync(folder.at('a39.jpg')), 29],
  ['Ctrl-C', 'a waiting file is edited', (folder) => fs.appendFileSync(folder.at('a39.jpg'), 'x'), 30],
  [
    'Ctrl-C',
    'another command runs',
    (folder) => runWithFault(folder, ['a39.jpg', '--no-rename', '-t', 'Artist:x']),
    30,
  ],
  [
    'Ctrl-C',
    'more files come, and Ctrl-C again',
    (folder) => Promise.all(shots('b').map((shot) => folder.write(...shot))).then(() => stop(folder, 'Ctrl-C', 20)),
    60,
  ],
  [
    'kill',
    'a finished file is touched, and another edited',
    (folder) => [fs.utimesSync(folder.at('a10.jpg'), 1, 1), fs.appendFileSync(folder.at('a11.jpg'), 'x')],
    30,
  ],
])('after %s, when %s', async (how, _, meanwhile, count) => {
  const folder = new Folder(Object.fromEntries(shots('a')));
  await stop(folder, how, 3);
  expect(turnedOnce(folder)).toBeLessThan(29);
  await meanwhile(folder);
  const before = turnedOnce(folder);
  const { stdout } = await runWithFault(folder, [...TURN, '--dry-run']);
  expect(stdout).toContain(`(${count - before} turned)`);
  await runWithFault(folder, TURN);
  expect([
    turnedOnce(folder),
    fs.readdirSync(`${folder.stateFolder}/runs`).filter((name) => name.endsWith('.open')),
  ]).toEqual([count, []]);
});

test('after Ctrl-C, the same turn of one file does not finish the rest', async () => {
  const folder = new Folder(Object.fromEntries(shots('a')));
  await stop(folder, 'Ctrl-C', 3);
  const before = turnedOnce(folder);
  await runWithFault(folder, [...TURN, 'a39.jpg']);
  expect(turnedOnce(folder)).toBe(before + 1);
});

test('after a kill, a copy that is imported again is no leftover', async () => {
  const folder = new Folder(Object.fromEntries(shots('a'))).setTimes();
  const [bytes, sort] = [folder.read('a10.jpg'), '-e jpg --nochg --aggr-mode template'.split(' ')];
  await stop(folder, 'kill', 5, sort);
  await new Promise((resolve) => setTimeout(resolve, 50));
  folder.write('a10.jpg', bytes);
  fs.utimesSync(folder.at('a10.jpg'), 1e9, 1e9);
  await runWithFault(folder, sort);
  expect(folder.names()).toHaveLength(31);
});

test('after a full disk, the same turn does only the files that failed, and after that all again', async () => {
  const folder = new Folder(Object.fromEntries(shots('a')));
  const system = (call, [, to]) => {
    if (call === 'renameSync' && to.includes('/a2')) throw systemError('ENOSPC');
  };
  expect((await runWithFault(folder, TURN, { system })).stdout).toContain('20 changed (20 turned), 10 failed');
  expect((await runWithFault(folder, TURN)).stdout).toContain('10 changed (10 turned), 20 unchanged');
  expect((await runWithFault(folder, TURN)).stdout).toContain('30 changed (30 turned)');
});
