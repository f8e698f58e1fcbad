// Applies a plan. Files are prepared in parallel, and committed in the order of their sequence.
import { dirname } from 'node:path';
import pLimit from 'p-limit';
import { note } from '../errors.js';
import { flushFolder } from '../storage/move.js';
import { FileChange } from './change.js';
import { hasWork, type Plan, type Result, type Step } from './model.js';
import type { Tools } from './new-version.js';
import { Pacer, type Watcher } from './pacer.js';
import { resultOf, skipped } from './results.js';
import { Workers } from './workers.js';

export interface ExecuteOptions extends Watcher, Omit<Tools, 'workers'> {
  jobs: number;
  /** How many new versions the disk can hold at once. */
  room?: number;
  /** Called for every file of the plan in the plan's order, and then for those that it rejected. */
  onResult: (result: Result, step?: Step) => void;
}

/** Enough for the workers to stay busy while other files wait for the disk. */
const filesInFlight = (jobs: number): number => Math.max(16, 4 * jobs);

/** Hands results on in the plan's order, however they arrive. */
function inOrder({ files }: Plan, { onResult, onProgress }: ExecuteOptions): (file: Step, result: Result) => void {
  const early = new Map<Step, Result>();
  let next = 0;
  return (file, result) => {
    early.set(file, result);
    for (let ready = early.get(files[next] as Step); ready; ready = early.get(files[next] as Step)) {
      early.delete(files[next] as Step);
      onResult(ready, files[next++]);
    }
    onProgress?.(next + early.size, files.length);
  };
}

export async function execute(plan: Plan, options: ExecuteOptions): Promise<void> {
  const report = inOrder(plan, options);
  const workers = new Workers(plan.files, options.jobs);
  const limit = pLimit(Math.min(filesInFlight(options.jobs), options.room ?? Number.POSITIVE_INFINITY));
  const pacer = new Pacer();
  const changedFolders = new Set<string>();

  const finish = (file: Step, change: FileChange): void => {
    const result = change.result();
    if (result.actions.length > 0)
      changedFolders
        .add(dirname(result.source))
        .add(dirname(result.target))
        .add(dirname(file.link ?? file.removeLink ?? result.target));
    report(file, result);
  };

  const runSequence = (sequence: Step[]): Promise<void> => {
    let parked: [Step, FileChange] | undefined;
    const step = async (file: Step, before: Promise<void>): Promise<void> => {
      if (pacer.isDue()) await pacer.pause();
      // A cycle that has begun is seen through, so that no file stays parked.
      if (options.signal?.aborted && !parked) {
        await before;
        return report(file, skipped(file.photo.path, note('the run was interrupted')));
      }
      const change = new FileChange(file, { ...options, workers });
      if (file.parking) parked = [file, change];
      await change.prepare();
      await before;
      await change.commit();
      if (!file.parking) finish(file, change);
      if (parked && file === sequence.at(-1)) {
        await parked[1].unpark();
        finish(...parked);
      }
    };
    return sequence.reduce((before, file) => limit(step, file, before), Promise.resolve());
  };

  try {
    for (const file of plan.files) if (!hasWork(file)) report(file, resultOf(file, file.target, [], []));
    await Promise.all(plan.sequences.map(runSequence));
  } finally {
    for (const folder of changedFolders) flushFolder(folder);
    await workers.close();
  }
  for (const result of plan.rejected) options.onResult(result);
}
