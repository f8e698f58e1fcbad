// Orders the moves, so that each name is free by the time a file takes it.
import { foldName } from '../names/parts.js';
import { hasWork, isCreation, isMoved, type Step } from './model.js';
import type { TakenNames } from './names.js';

/**
 * Targets are distinct, so the files form chains and cycles. The first file of a cycle is parked under a free name
 * until the others have moved. A change of letter case is a cycle of one.
 */
export function sequenceFiles(files: readonly Step[], taken: TakenNames): Step[][] {
  const movers = files.filter((file) => isMoved(file) && !isCreation(file));
  const byPath = new Map(movers.map((file) => [file.photo.path, file]));
  const byFoldedPath = new Map(movers.map((file) => [foldName(file.photo.path), file]));
  const heirs = new Map<Step, Step>();
  for (const file of [...movers, ...files.filter(isCreation)]) {
    const holder = byPath.get(file.target) ?? byFoldedPath.get(foldName(file.target));
    // Undo may give back two names that differ only in case.
    if (holder && (!heirs.has(holder) || holder.photo.path === file.target)) heirs.set(holder, file);
  }

  const waiting = new Set(heirs.values());
  const follow = (first: Step): Step[] => {
    const sequence = [first];
    for (let next = heirs.get(first); next && next !== first; next = heirs.get(next)) sequence.push(next);
    for (const file of sequence) waiting.delete(file);
    return sequence;
  };
  const sequences = files.filter((file) => hasWork(file) && !waiting.has(file)).map(follow);
  for (const first of waiting) {
    first.parking = taken.claimNumbered(first.target, 1);
    sequences.push(follow(first));
  }
  return sequences;
}
