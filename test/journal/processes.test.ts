// Real processes, killed, interrupted and raced.
import { once } from 'node:events';
import fs from 'node:fs';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { hashOf } from '../support/faults.js';
import { Folder } from '../support/folder.js';
import { photo } from '../support/photo.js';
import { seededRandom } from '../support/picture.js';

/** Relative changes, which would show if they were made twice. */
const COMMAND = '-e jpg -r 90 -n %c_%n -t Artist:me --aggr-mode template -a %d --jobs 2'.split(' ');
const FILES = Object.fromEntries(
  Array.from({ length: 40 }, (_, at) => [
    `IMG_${at}.jpg`,
    photo({ date: `2024:05:0${1 + (at % 3)} 10:15:00`, seed: at, trailer: Buffer.alloc(220_000, at) }),
  ]),
);
const card = () => new Folder(FILES).setTimes();

function unbroken() {
  const folder = card();
  const start = folder.tree();
  folder.run(COMMAND);
  const versions = [...Object.values(FILES), ...folder.names().map((name) => folder.read(name))].map(hashOf);
  return { start, end: folder.tree(), versions: new Set(versions) };
}

/** Sends the signal once the folder has seen so many changes, so that it falls within the work on any machine. */
async function startAndSignal(folder, args, changes, signal) {
  const child = folder.start(args, { stdio: 'ignore' });
  onTestFinished(() => child.kill('SIGKILL'));
  const exit = once(child, 'exit');
  let seen = 0;
  await new Promise((resolve) => {
    const watcher = fs.watch(folder.path, () => ++seen === changes && resolve(child.kill(signal)));
    exit.then(() => resolve(watcher.close()));
  });
  return { child, exit };
}

const isUnfinished = (folder) => fs.existsSync(`${folder.stateFolder}/runs/1.open`);

test('kill -9 at 50 seeded moments: every photo is whole, the rerun ends as an unbroken run, and undo restores the start', {
  timeout: 600_000,
}, async () => {
  const { start, end, versions } = unbroken();
  const random = seededRandom(4);
  let kills = 0;
  for (let round = 0; kills < 50 && round < 100; round++) {
    const folder = card();
    const changes = 1 + Math.floor(random() * 300);
    await (await startAndSignal(folder, COMMAND, changes, 'SIGKILL')).exit;
    const photos = folder
      .names()
      .filter((name) => name.endsWith('.jpg'))
      .map((name) => folder.read(name));
    expect([
      new Set(photos.map((bytes) => bytes.at(-1))).size,
      photos.every((bytes) => versions.has(hashOf(bytes))),
    ]).toEqual([40, true]);
    if (isUnfinished(folder)) {
      kills++;
      expect({ changes, status: folder.run(COMMAND).status, tree: folder.tree() }).toEqual({
        changes,
        status: 0,
        tree: end,
      });
      expect({ changes, status: folder.run('undo').status, tree: folder.tree() }).toEqual({
        changes,
        status: 0,
        tree: start,
      });
    }
    folder.remove();
  }
  expect(kills).toBe(50);
});

test('after a kill, another command first finishes the run, and follows the files that it names', async () => {
  const folder = card();
  await (await startAndSignal(folder, COMMAND, 20, 'SIGKILL')).exit;
  expect(folder.run('--dry-run -e jpg').stderr).toContain('A real run would finish it first');
  expect(folder.run('-n last IMG_9.jpg')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('finishing run 1'),
  });
  expect(folder.firstNames()['Images/01/last.jpg']).toBe('IMG_9.jpg');
  folder.run('undo');
  expect(folder.tree()).toEqual(unbroken().end);
});

describe.each(['SIGINT', 'SIGTERM'])('after %s', (signal) => {
  async function interrupted() {
    const folder = card();
    expect((await (await startAndSignal(folder, COMMAND, 1, signal)).exit)[0]).toBe(130);
    expect(folder.json('history')).toMatchObject([{ state: 'interrupted' }]);
    return folder;
  }

  test('the same command finishes the run, and applies nothing twice', async () => {
    const folder = await interrupted();
    expect(folder.run(COMMAND).stdout).toMatch(/^40 files: \d+ changed .*, \d+ unchanged\.$/m);
    expect(folder.tree()).toEqual(unbroken().end);
  });

  test('another command leaves it as far as it got, and it can still be finished', async () => {
    const folder = await interrupted();
    const before = folder.tree();
    expect(folder.run('-e jpg --nochg').status).toBe(0);
    expect(folder.tree()).toEqual(before);
    folder.run(COMMAND);
    expect(folder.tree()).toEqual(unbroken().end);
  });
});

describe('while a run is at work', () => {
  test('a second exits with 3 in the same folder or above it, and runs in another', async () => {
    const folder = card();
    folder.write('sub/a.jpg', photo());
    await startAndSignal(folder, COMMAND, 1, 'SIGSTOP');
    await setTimeout(100);
    const before = folder.tree();
    for (const args of [
      '-e jpg',
      'IMG_1.jpg',
      'undo',
      `-e jpg --state-dir ${folder.home}/other`,
      '-d .. -e none --recursive',
    ]) {
      expect(folder.run(args)).toMatchObject({
        status: 3,
        stderr: expect.stringMatching(/another run \(process \d+\) is at work.*--wait/),
      });
    }
    expect(folder.tree()).toEqual(before);
    expect(folder.run('sub').status).toBe(0);
  });

  test.each(['SIGCONT', 'SIGKILL'])('--wait goes on after %s', async (signal) => {
    const folder = card();
    const { child } = await startAndSignal(folder, COMMAND, 1, 'SIGSTOP');
    const waiting = folder.start(['-e', 'jpg', '--wait']);
    expect(String(await once(waiting.stderr, 'data'))).toContain('waiting: another run');
    child.kill(signal);
    expect((await once(waiting, 'exit'))[0]).toBe(0);
    expect(folder.tree()).toEqual(unbroken().end);
  });
});

test('of two runs that start together, one does the work', async () => {
  const { end } = unbroken();
  for (let round = 0; round < 8; round++) {
    const folder = card();
    const args = [...COMMAND, ...(round % 2 ? ['--wait'] : [])];
    const statuses = await Promise.all(
      [1, 2].map(async () => (await once(folder.start(args, { stdio: 'ignore' }), 'exit'))[0]),
    );
    expect(statuses.sort().join()).toMatch(round % 2 ? /^0,0$/ : /^0,[03]$/);
    expect([folder.tree(), folder.json('history').length]).toEqual([end, 1]);
  }
});

test('ExifTool and its private folder do not outlive a kill', async () => {
  const folder = card();
  await (await startAndSignal(folder, ['-e', 'jpg', '-t', 'Event:x'], 1, 'SIGKILL')).exit;
  const hasOurHome = (pid) => {
    try {
      return fs.readFileSync(`/proc/${pid}/environ`, 'latin1').includes(folder.home);
    } catch {
      return false;
    }
  };
  const left = () => [
    ...fs.readdirSync(folder.home).filter((name) => /^renrot-\w+$/.test(name)),
    ...(fs.existsSync('/proc/self') ? fs.readdirSync('/proc') : []).filter(hasOurHome),
  ];
  await expect.poll(left, { timeout: 30_000 }).toEqual([]);
});
