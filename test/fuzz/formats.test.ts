import fc from 'fast-check';
import { expect, test } from 'vitest';
import { attempt, RenrotError } from '../../src/errors.js';
import { readPhoto } from '../../src/pipeline/read.js';
import { Folder } from '../support/folder.js';
import { DATED_FILES } from '../support/formats.js';
import { check, FUZZ_TIMEOUT, mutationsOf } from '../support/fuzz.js';

/** An error that is not ours passes through `attempt`, and fails the test. */
function yearOf(folder, bytes) {
  folder.write('a', bytes);
  const reading = attempt(() => readPhoto(folder.at('a'), { tags: [], tagEdits: [] }));
  const time = reading instanceof RenrotError ? undefined : reading.photo?.time;
  return time && !time.isUndated ? time.year : undefined;
}

test.each(Object.entries(DATED_FILES))('%s cut at any length has its own year or none', (_, whole) => {
  const folder = new Folder();
  const years = Array.from({ length: whole.length + 1 }, (_, length) => yearOf(folder, whole.subarray(0, length)));
  expect([years.at(-1), new Set(years)]).toEqual([2024, new Set([undefined, 2024])]);
});

test('any format with random bytes changed has a possible year or none', FUZZ_TIMEOUT, async () => {
  const folder = new Folder();
  const property = fc.property(fc.oneof(...Object.values(DATED_FILES).map(mutationsOf)), (bytes) => {
    const year = yearOf(folder, bytes) ?? 2024;
    expect(year > 1825 && year < 2100).toBe(true);
  });
  await check(property, 10_000);
});
