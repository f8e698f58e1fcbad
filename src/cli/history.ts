// `renrot history`.
import { stateFolder } from '../config/places.js';
import { joinWords } from '../config/words.js';
import { RenrotError } from '../errors.js';
import { type RunSummary, readSummaries } from '../journal/read.js';
import { Store } from '../journal/store.js';
import { localClock, toIso } from '../time/wall-clock.js';
import type { Invocation } from './command.js';
import { EXIT } from './exit.js';
import { printable } from './terminal.js';

const SHOWN_ARGUMENTS = 12;

export const localTime = ({ time }: RunSummary): string =>
  toIso(localClock(Date.parse(time)))
    .slice(0, 16)
    .replace('T', ' ');

export function commandLine({ arguments: args }: Pick<RunSummary, 'arguments'>): string {
  return joinWords(['renrot', ...args.slice(0, SHOWN_ARGUMENTS), ...(args.length > SHOWN_ARGUMENTS ? ['...'] : [])]);
}

const stateOf = ({ end }: RunSummary): string => end?.state ?? 'unfinished';

function table(runs: readonly RunSummary[]): string[] {
  const rows = [
    ['Run', 'Time', 'Files', 'State', 'Folder', 'Command'],
    ...runs.map((run) =>
      [String(run.id), localTime(run), String(run.end?.files ?? ''), stateOf(run), run.folder, commandLine(run)].map(
        printable,
      ),
    ),
  ];
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  const widths = rows[0]?.map((_, column) => widthOf(column)) ?? [];
  const isNumber = (column: number): boolean => column === 0 || column === 2;
  return rows.map((row) =>
    row
      .map((cell, column) => cell[isNumber(column) ? 'padStart' : 'padEnd'](widths[column] ?? 0))
      .join('  ')
      .trimEnd(),
  );
}

export function run({ operands, settings, terminal }: Invocation): number {
  if (operands.length > 0) throw new RenrotError('usage', `history takes no argument, got "${operands[0]}"`);
  const runs = readSummaries(Store.open(stateFolder(settings['state-dir'])));
  const asJson = (run: RunSummary): string =>
    JSON.stringify({
      run: run.id,
      time: run.time,
      files: run.end?.files,
      state: stateOf(run),
      folder: run.folder,
      arguments: run.arguments,
    });
  for (const line of settings.json ? runs.map(asJson) : runs.length > 0 ? table(runs) : ['No runs yet.'])
    terminal.print(line);
  return EXIT.done;
}
