// The main job and import: lock, finish what an earlier run left, plan, then execute or show the plan.
import { note } from '../errors.js';
import { firstNames } from '../journal/first-names.js';
import { awaitsRepeat } from '../journal/format.js';
import { type Run, readRun } from '../journal/read.js';
import type { Store } from '../journal/store.js';
import { survey } from '../journal/survey.js';
import type { Job } from '../pipeline/batch.js';
import {
  type Aftermath,
  chosenPaths,
  type Selection,
  scopesOf,
  startingPoints,
  workFolder,
} from '../pipeline/discover.js';
import { planRest } from '../pipeline/entries.js';
import type { Plan, Result, Step } from '../pipeline/model.js';
import type { Watcher } from '../pipeline/pacer.js';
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

type Planning = (job: Job, store: Store | undefined, watcher: Watcher) => Promise<Plan>;

export function runJob(
  invocation: Invocation,
  selection: Selection,
  library: string | undefined,
  planning: Planning,
): Promise<number> {
  const { args, settings, signal } = invocation;
  const command = new Command(invocation);
  const { folder, report, exiftool } = command;
  const scopes = scopesOf(selection);

  return command.run(async () => {
    const makeSheets =
      settings['contact-sheet'] && (await (await import('./sheet.js')).prepareSheets(command, library));
    const store = settings['dry-run'] ? command.peekAtStore() : command.openStore();
    const session = store && !settings['dry-run'] ? await command.lock(store, scopes) : undefined;
    const runs = store
      ? openRuns(store, scopes).flatMap((summary) => (session ? session.load(summary) : readRun(store, summary)) ?? [])
      : [];
    const aftermath = await finishEarlierRuns(command, runs, selection, session);
    if (signal.aborted) return;

    const job = { ...selection, settings, exiftool, aftermath, firstNameOf: store && firstNames(store) };
    const plan = await planning(job, store, command.watcher('Reading'));
    for (const notice of plan.notices) report.announce(notice);
    const header = { folder, arguments: args, scopes, library, settings: settingsDigest(settings) };
    await (session ? session.start(plan, header, command.passOptions()) : command.show(plan));
    if (makeSheets && !signal.aborted) await makeSheets(job);
  });
}

export function tidy(invocation: Invocation): Promise<number> {
  const { operands, settings } = invocation;
  const folder = workFolder(settings['work-directory']);
  const selection = { paths: startingPoints(operands, folder, settings), folder, settings };
  return runJob(invocation, selection, undefined, (job, _, watcher) => makePlan(job, watcher));
}
