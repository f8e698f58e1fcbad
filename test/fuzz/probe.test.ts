import fc from 'fast-check';
import { expect, test } from 'vitest';
import { everyPart } from '../../src/probe/dissection.js';
import { probe } from '../../src/probe/probe.js';
import { check, FUZZ_TIMEOUT, mutationsOf } from '../support/fuzz.js';
import { SOUND } from '../support/structures.js';

/** The sound files take fewer than 1,000. Counting them shows a walk that does not end, without a clock. */
const MOST_READS = 20_000;

function strictSource(bytes) {
  let reads = 0;
  const read = (offset, length) => {
    const isInside =
      Number.isInteger(offset) && Number.isInteger(length) && offset >= 0 && offset < bytes.length && length > 0;
    if (!isInside || ++reads > MOST_READS) throw new Error(`read ${reads}: ${length} bytes at ${offset}`);
    return bytes.subarray(offset, offset + length);
  };
  return { size: bytes.length, read };
}

function isWrong({ name, value, offset, length, findings }, size) {
  const isCounted = [offset, length].every((number) => Number.isInteger(number) && number >= 0);
  const isUnflagged = length > 0 && offset + length > size && findings.length === 0;
  return !isCounted || isUnflagged || /\p{Cc}/u.test([name, value, ...findings.map(({ message }) => message)].join());
}

test(
  'probe never throws, hangs or reads outside a file, and flags each part that lies outside',
  FUZZ_TIMEOUT,
  async () => {
    const files = fc.oneof(...Object.values(SOUND).map(mutationsOf));
    const property = fc.property(files, fc.option(fc.noBias(fc.nat(999)), { freq: 2 }), (whole, cut) => {
      const bytes = whole.subarray(0, cut ?? undefined);
      const { root, unfinished } = probe(strictSource(bytes), { name: 'a.jpg', keptBytes: 64 });
      const wrong = [...everyPart(root)].filter(([part]) => isWrong(part, bytes.length));
      expect([wrong, unfinished]).toEqual([[], undefined]);
    });
    await check(property, 20_000);
  },
);
