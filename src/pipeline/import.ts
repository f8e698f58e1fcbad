// Plans an import: the main job's stages, less what the library has, as copies, links or moves.
import { basename, dirname, join, relative } from 'node:path';
import { note } from '../errors.js';
import type { Store } from '../journal/store.js';
import { haveSameBytes } from '../storage/copy.js';
import { headDigest } from '../storage/fingerprint.js';
import { identityOf, statIfPresent } from '../storage/read.js';
import type { Job } from './batch.js';
import { scopesOf } from './discover.js';
import { Library } from './library.js';
import type { Photo, Plan, Result, Step } from './model.js';
import { TakenNames } from './names.js';
import { Pacer, type Watcher } from './pacer.js';
import { Planner } from './plan.js';
import { glanceAt } from './read.js';
import { failed, skipped } from './results.js';
import { sidecarName } from './sidecars.js';

export interface Import extends Job {
  /** Real paths. */
  library: string;
  mirror?: string;
  store?: Store;
}

/** Where each photo is already: in the library, or as an earlier one of this import. A failure stands for itself. */
type Duplicates = Map<Photo, string | Photo | Result>;

function copyStep(path: string, target: string, edits: Step['edits'] = {}): Step[] {
  const stats = statIfPresent(path);
  return stats
    ? [
        {
          photo: { path, identity: identityOf(stats), kind: 'sidecar' },
          target,
          keepsSource: 'copy',
          edits: {},
          remarks: [],
        },
      ]
    : [];
}

/** For an XMP sidecar that comes after its photo, which the library has set upright. */
function catchingUp({ orientation, grid }: Photo, sidecar: string, home: string): Step['edits'] {
  const isTurned = orientation !== 1 && /\.xmp$/i.test(sidecar) && glanceAt([home])[0]?.orientation === 1;
  return isTurned && !(grid instanceof Error) ? { ownersTurn: { turn: orientation, stored: orientation, grid } } : {};
}

async function findDuplicates(job: Import, planner: Planner, { signal, onProgress }: Watcher): Promise<Duplicates> {
  const sources = new Set([
    ...scopesOf(job).flatMap(({ folder, deep }) => (deep ? folder : [])),
    ...planner.groups.flat().map(({ path }) => path),
  ]);
  const library = new Library(
    job.library,
    { ...job, folders: planner.folders },
    (path) => sources.has(path) || path === job.mirror,
  );
  const targets = new Map(planner.arrange(planner.groups).map(({ photo, target }) => [photo.path, target]));
  const duplicates: Duplicates = new Map();
  const seen = new Map<string, Photo[]>();
  const pacer = new Pacer();
  const photos = planner.groups.flat();
  for (const [index, photo] of photos.entries()) {
    if (pacer.isDue()) await pacer.pause();
    signal?.throwIfAborted();
    try {
      const key = `${photo.identity.size} ${headDigest(photo.path)}`;
      const place =
        (await library.find(photo, targets.get(photo.path) ?? '')) ??
        seen.get(key)?.find(({ path }) => haveSameBytes(path, photo.path));
      if (place) duplicates.set(photo, place);
      else seen.set(key, [...(seen.get(key) ?? []), photo]);
    } catch (error) {
      duplicates.set(photo, failed(photo.path, error));
    }
    onProgress?.(index + 1, photos.length);
  }
  return duplicates;
}

/** The second copy is made from the first, so the source is read once. What an earlier import left out is added. */
function withMirror(
  steps: readonly Step[],
  kept: readonly string[],
  { library, mirror }: Import,
  planner: Planner,
): Step[] {
  if (!mirror) return [...steps];
  const taken = new TakenNames((folder) => planner.folders.names(folder));
  const mirrored = (path: string): string => join(mirror, relative(library, path));
  const claim = (path: string): string =>
    taken.claim(mirrored(path)) ? mirrored(path) : taken.claimNumbered(mirrored(path), 2);
  const copyOf = (step: Step): Step => ({
    photo: { path: step.target, identity: step.photo.identity, kind: 'sidecar' },
    target: claim(step.target),
    ...{ follows: step, keepsSource: 'copy', copiesOwner: true, edits: {}, remarks: [] },
  });
  const missing = [...new Set(kept)].filter((path) => !statIfPresent(mirrored(path)));
  return [...steps.flatMap((step) => [step, copyOf(step)]), ...missing.flatMap((path) => copyStep(path, claim(path)))];
}

export async function planImport(job: Import, watcher: Watcher = {}): Promise<Plan> {
  const { library, mirror, settings } = job;
  const planner = await Planner.read(job, watcher, { library, outputs: [library, mirror ?? library] });
  const duplicates = await findDuplicates(job, planner, watcher);
  const homeOf = (photo: Photo): string | undefined =>
    [duplicates.get(photo)].find((place) => typeof place === 'string');

  // A new partner joins the photo that the library has.
  const homes = new Map<Photo, string>();
  const groups = planner.groups.flatMap((group) => {
    const [fresh, home] = [group.filter((photo) => !duplicates.has(photo)), group.map(homeOf).find(Boolean)];
    if (fresh[0] && home) homes.set(fresh[0], home);
    return fresh.length > 0 ? [fresh] : [];
  });
  const steps = planner.arrange(groups, homes);
  for (const step of steps.filter(({ isNew }) => !isNew)) {
    if (settings.move) step.movesFirst = true;
    else step.keepsSource = settings.link ? 'link' : 'copy';
  }

  const [rejected, kept]: [Result[], string[]] = [[], []];
  const targets = new Map(steps.map(({ photo, target }) => [photo.path, target]));
  const planned = new Set(targets.values());
  const passOver = (path: string, place: string): void => {
    rejected.push({ ...skipped(path), duplicateOf: place });
    if (!planned.has(place)) kept.push(place);
  };
  for (const [photo, place] of duplicates) {
    const home = typeof place === 'string' ? place : 'path' in place ? targets.get(place.path) : undefined;
    if (home) passOver(photo.path, home);
    else rejected.push(place as Result);
    for (const sidecar of planner.batch.sidecars.of(photo.path)) {
      const ending = settings['lowercase-extension'] ? sidecar.ending.toLowerCase() : sidecar.ending;
      const target = home && join(dirname(home), sidecarName({ ...sidecar, ending }, basename(home)));
      if (!target) rejected.push(skipped(sidecar.path, note(`it stays with ${basename(photo.path)}`)));
      else if (planned.has(target) || statIfPresent(target)) passOver(sidecar.path, target);
      else steps.push(...copyStep(sidecar.path, target, catchingUp(photo, sidecar.path, home as string)));
      if (target && !statIfPresent(target)) planned.add(target);
    }
  }
  return planner.complete(withMirror(steps, kept, job, planner), rejected);
}
