// Results on standard output, for people or for the next program.
import { join, sep } from 'node:path';
import { explain, hasCode, RenrotError } from '../errors.js';
import { nameToBytes } from '../names/bytes.js';
import { printable, quoteName } from '../names/quoting.js';
import { workFolder } from '../pipeline/discover.js';
import type { Terminal } from './terminal.js';

/** With `-d`, a program that reads the list may work in either folder, and only an absolute path suits both. */
export const needsFullPaths = (folder: string, isForPeople: boolean): boolean =>
  !isForPeople && folder !== workFolder('.');

export function namer(folder: string, isForPeople: boolean): (path: string) => string {
  if (needsFullPaths(folder, isForPeople)) return (path) => path;
  const prefix = join(folder, sep);
  return (path) => (path.startsWith(prefix) ? path.slice(prefix.length).replace(/^-/, './-') : path);
}

/** In a pipe a value keeps its bytes, unless it would break its line. */
export function guardOf({ out }: Terminal, goesByLines = true): (value: string) => string {
  if (out.isTTY) return printable;
  return (value) => (goesByLines && /\p{Cc}/u.test(value) ? quoteName(value) : value);
}

/** Whether the reader is still there. One that goes away, as `head` does, is no fault. A full disk is one. */
export async function writeBytes({ out }: Terminal, bytes: Buffer): Promise<boolean> {
  const error = await new Promise((resolve) => out.write(bytes, resolve));
  if (error && !hasCode(error, 'EPIPE'))
    throw new RenrotError('io', `cannot write the list: ${explain(error).message}`);
  return !error;
}

export const writeRecords = (terminal: Terminal, records: readonly string[]): Promise<boolean> =>
  writeBytes(terminal, Buffer.concat(records.map(nameToBytes)));
