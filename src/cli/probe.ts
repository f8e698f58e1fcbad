// `renrot probe`.
import { readOwnOptions } from '../config/commands/command.js';
import { PROBE } from '../config/commands/probe.js';
import type { ValuesOf } from '../config/spec.js';
import { explain, RenrotError } from '../errors.js';
import { startingPoints } from '../pipeline/discover.js';
import { Pacer } from '../pipeline/pacer.js';
import { chooseForProbing } from '../pipeline/viewing/probing.js';
import { plural } from '../probe/dissection.js';
import { probe, type Structure } from '../probe/probe.js';
import { withFile } from '../storage/read.js';
import { Command, type Invocation } from './command.js';
import { EXIT } from './exit.js';
import { asDamageOnly, asJson, asList, asTree, type View } from './probe-output.js';
import { namer, writeRecords } from './records.js';
import { sentence } from './report.js';

type Outcome = 'without damage' | 'damaged' | 'of an unknown format' | 'skipped' | 'failed';

const DUMPED_BYTES = 64;

function formOf({ list, json }: ValuesOf<typeof PROBE.options>, isQuiet: boolean): typeof asTree {
  if (list && json) throw new RenrotError('usage', '--list and --json do not go together. Choose one');
  if (!list && !json) return isQuiet ? asDamageOnly : asTree;
  return (structure, view) => (isQuiet && !structure.isDamaged ? [] : (json ? asJson : asList)(structure, view));
}

function outcomeOf({ isDamaged, format }: Structure): Outcome {
  if (isDamaged) return 'damaged';
  return format ? 'without damage' : 'of an unknown format';
}

function summary(counts: ReadonlyMap<Outcome, number>): string {
  const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const shares = [...counts].map(([outcome, count]) => `${count} ${outcome}`).join(', ');
  return total > 0 ? `${plural(total, 'file')}: ${shares}.` : 'No matching files.';
}

export async function run(invocation: Invocation): Promise<number> {
  const { operands, own, settings, terminal, signal } = invocation;
  const options = readOwnOptions(PROBE, own);
  const form = formOf(options, settings.quiet);
  const command = new Command(invocation);
  const { folder, exiftool, report } = command;
  const choice = { paths: startingPoints(operands, folder, settings), folder, settings, exiftool };
  const { paths, rejected, notices } = await chooseForProbing(choice, command.watcher('Reading')).finally(() => {
    terminal.endProgress();
    return exiftool.close();
  });

  const nameOf = namer(folder, !options.list && !options.json);
  const paint: View['paint'] = (facility, text) => terminal.paint(terminal.out, facility, text);
  const counts = new Map<Outcome, number>();
  const count = (outcome: Outcome): void => void counts.set(outcome, (counts.get(outcome) ?? 0) + 1);
  const fail = (path: string, message: string): void => {
    count('failed');
    terminal.complain('error', `${nameOf(path)}: ${sentence(message)}`);
  };
  const request = { keptBytes: options.hex ? DUMPED_BYTES : 0, depth: options.depth };
  const pacer = new Pacer();
  for (const [at, path] of paths.entries()) {
    if (pacer.isDue()) await pacer.pause();
    if (signal.aborted) break;
    let structure: Structure;
    try {
      structure = withFile(path, (source, stats) => {
        if (!stats.isFile()) throw new RenrotError('unsupported', 'not probed: it is not a regular file');
        return probe(source, { ...request, name: path });
      });
    } catch (error) {
      fail(path, explain(error).message);
      continue;
    }
    if (structure.unfinished) fail(path, structure.unfinished);
    else count(outcomeOf(structure));
    const lines = form(structure, { name: nameOf(path), paint });
    if (form === asTree && at > 0) lines.unshift('');
    if (lines.length > 0 && !(await writeRecords(terminal, [`${lines.join('\n')}\n`]))) break;
  }

  for (const notice of notices) report.announce(notice);
  for (const { source, error, remarks } of rejected) {
    if (error) fail(source, error.message);
    else count('skipped');
    if (!error && settings.verbose) terminal.complain('debug', `${nameOf(source)}: skipped: ${remarks[0]?.message}`);
  }
  if (signal.aborted) {
    terminal.warn('Interrupted.');
    return EXIT.interrupted;
  }
  if (!settings.quiet && (terminal.out.isTTY || settings.verbose)) terminal.complain('debug', summary(counts));
  return counts.has('damaged') || counts.has('failed') ? EXIT.someFailed : EXIT.done;
}
