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
