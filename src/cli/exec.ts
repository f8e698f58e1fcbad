// `--exec`: a program, run on one file after the other.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { FILE_MARK } from '../config/commands/list.js';
import { explain, hasCode, RenrotError } from '../errors.js';
import { nameToBytes, RAW_BYTE } from '../names/bytes.js';

/** How xargs says that it could not start the program. */
const NOT_STARTED = [126, 127];

/** A path that starts with a slash or `./` is no option, URL or `@list` to any program. */
export function commandFor(words: readonly string[], path: string): string[] {
  const operand = /^\.?\//.test(path) ? path : `./${path}`;
  return words.map((word) => word.replaceAll(FILE_MARK, () => operand));
}

const cannotRun = (program: string, why: string): RenrotError =>
  new RenrotError('usage', `--exec: cannot run ${program}: ${why}`);

/** Gives the exit status, or the signal that ended it. Throws if the program cannot be started. */
export async function runProgram([program = '', ...args]: readonly string[]): Promise<number | NodeJS.Signals> {
  // Node can pass only UTF-8 as an argument. xargs passes any bytes, and uses no shell either.
  const isRaw = args.some((argument) => RAW_BYTE.test(argument));
  const child = isRaw
    ? spawn('xargs', ['-0', '--', program], { stdio: ['pipe', 'inherit', 'inherit'] })
    : spawn(program, args, { stdio: 'inherit' });
  child.stdin?.on('error', () => {}).end(nameToBytes(args.map((argument) => `${argument}\0`).join('')));
  const [status, signal] = await once(child, 'close').catch((error) => {
    const why = hasCode(error, 'ENOENT') ? 'there is no such program. Check its name and PATH' : explain(error).message;
    throw cannotRun(child.spawnfile, why);
  });
  if (isRaw && NOT_STARTED.includes(status))
    throw cannotRun(program, 'it could not be started. Check its name and PATH');
  return signal ?? status;
}
