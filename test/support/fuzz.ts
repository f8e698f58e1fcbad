import fc from 'fast-check';

/** `npm run fuzz` sets this. Each property then runs for so long from a new seed, which a failure prints. */
const SECONDS = Number(process.env.RENROT_FUZZ_SECONDS ?? 0);

export const FUZZ_TIMEOUT = { timeout: 1000 * (300 + SECONDS) };

export function check(property, numRuns) {
  return fc.assert(
    property,
    SECONDS ? { numRuns: Number.POSITIVE_INFINITY, interruptAfterTimeLimit: 1000 * SECONDS } : { numRuns, seed: 1 },
  );
}

/** The file with a few runs of bytes changed, added or removed. */
export function mutationsOf(whole) {
  const edges = fc.constantFrom(
    [0],
    [1],
    [0xff],
    [0xff, 0xff, 0xff, 0xff],
    [0x7f, 0xff],
    [0, 0, 0, 0],
    [0, 0, 0, 1],
    [...Buffer.from('<a>')],
  );
  const mutation = fc.record({
    at: fc.noBias(fc.nat(whole.length - 1)),
    bytes: fc.oneof(fc.uint8Array({ minLength: 1, maxLength: 4 }), edges),
    resizes: fc.constantFrom(0, 0, 0, 0, 0, 0, 1, -1),
  });
  const apply = (file, { at, bytes, resizes }) =>
    Buffer.concat([
      file.subarray(0, at),
      Buffer.from(resizes < 0 ? [] : bytes),
      file.subarray(at + (resizes > 0 ? 0 : bytes.length)),
    ]);
  return fc.array(mutation, { minLength: 1, maxLength: 4 }).map((mutations) => mutations.reduce(apply, whole));
}
