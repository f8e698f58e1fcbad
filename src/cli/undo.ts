// `renrot undo [RUN]`.
import { dirname } from 'node:path';
import { note, RenrotError } from '../errors.js';
import { type RunSummary, readRun, readSummaries, readSummary } from '../journal/read.js';
import type { Store } from '../journal/store.js';
import { survey } from '../journal/survey.js';
import { planUndo } from '../pipeline/undo.js';
import { overlap } from '../storage/lock.js';
import { Command, type Invocation } from './command.js';
import { EXIT } from './exit.js';
import { commandLine, localTime } from './history.js';

/** Newest first. An undo that was cut off counts until it has had its last word. */
function undoableRuns(store: Store, folder: string): RunSummary[] {
  const open = store.ids('open');
  return readSummaries(store)
    .filter((run) => run.folder === folder || overlap(run.scopes, [{ folder, deep: false }]))
    .filter(({ id, end }) => end?.state !== 'undone' || open.includes(id))
    .reverse();
}

function namedRun(store: Store, operands: readonly string[]): RunSummary {
  const run = /^\d+$/.test(operands.join(' ')) ? readSummary(store, Number(operands[0])) : undefined;
  if (!run) throw new RenrotError('usage', `there is no run "${operands.join(' ')}". renrot history lists them`);
  return run;
}

export async function undo(invocation: Invocation): Promise<number> {
  const { operands, settings, terminal } = invocation;
  const command = new Command(invocation);
  const { folder, report } = command;
  const store = command.openStore();
  const choose = (): RunSummary | undefined =>
    operands.length > 0 ? namedRun(store, operands) : undoableRuns(store, folder)[0];
  const chosen = choose();
  if (!chosen) {
    if (!settings.quiet) terminal.warn('No run is left to undo in this folder. renrot history lists the runs in all.');
    return EXIT.done;
  }

  const status = await command.run(async () => {
    const targets = new Set(readRun(store, chosen)?.plan.entries.map(({ target }) => dirname(target)));
    const scopes = [...chosen.scopes, ...[...targets].map((target) => ({ folder: target, deep: false }))];
    const session = settings['dry-run'] ? undefined : await command.lock(store, scopes);
    // While we waited, the run may have ended, and another may have followed it.
    const summary = choose();
    if (summary?.id !== chosen.id)
      throw new RenrotError('locked', 'another run came between, so nothing was undone. See renrot history');
    const run = session ? session.load(summary) : readRun(store, summary);
    report.announce(note(`run ${summary.id} of ${localTime(summary)}: ${commandLine(summary)}`));
    if (!run) return;
    if (session) await session.undo(run, command.passOptions());
    else command.show(planUndo(run, survey(run, { readsWhole: true })));
  });

  const before = status === EXIT.someFailed && operands.length === 0 ? undoableRuns(store, folder)[1] : undefined;
  if (before)
    report.announce(
      note(`renrot undo tries run ${chosen.id} again. renrot undo ${before.id} takes back the run before it`),
    );
  return status;
}
