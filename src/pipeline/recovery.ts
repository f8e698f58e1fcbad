// What a command does about the unfinished runs in its folders, before it plans its own.
import { OPTION_LIST, type Settings } from '../config/options.js';
import type { Run } from '../journal/read.js';
import { digest } from '../storage/fingerprint.js';
import type { Aftermath } from './discover.js';
import type { Result, Step } from './model.js';
import { isUndoing, type PassOptions, type Session } from './session.js';

export interface Recoverer {
  /** The files that the command chooses, as things stand. */
  chosen: () => readonly string[];
  /** Runs `finish` with a report. */
  report: (run: Run, isRepeat: boolean, finish: (options: PassOptions) => Promise<void>) => Promise<void>;
}

const DECISIVE = /^(Names|Turning|Tags|Folders|mtime|renrot)$/;

/** Equal for two commands that would do the same to a file. The files may differ: a shell expands `*.jpg` anew. */
export function settingsDigest(settings: Settings): string {
  const values = OPTION_LIST.filter(
    ([name, { group, initial }]) => (DECISIVE.test(group) || DECISIVE.test(name)) && settings[name] !== initial,
  );
  const text = JSON.stringify(
    values.map(([name]) => [name, settings[name]]),
    (key, value) => (key === 'origin' ? undefined : value),
  );
  return digest(Buffer.from(text));
}

/** Someone stopped it on purpose, so it goes on only if they ask for the same again. */
function isAskedForAgain(run: Run, chosen: readonly string[]): boolean {
  const paths = new Set(chosen);
  const waiting = run.plan.entries.filter((_, index) => run.untouched.has(index));
  return waiting.every(({ source }) => paths.has(source));
}

export async function recover(session: Session, settings: Settings, { chosen, report }: Recoverer): Promise<Aftermath> {
  const aftermath: Aftermath = { moved: new Map(), done: new Set() };
  for (const summary of session.unfinished) {
    const run = session.load(summary);
    if (!run) continue;
    const isRepeat = !isUndoing(run) && run.settings === settingsDigest(settings);
    if (run.end?.state === 'interrupted' && !(isRepeat && isAskedForAgain(run, chosen()))) {
      session.abandon(run);
      continue;
    }
    const moves: [began: string | undefined, result: Result][] = [];
    await report(run, isRepeat, (options) =>
      session.finish(run, {
        ...options,
        onResult: (result, step?: Step) => {
          moves.push([run.plan.entries[step?.entry ?? -1]?.source, result]);
          options.onResult(result, step);
        },
      }),
    );
    for (const [began, { target }] of moves) if (began) aftermath.moved.set(began, target);
    for (const [, { source, target }] of moves) aftermath.moved.set(source, target);
    const handled = moves.filter(([began]) => began).map(([, { target }]) => target);
    for (const path of isRepeat ? [...handled, ...run.plan.unchanged] : []) aftermath.done.add(path);
  }
  return aftermath;
}
