// Runs plans under the lock and on the record: new ones, the rest of unfinished ones, and undoing.
import fs from 'node:fs';
import { dirname } from 'node:path';
import type { Header, Pass, State } from '../journal/format.js';
import { type Run, type RunSummary, readRun, readSummaries } from '../journal/read.js';
import type { Store } from '../journal/store.js';
import { type Survey, survey } from '../journal/survey.js';
import { Journal } from '../journal/write.js';
import { native } from '../names/bytes.js';
import { missingFolders, removeEmptyFolders } from '../storage/folders.js';
import { covers, Lock, overlap, type Patience, type Scope } from '../storage/lock.js';
import { removeIfPresent } from '../storage/move.js';
import { checkUnchanged, statIfPresent } from '../storage/read.js';
import { planRest, toEntries } from './entries.js';
import { type ExecuteOptions, execute } from './execute.js';
import type { Plan, Result, Step } from './model.js';
import { failed } from './results.js';
import { roomFor } from './space.js';
import { planUndo } from './undo.js';

export type PassOptions = Omit<ExecuteOptions, 'journal' | 'room'>;

/** The runs in these folders that were cut off or interrupted, or are still going on. */
export function openRuns(store: Store, scopes: readonly Scope[]): RunSummary[] {
  return readSummaries(store, store.ids('open')).filter((run) => overlap(run.scopes, scopes));
}

export const isUndoing = ({ passes }: Run): boolean => passes.at(-1)?.direction === 'undo';

function describePass({ files }: Plan, direction: Pass['direction']): Pass {
  const folders = new Set(files.flatMap(({ target, link }) => [dirname(target), ...(link ? [dirname(link)] : [])]));
  return {
    direction,
    pid: process.pid,
    parkings: files.flatMap(({ entry = 0, parking }): Pass['parkings'] => (parking ? [[entry, parking]] : [])),
    newFolders: [...new Set([...folders].flatMap(missingFolders))],
  };
}

const isUndone = ({ status }: Result): boolean => status === 'changed' || status === 'unchanged';

/** A call that failed may still have had its effect, so the file itself is asked. */
function isUntouched({ actions, status }: Result, { photo, isBegun, link }: Step): boolean {
  if (actions.length > 0 || isBegun) return false;
  if (status !== 'failed') return true;
  try {
    checkUnchanged(fs.lstatSync(native(photo.path)), photo.identity);
    return !link || !statIfPresent(link);
  } catch {
    return false;
  }
}

export class Session {
  /** Runs that are over, once the command has had its last word. */
  private readonly ended: number[] = [];

  private constructor(
    private readonly store: Store,
    private readonly lock: Lock,
    /** No process is at work on these any more. Oldest first. */
    readonly unfinished: readonly RunSummary[],
  ) {}

  /** Locks the folders, and all others of the runs that are unfinished in them. */
  static async open(store: Store, wanted: readonly Scope[], patience: Patience): Promise<Session> {
    for (let scopes = wanted; ; ) {
      const lock = await Lock.take(store.lockPlaces, scopes, patience);
      try {
        const unfinished = openRuns(store, wanted);
        const more = unfinished
          .flatMap((run) => run.scopes)
          .filter((scope) => !scopes.some((held) => covers(held, scope)));
        if (more.length === 0) return new Session(store, lock, unfinished);
        scopes = [...scopes, ...more];
      } catch (error) {
        lock.release();
        throw error;
      }
      lock.release();
    }
  }

  /** Undefined for a run that was cut off before it changed anything. Its journal goes. */
  load(summary: RunSummary): Run | undefined {
    const run = readRun(this.store, summary);
    if (!run) this.store.remove(summary.id);
    return run;
  }

  async start(plan: Plan, header: Omit<Header, 'format' | 'time'>, options: PassOptions): Promise<void> {
    if (plan.sequences.length === 0) return execute(plan, options);
    const room = roomFor(plan.sequences.flat());
    const stored = toEntries(plan);
    const journal = Journal.create(this.store, header, stored);
    await this.pass(journal, { plan: stored, passes: [], untouched: new Set() }, plan, 'do', { ...options, room });
  }

  async finish(run: Run, options: PassOptions): Promise<void> {
    if (isUndoing(run)) return this.undo(run, options);
    const open = { ...run, untouched: new Set<number>() };
    const plan = planRest(open, this.clear(survey(open)));
    await this.pass(Journal.reopen(this.store, run.id, run), run, plan, 'do', options);
  }

  async undo(run: Run, options: PassOptions): Promise<void> {
    const plan = planUndo(run, this.clear(survey(run, { readsWhole: true })));
    await this.pass(Journal.reopen(this.store, run.id, run), run, plan, 'undo', options);
  }

  /** Leaves a run as far as it got. */
  abandon(run: Run): void {
    if (!run.end) this.clear(survey(run));
    this.store.close(run.id);
  }

  /** The last thing that a command does. If it is killed before, repeating it applies nothing twice. */
  close(): void {
    try {
      if (this.ended.length > 0) this.store.prune();
    } catch {}
    for (const id of this.ended) this.store.close(id);
    this.lock.release();
  }

  private clear(found: Survey): Survey {
    for (const path of found.leftovers) removeIfPresent(path);
    return found;
  }

  private async pass(
    journal: Journal,
    run: Pick<Run, 'plan' | 'passes' | 'untouched' | 'end'>,
    plan: Plan,
    direction: Pass['direction'],
    options: Omit<ExecuteOptions, 'journal'>,
  ): Promise<void> {
    const untouched = new Set(run.untouched);
    const onResult = (result: Result, step?: Step): void => {
      if (step?.entry !== undefined) {
        if (direction === 'undo' ? isUndone(result) : isUntouched(result, step)) untouched.add(step.entry);
        else untouched.delete(step.entry);
      }
      options.onResult(result, step);
    };
    const pass = describePass(plan, direction);
    const isFirst = run.passes.length === 0;
    try {
      try {
        journal.append({ pass });
        await journal.flush();
      } catch (error) {
        if (isFirst) this.store.remove(journal.id);
        throw error;
      }
      await execute(plan, { ...options, onResult, journal });
      const stuck = removeEmptyFolders(
        [...run.passes, pass].flatMap((one) => (one.direction === 'do' ? one.newFolders : [])),
      );
      for (const [folder, error] of direction === 'undo' ? stuck : []) options.onResult(failed(folder, error));

      const left = run.plan.entries.length - untouched.size;
      const state: State =
        direction === 'undo'
          ? left + stuck.length > 0
            ? 'partly undone'
            : 'undone'
          : options.signal?.aborted
            ? 'interrupted'
            : 'done';
      if (isFirst && left === 0) return this.store.remove(journal.id);
      journal.append({ untouched: [...untouched] });
      journal.append({
        end: { state, files: direction === 'do' ? left : (run.end?.files ?? run.plan.entries.length) },
      });
      if (state !== 'interrupted') this.ended.push(journal.id);
    } finally {
      journal.close();
    }
  }
}
