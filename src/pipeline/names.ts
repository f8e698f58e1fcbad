// Settles who gets which name, so that no move lands on a file that stays or on another's target.
import { basename, dirname, join } from 'node:path';
import { fitName, foldName, splitName } from '../names/parts.js';
import { clockSeconds } from '../time/wall-clock.js';
import { type FilePlan, isMoved } from './model.js';

export type Listing = (folder: string) => readonly string[];

export function groupBy<T, Key>(items: Iterable<T>, keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export function withSuffix(path: string, suffix: string): string {
  const { stem, extension } = splitName(basename(path));
  return join(dirname(path), fitName(stem, `.${suffix}${extension}`));
}

/** The paths that are spoken for, compared as the least discerning file system would. */
export class TakenNames {
  private readonly folders = new Map<string, Set<string>>();

  constructor(private readonly listing: Listing) {}

  /** False if the path was taken already. */
  claim(path: string): boolean {
    const folder = dirname(path);
    const names = this.folders.get(foldName(folder)) ?? new Set(this.listing(folder).map(foldName));
    this.folders.set(foldName(folder), names);
    const before = names.size;
    return names.add(foldName(basename(path))).size > before;
  }

  /** Claims `path` with the first free number from `first` on, and gives that number too. */
  claimNumbered(path: string, first: number, width = 1): [path: string, number: number] {
    for (let number = first; ; number++) {
      const numbered = withSuffix(path, `${number < 0 ? '-' : ''}${String(Math.abs(number)).padStart(width, '0')}`);
      if (this.claim(numbered)) return [numbered, number];
    }
  }
}

/** Whether an earlier run gave the file the name it wants, with a suffix. */
function hasSuffixAlready({ photo, target }: FilePlan): boolean {
  const suffix = splitName(basename(photo.path)).stem.match(/\.(-?\d+)$/)?.[1];
  return suffix !== undefined && withSuffix(target, suffix) === photo.path;
}

/** Name order, except that shots of one second swap places to follow their sub-seconds. */
function inShootingOrder(rivals: readonly FilePlan[]): FilePlan[] {
  const secondOf = ({ photo }: FilePlan): number => clockSeconds(photo.time);
  const fractionOf = ({ photo }: FilePlan): number => Number(`0.${photo.time.fraction}`);
  const bursts = groupBy(rivals, secondOf);
  for (const burst of bursts.values()) burst.sort((a, b) => fractionOf(a) - fractionOf(b)).reverse();
  return rivals.map((file) => bursts.get(secondOf(file))?.pop() as FilePlan);
}

/** Of the files that want one name, the first gets it, and each later one gets its counter as a suffix. */
export function settleNames(files: readonly FilePlan[], listing: Listing): void {
  const movers = files.filter(isMoved);
  const leaving = new Set(movers.map(({ photo }) => photo.path));
  const taken = new TakenNames((folder) => listing(folder).filter((name) => !leaving.has(join(folder, name))));

  // Plain names go out first, then suffixes from earlier runs, so that a new suffix takes neither.
  const contests = [...groupBy(movers, ({ target }) => foldName(target)).values()].map((rivals) => {
    const fresh = rivals.filter((file) => !hasSuffixAlready(file));
    const counters = new Map(inShootingOrder(fresh).map((file, place) => [file, (fresh[place] as FilePlan).counter]));
    const queue = [...counters.keys(), ...inShootingOrder(rivals.filter(hasSuffixAlready))];
    return { counters, losers: queue.slice(taken.claim((queue[0] as FilePlan).target) ? 1 : 0) };
  });
  for (const { losers } of contests) {
    for (const file of losers)
      if (hasSuffixAlready(file) && taken.claim(file.photo.path)) file.target = file.photo.path;
  }
  for (const { counters, losers } of contests) {
    let searched = Number.NEGATIVE_INFINITY;
    for (const file of losers.filter(isMoved)) {
      const counter = counters.get(file) ?? file.counter;
      const own = withSuffix(file.target, counter);
      if (taken.claim(own)) file.target = own;
      else
        [file.target, searched] = taken.claimNumbered(
          file.target,
          Math.max(Number(counter), searched) + 1,
          counter.replace('-', '').length,
        );
    }
  }
}
