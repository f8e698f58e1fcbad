import { basename, join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { foldName } from '../../src/names/parts.js';
import { settleNames, TakenNames } from '../../src/pipeline/names.js';
import { sequenceFiles } from '../../src/pipeline/order.js';
import { localClock } from '../../src/time/wall-clock.js';

/** `wishes` maps each name to the one it wants; `others` are in the folder too. */
function settle(wishes, others = []) {
  const files = Object.entries(wishes).map(([name, wish], index) => ({
    photo: { path: join('/p', name), time: localClock(0) },
    counter: String(index + 1),
    target: join('/p', wish),
    edits: {},
    followers: [],
  }));
  const listing = () => [...Object.keys(wishes), ...others];
  settleNames(files, listing);
  const taken = new TakenNames(listing);
  for (const { target } of files) taken.claim(target);
  return { targets: files.map(({ target }) => basename(target)), sequences: sequenceFiles(files, taken) };
}

test.each([
  [{ 'a.jpg': 'x.jpg', 'b.jpg': 'x.jpg' }, [], ['x.jpg', 'x.2.jpg']],
  [{ 'a.jpg': 'x.jpg', 'x.jpg': 'x.jpg' }, [], ['x.1.jpg', 'x.jpg']],
  [{ 'a.jpg': 'x.jpg' }, ['x.jpg', 'x.1.jpg', 'X.2.JPG'], ['x.3.jpg']],
  [{ 'a.jpg': 'x.jpg', 'b.JPG': 'x.JPG' }, [], ['x.jpg', 'x.2.JPG']],
  [{ 'a.jpg': 'caf\u00e9.jpg' }, ['cafe\u0301.jpg'], ['caf\u00e9.1.jpg']],
  [{ 'a.jpg': 'x.jpg', 'x.7.jpg': 'x.jpg' }, [], ['x.jpg', 'x.7.jpg']],
  [{ 'x.101500.jpg': 'x.jpg' }, [], ['x.jpg']],
  [{ 'a.jpg': 'x.jpg', 'b.jpg': 'x.jpg', 'c.jpg': 'x.2.jpg' }, [], ['x.jpg', 'x.3.jpg', 'x.2.jpg']],
])('settles %j beside %j as %j', (wishes, others, targets) => {
  expect(settle(wishes, others).targets).toEqual(targets);
});

test('keeps a name with a suffix within 255 bytes', () => {
  const long = `${'é'.repeat(125)}a.jpg`;
  expect(settle({ 'a.jpg': long, 'b.jpg': long }).targets).toEqual([long, `${'é'.repeat(124)}.2.jpg`]);
});

test('orders any moves so that none meets a taken name, and a second run moves nothing', () => {
  const name = fc.constantFrom(...'a b c d A B a.1 a.2 b.1 B.2'.split(' ').map((stem) => `${stem}.jpg`));
  const property = fc.property(
    fc.uniqueArray(fc.tuple(name, name), { selector: ([from]) => foldName(from) }),
    (pairs) => {
      const { targets, sequences } = settle(Object.fromEntries(pairs));
      const present = new Set(pairs.map(([from]) => foldName(join('/p', from))));
      const move = (from, to) => {
        expect(present.has(foldName(to))).toBe(false);
        expect(present.delete(foldName(from))).toBe(true);
        present.add(foldName(to));
      };
      for (const sequence of sequences.toReversed()) {
        for (const file of sequence) move(file.photo.path, file.parking ?? file.target);
        if (sequence[0].parking) move(sequence[0].parking, sequence[0].target);
      }
      expect(present).toEqual(new Set(targets.map((target) => foldName(join('/p', target)))));
      expect(present.size).toBe(pairs.length);
      expect(settle(Object.fromEntries(targets.map((target, at) => [target, pairs[at][1]]))).sequences).toEqual([]);
    },
  );
  fc.assert(property, { seed: 5, numRuns: 2000 });
});
