// A fault at every file-system call of a run, and of its undo.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { turnBytes } from '../../src/lossless/turn.js';
import { FILE_SYSTEMS, hashOf, runWithFault } from '../support/faults.js';
import { Folder } from '../support/folder.js';
import { raw } from '../support/media.js';
import { photo, xmpPacket } from '../support/photo.js';
import { encodePicture, randomPicture } from '../support/picture.js';

/** Coded as we code, so that turning back gives the very bytes. */
const on = (day, options) =>
  photo({
    date: `2024:05:0${day} 10:15:00`,
    picture: turnBytes(encodePicture(randomPicture({ seed: day })), 1),
    ...options,
  });
const CARD = {
  'a.jpg': on(1, { orientation: 6 }),
  'b.jpg': on(2),
  'c.jpg': on(3, { orientation: 3 }).subarray(0, -20),
};
const RING = {
  '01.jpg': on(2, { orientation: 6 }),
  '02.jpg': on(1),
  '03.jpg': on(4),
  '05.JPG': on(5, { orientation: 8 }),
};

const GROUPS = {
  'card/a.jpg': on(1, { orientation: 6 }),
  'card/a.jpg.xmp': xmpPacket('tiff:Orientation="6"'),
  'card/b.jpg': raw({ date: '2024:05:02 10:15:00' }),
};

/** The files, the command, the file system, and whether the command may be repeated without harm. */
const RUNS = {
  'an import, twice over': [GROUPS, 'import card --to lib --also-to two -a %d', 'without hard links', true],
  'an import that moves': [
    GROUPS,
    'import card --to lib --move --sidecar -t Artist:me -a %d',
    'with a disk for each folder',
    false,
  ],
  'rename, turn, tag and sort': [CARD, '-e jpg -t Artist:me --aggr-mode template -a %Y/%d', 'plain', true],
  'a turn by an angle, with counters and across disks': [
    CARD,
    '-e jpg -r 90 -n %c%n --aggr-mode delta',
    'with a disk for each folder',
    false,
  ],
  'a cycle, and links': [
    RING,
    '-e jpg -n %d --lowercase-extension --aggr-mode template -a %Y --aggr-virtual',
    'without hard links',
    true,
  ],
  'a change of case, without backups': [
    RING,
    '-e jpg -n %d --lowercase-extension --no-backup --no-original-name',
    'that ignores letter case',
    true,
  ],
};

describe.each(Object.entries(RUNS))('%s', { timeout: 600_000 }, (_, [files, line, system, isRepeatable]) => {
  const args = line.split(' ');
  const photos = Object.entries(files).flatMap(([name, bytes]) => (name.endsWith('.xmp') ? [] : bytes));
  const run = (folder, given, fault) => runWithFault(folder, given, { system: FILE_SYSTEMS[system], ...fault });

  /** Gives `check` a fresh folder for each call of the run or its undo, and the two ends to compare with. */
  async function atEveryCall(stage, check) {
    const fresh = () => new Folder(files).setTimes();
    const model = fresh();
    const start = model.tree();
    const whole = await run(model, args);
    const end = model.tree();
    const finished = new Set(model.names().map((name) => hashOf(model.read(name))));
    const undone = await run(model, ['undo']);
    expect([whole.status, undone.status, model.tree()]).toEqual([0, 0, start]);
    expect(end).not.toEqual(start);

    /** Each photo is there whole, in its old or its new version. Gives the number of names beyond one each. */
    const expectWhole = (folder, at) => {
      const present = folder
        .names()
        .filter((name) => /^[^.].*\.jpg$/i.test(name) && folder.stat(name).isFile() && folder.stat(name).size > 0)
        .map((name) => folder.read(name));
      const isKnown = (bytes) => finished.has(hashOf(bytes)) || photos.some((one) => one.equals(bytes));
      const days = (all) => [...new Set(all.map((bytes) => bytes.toString('latin1').match(/2024:05:0\d/)[0]))].sort();
      expect({ at, days: days(present), areWhole: present.every(isKnown) }).toEqual({
        at,
        days: days(photos),
        areWhole: true,
      });
      return line.includes('--also-to') ? 0 : present.length - photos.length;
    };
    const { calls } = stage === 'run' ? whole : undone;
    expect(calls).toBeGreaterThan(80);
    for (let at = 1; at <= calls; at++) {
      const folder = fresh();
      if (stage === 'undo') await run(folder, args);
      await check({ folder, at, start, end, expectWhole });
      folder.remove();
    }
  }

  async function expectUndone(folder, at, start) {
    for (const _ of ['the rerun', 'the run']) await run(folder, ['undo']);
    expect({ at, tree: folder.tree() }).toEqual({ at, tree: start });
  }

  test.each(['failure', 'late failure'])('a %s loses nothing; a rerun converges, and undo restores the start', (kind) =>
    atEveryCall('run', async ({ folder, at, start, end, expectWhole }) => {
      await run(folder, args, { kind, at });
      expect({ at, doubles: expectWhole(folder, at) }).toEqual({ at, doubles: 0 });
      if (isRepeatable) {
        await run(folder, args);
        expect({ at, tree: folder.tree() }).toEqual({ at, tree: end });
      }
      await expectUndone(folder, at, start);
    }),
  );

  test.each(['crash', 'power cut'])(
    'a %s loses nothing; a rerun ends as an unbroken run, and undo restores the start',
    (kind) =>
      atEveryCall('run', async ({ folder, at, start, end, expectWhole }) => {
        await run(folder, args, { kind, at });
        expectWhole(folder, at);
        const isOver =
          fs.existsSync(`${folder.stateFolder}/runs/1.jsonl`) &&
          !fs.existsSync(`${folder.stateFolder}/runs/1.open`) &&
          folder.tree().join() === end.join();
        const { status, stderr } = isOver ? { status: 0 } : await run(folder, args);
        expect({ at, status, stderr, tree: folder.tree() }).toEqual({ at, status: 0, stderr, tree: end });
        await expectUndone(folder, at, start);
      }),
  );

  test('undo straight after a crash restores the start', () =>
    atEveryCall('run', async ({ folder, at, start }) => {
      await run(folder, args, { kind: 'power cut', at });
      await expectUndone(folder, at, start);
    }));

  test.each(['failure', 'power cut'])('a %s in undo loses nothing, and another undo restores the start', (kind) =>
    atEveryCall('undo', async ({ folder, at, start, expectWhole }) => {
      await run(folder, ['undo'], { kind, at });
      expectWhole(folder, at);
      await expectUndone(folder, at, start);
    }),
  );
});
