// The main job: lock, finish what an earlier run left, plan, then execute or show the plan.
import { note } from '../errors.js';
import { awaitsRepeat } from '../journal/format.js';
import { type Run, readRun } from '../journal/read.js';
import { survey } from '../journal/survey.js';
import { type Aftermath, chosenPaths, type Selection, scopesOf, startingPoints } from '../pipeline/discover.js';
import { planRest } from '../pipeline/entries.js';
import type { Result, Step } from '../pipeline/model.js';
import { makePlan } from '../pipeline/plan.js';
import { noteAftermath, settingsDigest, toSeeTo } from '../pipeline/recovery.js';
import { expectedResult } from '../pipeline/results.js';
import { openRuns, type Session } from '../pipeline/session.js';
import { Command, type Invocation } from './command.js';

/** A command that is repeated reports the run that it finishes as its own. Without a session, it only shows that. */
async function finishEarlierRuns(
  command: Command,
  runs: Run[],
  selection: Selection,
  session?: Session,
): Promise<Aftermath> {
  const { settings, signal } = command.invocation;
  const aftermath: Aftermath = { moved: new Map(), done: new Set() };
  for (const unfinished of toSeeTo(runs, settings, () => chosenPaths(selection))) {
    const { run, isRepeat, spared } = unfinished;
    const report = isRepeat ? command.report : command.newReport();
    const results = new Map<number, Result>();
    const onResult = (result: Result, step?: Step): void => {
      if (step?.entry !== undefined) results.set(step.entry, result);
      report.add(result);
    };
    if (run.end && !awaitsRepeat(run.end.state)) {
      if (isRepeat) report.announce(note(`run ${run.id} has just done the same, so its files are left out`));
      session?.acknowledge(run);
    } else if (session) {
      report.announce(note(`finishing run ${run.id}, which did not come to its end`));
      await session.finish(run, spared, { ...command.passOptions(), onResult });
      if (!isRepeat) report.finish(signal.aborted);
    } else {
      report.announce(note(`run ${run.id} has not come to its end. A real run would finish it first`));
      for (const step of isRepeat ? planRest(run, survey({ ...run, untouched: spared })).files : [])
        onResult(expectedResult(step), step);
    }
    noteAftermath(aftermath, unfinished, results);
  }
  return aftermath;
}

export function tidy(invocation: Invocation): Promise<number> {
  const { args, operands, settings, signal } = invocation;
  const command = new Command(invocation);
  const { folder, report, exiftool } = command;
  const selection: Selection = { paths: startingPoints(operands, folder, settings), folder, settings };
  const scopes = scopesOf(selection);

  return command.run(async () => {
    const store = settings['dry-run'] ? command.peekAtStore() : command.openStore();
    const session = store && !settings['dry-run'] ? await command.lock(store, scopes) : undefined;
    const runs = store
      ? openRuns(store, scopes).flatMap((summary) => (session ? session.load(summary) : readRun(store, summary)) ?? [])
      : [];
    const aftermath = await finishEarlierRuns(command, runs, selection, session);
    if (signal.aborted) return;

    const plan = await makePlan({ ...selection, settings, exiftool, aftermath }, command.watcher('Reading'));
    for (const notice of plan.notices) report.announce(notice);
    if (!session) return command.show(plan);
    await session.start(
      plan,
      { folder, arguments: args, scopes, settings: settingsDigest(settings) },
      command.passOptions(),
    );
  });
}
