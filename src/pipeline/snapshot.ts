// For a plan that is executed some time after it was made: leaves out whatever no longer fits the disk.
import { basename, dirname } from 'node:path';
import { groupBy } from '../collections.js';
import { note, type Remark, warning } from '../errors.js';
import { foldName } from '../names/parts.js';
import { statIfPresent } from '../storage/read.js';
import { Folders } from './folders.js';
import { hasWork, type Plan, type Step } from './model.js';
import { skipped } from './results.js';
import { Sidecars } from './sidecars.js';

/** What a step rests on. */
interface Ground {
  file: string;
  sidecars: string;
  /** The files that hold the names it is to take. */
  holders: string;
}

export type Snapshot = ReadonlyMap<Step, Ground>;

const REASONS: Record<keyof Ground, string> = {
  file: 'it has changed since the plan was made. Plan again',
  sidecars: 'its sidecars have changed since the plan was made. Plan again',
  holders: 'its new name has been taken since the plan was made. Plan again',
};

const leaderOf = (step: Step): Step => (step.follows ? leaderOf(step.follows) : step);

/** With the ctime, since a tool may edit a tag in place and put the mtime back. */
function stateOf(path: string): string {
  try {
    const stats = statIfPresent(path);
    return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}` : 'absent';
  } catch {
    return 'unreadable';
  }
}

export function takeSnapshot({ files }: Plan): Snapshot {
  const folders = new Folders();
  const sidecars = new Sidecars(folders, new Set(files.map(({ photo }) => photo.path)), () => false);
  const listings = new Map<string, Map<string, string[]>>();
  const holdersOf = (path: string): string[] => {
    const listing = listings.get(dirname(path)) ?? groupBy(folders.names(dirname(path)).sort(), foldName);
    listings.set(dirname(path), listing);
    return listing.get(foldName(basename(path))) ?? [];
  };
  const groundOf = ({ photo, target, backup, parking, link }: Step): Ground => ({
    file: stateOf(photo.path),
    sidecars: JSON.stringify(sidecars.of(photo.path).map(({ path }) => path)),
    holders: JSON.stringify([target, backup, parking, link].map((path) => path && holdersOf(path))),
  });
  const busy = new Set(files.filter(hasWork).map(leaderOf));
  return new Map(files.filter((step) => busy.has(leaderOf(step))).map((step) => [step, groundOf(step)]));
}

/** A group stays together, and so do the files that wait for one of its names. */
function withDependants({ files, sequences }: Plan, stale: Map<Step, Remark>): Map<Step, Remark> {
  const groups = groupBy(files, leaderOf);
  const heirs = new Map(
    sequences.flatMap((sequence) =>
      sequence.map((step, at) => [step, sequence[at + 1] ?? (sequence[0]?.parking ? sequence[0] : undefined)] as const),
    ),
  );
  // A map's iterator reaches the entries that are added on the way.
  for (const step of stale.keys()) {
    const name = basename(step.photo.path);
    for (const fellow of groups.get(leaderOf(step)) ?? [])
      if (!stale.has(fellow)) stale.set(fellow, note(`it stays with ${name}`));
    const heir = heirs.get(step);
    if (heir && !stale.has(heir)) stale.set(heir, warning(`${name} keeps the name that it was to take. Plan again`));
  }
  return stale;
}

/** `done` are the files that finishing an earlier run has just reported on. */
export function whatStillFits(plan: Plan, before: Snapshot, done: ReadonlySet<string> = new Set()): Plan {
  const changed = new Map<Step, Remark>();
  for (const [step, now] of takeSnapshot(plan)) {
    const aspect = (['file', 'sidecars', 'holders'] as const).find((key) => now[key] !== before.get(step)?.[key]);
    if (aspect) changed.set(step, warning(REASONS[aspect]));
  }
  const stale = withDependants(plan, changed);
  const fits = (step: Step): boolean => !stale.has(step);
  const isOpen = ({ photo, target, isNew }: Step): boolean => !isNew && !done.has(photo.path) && !done.has(target);
  return {
    ...plan,
    files: plan.files.filter(fits),
    sequences: plan.sequences.map((sequence) => sequence.filter(fits)).filter(({ length }) => length > 0),
    rejected: [
      ...plan.files
        .filter((step) => !fits(step) && isOpen(step))
        .map((step) => skipped(step.photo.path, stale.get(step) as Remark)),
      ...plan.rejected,
    ],
  };
}
