// `renrot undo [RUN]`.
import { dirname } from 'node:path';
import { note, RenrotError, warning } from '../errors.js';
import { FORMAT } from '../journal/format.js';
import { type RunSummary, readRun, readSummaries, readSummary } from '../journal/read.js';
import { withStandIns } from '../journal/stand-ins.js';
import type { Store } from '../journal/store.js';
import { survey } from '../journal/survey.js';
import { planUndo } from '../pipeline/undo.js';
import { statIfPresent } from '../storage/read.js';
import { Command, type Invocation } from './command.js';
import { EXIT } from './exit.js';
import { commandLine, localTime } from './history.js';

function concerns(store: Store, summary: RunSummary, folder: string): boolean {
  if (
    summary.folder === folder ||
    summary.library === folder ||
    summary.scopes.some((scope) => scope.folder === folder)
  )
    return true;
  const run = summary.format === FORMAT ? readRun(store, summary) : undefined;
  const changed = run?.plan.entries.filter((_, index) => !run.untouched.has(index)) ?? [];
  return changed.some(({ source, target }) => dirname(source) === folder || dirname(target) === folder);
}

/** An undo that was cut off counts until it has had its last word. */
function lastRun(store: Store, folder: string, before = Number.POSITIVE_INFINITY): RunSummary | undefined {
  const open = store.ids('open');
  return readSummaries(store).findLast(
    (run) => run.id < before && (run.end?.state !== 'undone' || open.includes(run.id)) && concerns(store, run, folder),
  );
}

function namedRun(store: Store, operands: readonly string[]): RunSummary {
  const run = /^\d+$/.test(operands.join(' ')) ? readSummary(store, Number(operands[0])) : undefined;
  if (!run) throw new RenrotError('usage', `there is no run "${operands.join(' ')}". renrot history lists them`);
  return run;
}

export async function run(invocation: Invocation): Promise<number> {
  const { operands, settings, terminal } = invocation;
  const command = new Command(invocation);
  const { folder, report } = command;
  const store = command.openStore();
  const choose = (): RunSummary | undefined =>
    operands.length > 0 ? namedRun(store, operands) : lastRun(store, folder);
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
    if (!statIfPresent(run.folder))
      report.announce(warning(`its folder ${run.folder} is not there. If it was moved, undo in it, or move it back`));
    if (session) await session.undo(run, command.passOptions());
    else command.show(planUndo(run, survey(withStandIns(store, run), { readsWhole: true })));
  });

  const before = status === EXIT.someFailed && operands.length === 0 ? lastRun(store, folder, chosen.id) : undefined;
  if (before)
    report.announce(
      note(`renrot undo tries run ${chosen.id} again. renrot undo ${before.id} takes back the run before it`),
    );
  return status;
}
