// `--watch`: tells which files in the sources have stopped growing, and have not been imported yet.
import { join } from 'node:path';
import { listIfPossible, readLink, statIfPresent } from '../storage/read.js';
import { discover, type Selection } from './discover.js';
import { Folders } from './folders.js';

interface Sighting {
  /** Size and mtime. */
  state: string;
  since: number;
  isHandled: boolean;
}

/** A photo and all that may belong to it. */
const familyOf = (path: string): string => path.toLowerCase().replace(/(m\d\d)?\.[^/]*$/, '');

/** What other processes have open, as far as Linux lets us see. A copy may stall for longer than we wait. */
function openFiles(): Set<string> {
  const processes = listIfPossible('/proc').filter(({ name }) => /^\d+$/.test(name) && Number(name) !== process.pid);
  const descriptors = processes.flatMap(({ name }) =>
    listIfPossible(`/proc/${name}/fd`).map((entry) => join('/proc', name, 'fd', entry.name)),
  );
  return new Set(
    descriptors.flatMap((link) => {
      try {
        return readLink(link);
      } catch {
        return [];
      }
    }),
  );
}

export class DropFolder {
  private sightings = new Map<string, Sighting>();

  constructor(
    private readonly selection: Selection,
    private readonly isOutput: (folder: string) => boolean,
    private readonly settleMs: number,
  ) {}

  /** The files to import now, if any. A late sidecar brings its photo along again, to find its place by. */
  look(): Set<string> | undefined {
    const now = Date.now();
    const paths = discover(
      { ...this.selection, settings: { ...this.selection.settings, all: true } },
      new Folders(),
      this.isOutput,
    ).paths;
    this.sightings = new Map(
      paths.map((path) => {
        const { size, mtimeMs } = statIfPresent(path) ?? {};
        const [state, before] = [`${size} ${mtimeMs}`, this.sightings.get(path)];
        return [path, before?.state === state ? before : { state, since: now, isHandled: false }];
      }),
    );
    const waiting = [...this.sightings].filter(([, { isHandled }]) => !isHandled);
    const isQuiet = ({ since }: Sighting): boolean => now - since >= this.settleMs && since < now;
    const open = waiting.some(([, sighting]) => isQuiet(sighting)) ? openFiles() : undefined;
    const growing = new Set(
      waiting.filter(([path, sighting]) => !isQuiet(sighting) || open?.has(path)).map(([path]) => familyOf(path)),
    );
    const ready = waiting.filter(([path]) => !growing.has(familyOf(path)));
    for (const [, sighting] of ready) sighting.isHandled = true;
    const families = new Set(ready.map(([path]) => familyOf(path)));
    return ready.length > 0 ? new Set(paths.filter((path) => families.has(familyOf(path)))) : undefined;
  }
}
