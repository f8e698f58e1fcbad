// The main job: lock, finish what an earlier run left, plan, then execute or show the plan.
import { stateFolder } from '../config/places.js';
import { note } from '../errors.js';
import { Store } from '../journal/store.js';
import { type Aftermath, discover, type Selection, scopesOf, startingPoints } from '../pipeline/discover.js';
import { Folders } from '../pipeline/folders.js';
import type { Plan } from '../pipeline/model.js';
import { makePlan } from '../pipeline/plan.js';
import { recover, settingsDigest } from '../pipeline/recovery.js';
import { openRuns, type Session } from '../pipeline/session.js';
import { Command, type Invocation } from './command.js';

/** A command that is repeated reports the run that it finishes as its own. */
function finishEarlierRuns(
  command: Command,
  session: Session,
  selection: Selection,
  { settings, signal }: Invocation,
): Promise<Aftermath> {
  return recover(session, settings, {
    chosen: () => discover(selection, new Folders(), () => false).paths,
    report: async ({ id }, isRepeat, finish) => {
      const report = isRepeat ? command.report : command.newReport();
      report.announce(note(`finishing run ${id}, which did not come to its end`));
      await finish(command.passOptions(report));
      if (!isRepeat) report.finish(signal.aborted);
    },
  });
}

export function tidy(invocation: Invocation): Promise<number> {
  const { args, operands, settings, signal } = invocation;
  const command = new Command(invocation);
  const { folder, report, exiftool } = command;
  const selection: Selection = { paths: startingPoints(operands, folder, settings), folder, settings };
  const scopes = scopesOf(selection);
  const plan = async (aftermath?: Aftermath): Promise<Plan> => {
    const made = await makePlan({ ...selection, settings, exiftool, aftermath }, command.watcher('Reading'));
    for (const notice of made.notices) report.announce(notice);
    return made;
  };

  return command.run(async () => {
    if (settings['dry-run']) {
      const state = stateFolder(settings['state-dir']);
      const [earlier] = state ? openRuns(new Store(state), scopes).filter(({ end }) => !end) : [];
      if (earlier) report.announce(note(`run ${earlier.id} has not come to its end. A real run would finish it first`));
      return command.show(await plan());
    }
    const session = await command.lock(command.openStore(), scopes);
    const aftermath = await finishEarlierRuns(command, session, selection, invocation);
    if (signal.aborted) return;
    const header = { folder, arguments: args, scopes, settings: settingsDigest(settings) };
    await session.start(await plan(aftermath), header, command.passOptions());
  });
}
