// A sequence of boxes or chunks, each with a type and a length. After one that makes no sense, we look for the next.
import type { Head } from '../containers/boxes.js';
import { addStray } from './coverage.js';
import { type Dissection, damage, type Part, type Range } from './dissection.js';

export interface Scheme {
  noun: string;
  head: Head;
  /** Where in the head the four letters are. */
  typeAt: number;
  /** What they can be. */
  possible: RegExp;
  /** Those that we trust when we have lost the thread. It must have the `g` flag. */
  common: RegExp;
  /** Bytes after the content that belong to the chunk. */
  tailBytes?: number;
  /** No chunk holds others, so one that is found inside another proves that one's length wrong. */
  isFlat?: boolean;
  /** Nothing of the sequence follows it. */
  last?: string;
}

export interface Chunk {
  part: Part;
  /** As the head reader gives it. */
  type: string;
  content: Range;
}

const HEAD_BYTES = 32;
const LEAST_BYTES = 8;
const SEARCHED_BYTES = [1 << 12, 1 << 20];

function chunkAt(file: Dissection, scheme: Scheme, offset: number, end: number) {
  const bytes = file.fields({ offset, end }, HEAD_BYTES);
  const [box, next] = scheme.head(bytes, offset, end);
  const letters = bytes.toString('latin1', scheme.typeAt, scheme.typeAt + 4);
  const isSound = end - offset >= LEAST_BYTES && box.start <= box.end && scheme.possible.test(letters);
  const fits = box.end + (scheme.tailBytes ?? 0) <= end;
  // Any text reads as the head of a very long chunk.
  return isSound && (fits || letters.search(scheme.common) === 0) ? { box, next, letters, fits } : undefined;
}

function nextChunk(file: Dissection, scheme: Scheme, range: Range): number | undefined {
  for (const most of SEARCHED_BYTES) {
    for (const { index } of file.bytes(range, most).toString('latin1').matchAll(scheme.common)) {
      const offset = range.offset + index - scheme.typeAt;
      if (offset > range.offset && chunkAt(file, scheme, offset, range.end)?.fits) return offset;
    }
  }
  return undefined;
}

/** Gives the offset where the chunks end. What follows is the caller's. */
export function walkChunks(
  file: Dissection,
  parent: Part,
  range: Range,
  scheme: Scheme,
  visit: (chunk: Chunk) => void,
): number {
  const { end } = range;
  let offset = range.offset;
  while (offset < end) {
    const found = chunkAt(file, scheme, offset, end);
    if (!found) {
      const next = nextChunk(file, scheme, { offset, end });
      if (next === undefined) return offset;
      addStray(file, parent, { offset, end: next }, scheme.noun);
      offset = next;
      continue;
    }
    const { box, next, letters, fits } = found;
    const inner = !fits && scheme.isFlat ? nextChunk(file, scheme, { offset: box.start - 1, end }) : undefined;
    if (inner === undefined) {
      const part = file.add(parent, letters, offset, box.end + (scheme.tailBytes ?? 0) - offset, '', range);
      visit({ part, type: box.type, content: { offset: box.start, end: Math.min(box.end, end) } });
    } else damage(file.add(parent, letters, offset, inner - offset), 'malformed', 'its length is wrong');
    offset = inner ?? next;
    if (letters === scheme.last) break;
  }
  return Math.min(offset, end);
}

/** For a range that chunks must fill. */
export function fillWithChunks(...args: Parameters<typeof walkChunks>): void {
  const [file, parent, { end }, { noun }] = args;
  addStray(file, parent, { offset: walkChunks(...args), end }, noun);
}
