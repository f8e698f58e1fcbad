// `renrot sheet`, and `--contact-sheet` as the last step of the main job and of import.

import { firstNames } from '../journal/first-names.js';
import type { Job } from '../pipeline/batch.js';
import { startingPoints } from '../pipeline/discover.js';
import type { Result } from '../pipeline/model.js';
import { failed } from '../pipeline/results.js';
import { type Design, makeSheets, readDesign } from '../sheet/make.js';
import { type Fate, readTiles, type Tile } from '../sheet/tiles.js';
import { Command, type Invocation } from './command.js';

function draw(command: Command, job: Job, design: Design, tiles: readonly Tile[]): Promise<void> {
  const { report } = command;
  if (tiles.length > 0) for (const notice of design.notices) report.announce(notice);
  return makeSheets(job, design, tiles, {
    ...command.watcher('Drawing'),
    onSheet: (result) => report.addSheet(result, result.pictures),
    onNotice: (notice) => report.announce(notice),
  });
}

/** Checks the settings now, and follows the run. What it gives makes sheets of the files as the run leaves them. */
export async function prepareSheets(
  command: Command,
  library: string | undefined,
): Promise<(job: Job) => Promise<void>> {
  const { settings, signal } = command.invocation;
  const design = await readDesign(settings, command.folder);
  const fates = new Map<string, Fate>();
  command.report.onResult = ({ source, target, status, actions, duplicateOf, plan }: Result): void => {
    if (plan?.copiesOwner || (library && actions.length === 0 && !duplicateOf)) return;
    const isPending = status === 'planned';
    fates.set(duplicateOf ?? (isPending ? source : target), { source, target: duplicateOf ?? target, isPending });
  };
  return async ({ exiftool, firstNameOf, aftermath }) => {
    const job = {
      paths: [...fates.keys(), ...((!library && aftermath?.done) || [])],
      folder: library ?? command.folder,
      settings: { ...settings, all: true, exclude: [], recursive: false, companions: false },
      exiftool,
      firstNameOf,
    };
    try {
      // The run has reported on the files that cannot be read.
      const { tiles } = await readTiles(job, design.style, design.ranks, fates, command.watcher('Reading'));
      await draw(command, job, design, tiles);
    } catch (error) {
      if (!signal.aborted) command.report.addSheet(failed(job.folder, error));
    }
  };
}

export function run(invocation: Invocation): Promise<number> {
  const { operands, settings } = invocation;
  const command = new Command(invocation);
  const { folder, report, exiftool } = command;
  return command.run(async () => {
    const design = await readDesign(settings, folder);
    const store = command.peekAtStore();
    const job = {
      paths: startingPoints(operands, folder, settings),
      folder,
      settings,
      exiftool,
      firstNameOf: store && firstNames(store),
    };
    const { tiles, rejected, notices } = await readTiles(
      job,
      design.style,
      design.ranks,
      new Map(),
      command.watcher('Reading'),
    );
    for (const notice of notices) report.announce(notice);
    for (const result of rejected) if (result.error || settings.verbose) report.add(result);
    await draw(command, job, design, tiles);
  });
}
