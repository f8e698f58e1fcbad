import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DATED_FILES } from '../support/formats.js';
import { check, FUZZ_TIMEOUT, mutationsOf } from '../support/fuzz.js';
import { fieldsOf } from '../support/parity.js';
import { MOTION_PHOTO, TAGGED_FILES } from '../support/tagged.js';

const FILES = { ...DATED_FILES, ...TAGGED_FILES, 'motion photo': MOTION_PHOTO };

/** What is wrong with the fields of a file. Any error fails the test. */
function faultsOf(bytes) {
  const blocks = (name) => /^(EXIF|IPTC|XMP|ICC_Profile)$/.test(name);
  const fields = [undefined, blocks].flatMap((wants) => fieldsOf(bytes, wants)?.fields ?? []);
  return fields.filter(({ name, printed, numeric, typed, bytes: content }) => {
    const value = typed();
    const isText = [printed, numeric].flat().every((text) => typeof text === 'string' && !/NaN|undefined/.test(text));
    return !/^[\w-]+$/.test(name) || !isText || (content && content().length !== value.length);
  });
}

test.each(Object.entries(FILES))('%s cut at any length gives sound fields', (_, whole) => {
  expect(fieldsOf(whole).fields.length).toBeGreaterThan(0);
  for (let length = 0; length <= whole.length; length += length < 400 ? 1 : 3)
    expect(faultsOf(whole.subarray(0, length))).toEqual([]);
});

test('any format with random bytes changed gives sound fields', FUZZ_TIMEOUT, async () => {
  const files = [...Object.values(FILES), ...Object.values(TAGGED_FILES)];
  await check(
    fc.property(fc.oneof(...files.map(mutationsOf)), (bytes) => {
      expect(faultsOf(bytes)).toEqual([]);
    }),
    8000,
  );
});
