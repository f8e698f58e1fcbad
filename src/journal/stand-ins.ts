// Undoing a turn without its backup gives the same picture in other bytes. Earlier runs must still know the file.
import { overlap } from '../storage/lock.js';
import { type Run, readRun, readSummaries } from './read.js';
import type { Store } from './store.js';

function adopt(run: Run, later: Run): void {
  const byTarget = new Map(run.plan.entries.map(({ target }, index) => [target, index]));
  for (const [laterIndex, entry] of later.plan.entries.entries()) {
    const [index = -1, restored] = [byTarget.get(entry.source), later.restored.get(laterIndex)];
    const left = run.rewritten.get(index) ?? run.plan.entries[index];
    const isExact = restored?.hash === later.rewritten.get(laterIndex)?.replaces;
    if (!restored || isExact || left?.size !== entry.size || left.head !== entry.head) continue;
    run.restored.set(index, restored);
    run.standIns.add(index);
  }
}

/** Adds the files that later runs gave back in other bytes to the versions that this run knows. */
export function withStandIns(store: Store, run: Run): Run {
  const undone = readSummaries(
    store,
    store.ids().filter((id) => id > run.id),
  ).filter(({ end }) => end?.state.endsWith('undone'));
  const folders = [
    ...run.scopes,
    ...run.passes.flatMap(({ newFolders }) => newFolders.map((folder) => ({ folder, deep: false }))),
  ];
  const runs = [
    run,
    ...undone.filter(({ scopes }) => overlap(scopes, folders)).flatMap((summary) => readRun(store, summary) ?? []),
  ];
  for (let later = runs.pop(); later; later = runs.pop()) for (const earlier of runs) adopt(earlier, later);
  return run;
}
