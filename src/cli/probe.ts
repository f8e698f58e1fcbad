// `renrot probe`.
import { readOwnOptions } from '../config/commands/command.js';
import { PROBE } from '../config/commands/probe.js';
import type { ValuesOf } from '../config/spec.js';
import { explain, RenrotError } from '../errors.js';
import { startingPoints } from '../pipeline/discover.js';
import { Pacer } from '../pipeline/pacer.js';
import { Sources } from '../pipeline/viewing/gather.js';
import { chooseForProbing, structureOf } from '../pipeline/viewing/probing.js';
import { plural } from '../probe/dissection.js';
import type { Structure } from '../probe/probe.js';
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
  const options = readOwnOptions(PROBE, invocation.own);
  const command = new Command(invocation);
  const sources = new Sources({ timeoutMs: 1000 * options.timeout, signal: invocation.signal });
  try {
    return await probeAll(invocation, command, sources, options);
  } finally {
    sources.close();
    await command.exiftool.close();
  }
}

async function probeAll(
  { operands, settings, terminal, signal }: Invocation,
  command: Command,
  sources: Sources,
  options: ValuesOf<typeof PROBE.options>,
): Promise<number> {
  const form = formOf(options, settings.quiet);
  const { folder, exiftool, report } = command;
  const choice = { paths: startingPoints(operands, folder, settings), folder, settings, exiftool };
  const { inputs, rejected, notices } = await chooseForProbing(choice, sources, command.watcher('Reading')).finally(
    () => terminal.endProgress(),
  );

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
  for (const [at, input] of inputs.entries()) {
    if (pacer.isDue()) await pacer.pause();
    if (signal.aborted) break;
    const structure = await structureOf(input, request, exiftool).catch(explain);
    if (structure instanceof Error) {
      if (!signal.aborted) fail(input.name, structure.message);
      continue;
    }
    if (structure.unfinished) fail(input.name, structure.unfinished);
    else count(outcomeOf(structure));
    const lines = form(structure, { name: nameOf(input.name), paint });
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
