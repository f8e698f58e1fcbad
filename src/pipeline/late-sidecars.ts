// Sidecars whose photo is in the library already.
import { basename, dirname, join } from 'node:path';
import { warning } from '../errors.js';
import { haveSameBytes } from '../storage/copy.js';
import { statIfPresent } from '../storage/read.js';
import type { Library } from './library.js';
import { copyStep } from './mirror.js';
import type { Photo, Result, Step } from './model.js';
import { glanceAt } from './read.js';
import { skipped } from './results.js';
import { type Sidecar, sidecarName } from './sidecars.js';

export interface LateSidecar {
  sidecar: Sidecar;
  photo: Partial<Photo>;
  /** The photo's place in the library. */
  home: string;
  /** Otherwise the sidecar stays with its photo in the source. */
  moves?: boolean;
}

/** The library may have set the photo upright. */
function catchingUp({ sidecar, photo: { orientation = 1, grid }, home }: LateSidecar): Step['edits'] {
  const isTurned = orientation !== 1 && /\.xmp$/i.test(sidecar.path) && glanceAt([home])[0]?.orientation === 1;
  return isTurned && grid && !(grid instanceof Error)
    ? { ownersTurn: { turn: orientation, stored: orientation, grid } }
    : {};
}

/** `sources` has the source of each target that the import plans, and gains those that are planned here. */
export function planLateSidecar(
  late: LateSidecar,
  sources: Map<string, string>,
  library: Library,
  lowercase: boolean,
): Step[] | Result {
  const { sidecar, home, moves } = late;
  const { path, ending } = sidecar;
  const target = join(
    dirname(home),
    sidecarName({ ...sidecar, ending: lowercase ? ending.toLowerCase() : ending }, basename(home)),
  );
  const rival = sources.get(target) ?? (statIfPresent(target) && target);
  if (!rival) {
    sources.set(target, path);
    return copyStep(path, target, catchingUp(late)).map((step) =>
      moves ? { ...step, keepsSource: undefined, movesFirst: true } : step,
    );
  }
  if (library.importedAs(path)?.path === target || haveSameBytes(path, rival))
    return { ...skipped(path), duplicateOf: target };
  return skipped(path, warning(`not imported: it differs from ${basename(target)} in the library, which is kept`));
}
