// `--also-to`. The second copy is made from the first, so the source is read once.
import { join, relative } from 'node:path';
import { headDigest } from '../storage/fingerprint.js';
import { identityOf, statIfPresent } from '../storage/read.js';
import type { Folders } from './folders.js';
import type { Library } from './library.js';
import type { Step } from './model.js';
import { TakenNames } from './names.js';
import { glanceAt } from './read.js';
import { isSidecarName } from './sidecars.js';

/** A copy whose bytes are no business of the stages. None if the file has gone. */
export function copyStep(path: string, target: string, edits: Step['edits'] = {}): Step[] {
  const stats = statIfPresent(path);
  return stats
    ? [
        {
          photo: { path, identity: identityOf(stats), kind: 'sidecar' },
          target,
          keepsSource: 'copy',
          edits,
          remarks: [],
        },
      ]
    : [];
}

async function isMirrored(path: string, twin: string, mirror: Library): Promise<boolean> {
  const stats = statIfPresent(twin);
  if (!stats) return false;
  if (isSidecarName(path) || (stats.size === statIfPresent(path)?.size && headDigest(twin) === headDigest(path)))
    return true;
  const [photo] = glanceAt([path]);
  return !photo || (await mirror.find(photo, twin)) !== undefined;
}

/** `kept` are the files that the library had already. Those that the mirror lacks are added to it. */
export async function withMirror(
  steps: readonly Step[],
  kept: readonly string[],
  library: string,
  mirror: Library,
  folders: Folders,
): Promise<Step[]> {
  const taken = new TakenNames((folder) => folders.names(folder));
  const twinOf = (path: string): string => join(mirror.folder, relative(library, path));
  const claim = (path: string): string =>
    taken.claim(twinOf(path)) ? twinOf(path) : taken.claimNumbered(twinOf(path), 2);
  const all = steps.flatMap((step): Step[] => {
    const photo = { path: step.target, identity: step.photo.identity, kind: 'sidecar' } as const;
    return [
      step,
      {
        photo,
        target: claim(step.target),
        follows: step,
        keepsSource: 'copy',
        copiesOwner: true,
        edits: {},
        remarks: [],
      },
    ];
  });
  for (const path of new Set(kept))
    if (!(await isMirrored(path, twinOf(path), mirror))) all.push(...copyStep(path, claim(path)));
  return all;
}
