// Orders the moves, so that each name is free by the time a file takes it.
import { foldName } from '../names/parts.js';
import { type FilePlan, hasWork, isMoved } from './model.js';
import type { TakenNames } from './names.js';

/**
 * Targets are distinct, so the files form chains and cycles. The first file of a cycle is parked under a free name
 * until the others have moved. A change of letter case is a cycle of one.
 */
export function sequenceFiles(files: readonly FilePlan[], taken: TakenNames): FilePlan[][] {
  const movers = files.filter(isMoved);
  const byPath = new Map(movers.map((file) => [file.photo.path, file]));
  const byFoldedPath = new Map(movers.map((file) => [foldName(file.photo.path), file]));
  const heirs = new Map<FilePlan, FilePlan>();
  for (const file of movers) {
    const holder = byPath.get(file.target) ?? byFoldedPath.get(foldName(file.target));
    if (holder) heirs.set(holder, file);
  }

  const waiting = new Set(heirs.values());
  const follow = (first: FilePlan): FilePlan[] => {
    const sequence = [first];
    for (let next = heirs.get(first); next && next !== first; next = heirs.get(next)) sequence.push(next);
    for (const file of sequence) waiting.delete(file);
    return sequence;
  };
  const sequences = files.filter((file) => hasWork(file) && !waiting.has(file)).map(follow);
  for (const first of waiting) {
    [first.parking] = taken.claimNumbered(first.target, 1);
    sequences.push(follow(first));
  }
  return sequences;
}
