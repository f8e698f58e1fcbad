// The bytes that no part accounts for, and those that two parts claim.
import { LIMITS } from '../limits.js';
import { type Dissection, damage, note, type Part, plural, type Range } from './dissection.js';
import { GLIMPSE_BYTES, glimpse } from './values.js';

/** Aligning to four bytes leaves up to three, and writers do not always clear them. */
const ALIGNMENT_BYTES = 3;
const LINK_BYTES = 4;
const FILLERS = [0x00, 0xff, 0x20];

function isFilled(file: Dissection, range: Range): boolean {
  if (range.end - range.offset > LIMITS.metadataBytes) return false;
  const isEven = (bytes: Buffer): boolean => bytes.every((byte) => FILLERS.includes(byte));
  return isEven(file.bytes(range, 64)) && isEven(file.bytes(range));
}

/** Bytes that a format allows to be there, though nothing leads to them. */
export function addGap(
  file: Dissection,
  parent: Part,
  range: Range,
  message = 'nothing points here',
  name = 'gap',
): void {
  const length = range.end - range.offset;
  if (length <= 0) return;
  if (isFilled(file, range)) file.add(parent, 'padding', range.offset, length);
  else note(file.add(parent, name, range.offset, length, glimpse(file.bytes(range, GLIMPSE_BYTES))), 'gap', message);
}

/** Bytes where the next part of a sequence must start. */
export function addStray(file: Dissection, parent: Part, range: Range, expected: string): void {
  const length = range.end - range.offset;
  if (length <= 0) return;
  if (isFilled(file, range)) file.add(parent, 'padding', range.offset, length);
  else damage(file.add(parent, 'stray bytes', range.offset, length), 'stray-bytes', `no ${expected} starts here`);
}

/** Writers misjudge the lengths of values and maker notes, and leave out the link that ends a directory. Readers cope. */
function isHarmless(earlier: Part, later: Part): boolean {
  if (earlier.entry) return earlier.name === 'MakerNote' || !!later.entry;
  return !!earlier.parts[0]?.entry && earlier.end - later.offset <= LINK_BYTES;
}

/** For formats whose parts are found by offsets. Two pointers to the very same bytes share them, which is no fault. */
export function accountFor(file: Dissection, parent: Part, claims: readonly Part[], range: Range = parent): void {
  const inOrder = claims
    .filter(({ offset, end }) => end > offset && end > range.offset && offset < range.end)
    .sort((a, b) => a.offset - b.offset || b.end - a.end);
  let covered = range.offset;
  let last: Part | undefined;
  const skipTo = (end: number): void => {
    if (end - covered > ALIGNMENT_BYTES) addGap(file, parent, { offset: covered, end });
  };
  for (const claim of inOrder) {
    skipTo(claim.offset);
    covered = Math.max(covered, claim.end);
    // A part whose length is known to be wrong would be at odds with all that follow.
    if (claim.isLenient || claim.end < claim.offset + claim.length) continue;
    if (last && claim.offset < last.end && (claim.offset !== last.offset || claim.end !== last.end)) {
      const shared = plural(Math.min(claim.end, last.end) - claim.offset, 'byte');
      (isHarmless(last, claim) ? note : damage)(
        claim,
        'overlap',
        `shares ${shared} with ${last.name} at ${last.offset}`,
      );
    }
    if (!last || claim.end > last.end) last = claim;
  }
  skipTo(range.end);
}

export function sortParts(parent: Part): void {
  parent.parts.sort((a, b) => a.offset - b.offset);
}
