/** Replaces `start`..`end` of a file. Every rewrite is a list of these, so whatever none touches is kept. */
export interface Splice {
  start: number;
  end: number;
  bytes: Buffer;
  /** It replaces entropy-coded data, which no journal keeps. */
  isPictureData?: boolean;
}

export const ordered = (splices: readonly Splice[]): Splice[] =>
  splices.toSorted((a, b) => a.start - b.start || a.end - b.end);

/** The new file, as views of the old one and of the splices. Nothing is copied. */
export function applySplices(original: Buffer, splices: readonly Splice[]): Buffer[] {
  const pieces: Buffer[] = [];
  let done = 0;
  for (const { start, end, bytes } of ordered(splices)) {
    if (start < done) throw new RangeError(`two edits overlap at byte ${start}`);
    pieces.push(original.subarray(done, start), bytes);
    done = end;
  }
  pieces.push(original.subarray(done));
  return pieces.filter((piece) => piece.length > 0);
}

/** Where the byte at `offset` lies after the splices. Inside a splice, it keeps its distance from the start. */
export function movedOffset(offset: number, splices: readonly Splice[]): number {
  let moved = offset;
  for (const { start, end, bytes } of splices) {
    if (end <= offset) moved += bytes.length - (end - start);
  }
  return moved;
}
