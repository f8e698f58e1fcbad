// The main job and import on the command line, with their contact sheets.
import { type Selection, startingPoints, workFolder } from '../pipeline/discover.js';
import { carryOut, type Planning } from '../pipeline/job.js';
import { makePlan } from '../pipeline/plan.js';
import { Command, type Invocation } from './command.js';

export function runJob(
  invocation: Invocation,
  selection: Selection,
  library: string | undefined,
  planning: Planning,
): Promise<number> {
  const { args, settings, signal } = invocation;
  const command = new Command(invocation);
  return command.run(async () => {
    const makeSheets =
      settings['contact-sheet'] && (await (await import('./sheet.js')).prepareSheets(command, library));
    const job = await carryOut(command, { args, selection, library, planning });
    if (makeSheets && job && !signal.aborted) await makeSheets(job);
  });
}

export function tidy(invocation: Invocation): Promise<number> {
  const { operands, settings } = invocation;
  const folder = workFolder(settings['work-directory']);
  const selection = { paths: startingPoints(operands, folder, settings), folder, settings };
  return runJob(invocation, selection, undefined, (job, _, watcher) => makePlan(job, watcher));
}
