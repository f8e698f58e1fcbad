// Splits the command line into options and paths. Commander cannot: it knows no prefixes and no `-option`.
import { readFileSync } from 'node:fs';
import type { GivenOption } from '../config/load.js';
import { type OptionName, QUERIES, type Query, specOf } from '../config/options.js';
import { RenrotError } from '../errors.js';
import { nameFromBytes } from '../names/bytes.js';
import { findSpelling, unknownOption } from './spellings.js';

export interface CommandLine {
  options: GivenOption[];
  paths: string[];
  query?: Query;
}

/** Node decodes its arguments as UTF-8 and loses other bytes. Linux still has them. */
export function rawArguments(): string[] {
  const decoded = process.argv.slice(2);
  if (process.platform !== 'linux' || !decoded.some((argument) => argument.includes('\ufffd'))) return decoded;
  return nameFromBytes(readFileSync('/proc/self/cmdline'))
    .split('\0')
    .slice(-1 - decoded.length, -1);
}

/** `-vv`, `-r90` and `-ejpg`. No other option takes a joined value: a mistyped `-nome` must not rename to `ome`. */
function unbundle(argument: string): string[] | undefined {
  if (/^-[gqv]{2,}$/.test(argument)) return [...argument.slice(1)].map((letter) => `-${letter}`);
  return /^-(r\d+|e\w{2,4})$/.test(argument) ? [argument.slice(0, 2), argument.slice(2)] : undefined;
}

export function parseArguments(args: readonly string[]): CommandLine {
  const line: CommandLine = { options: [], paths: [] };
  const rest = args.toReversed();
  for (let argument = rest.pop(); argument !== undefined; argument = rest.pop()) {
    if (argument === '--') return { ...line, paths: line.paths.concat(rest.reverse()) };
    const [, typed, joined] = argument.match(/^--?([^=]+)(?:=(.*))?$/s) ?? [];
    if (typed === undefined) {
      line.paths.push(argument);
      continue;
    }
    const spelling = findSpelling(typed);
    if (!spelling) {
      const parts = unbundle(argument);
      if (!parts) throw unknownOption(argument, typed);
      rest.push(...parts.reverse());
    } else if (spelling.name in QUERIES) {
      line.query = spelling.name as Query;
    } else {
      const name = spelling.name as OptionName;
      const placeholder = specOf(name).argument;
      if (!placeholder && joined !== undefined) throw new RenrotError('usage', `--${spelling.word} takes no value`);
      const text = placeholder ? (joined ?? rest.pop()) : spelling.isNegated ? 'No' : 'Yes';
      if (text === undefined) throw new RenrotError('usage', `--${name} needs a value: ${placeholder}`);
      line.options.push({ name, text });
    }
  }
  return line;
}
