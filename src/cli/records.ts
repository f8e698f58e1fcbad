// Results on standard output, for people or for the next program.
import { join, sep } from 'node:path';
import { explain, hasCode, RenrotError } from '../errors.js';
import { nameToBytes } from '../names/bytes.js';
import { workFolder } from '../pipeline/discover.js';
import type { Terminal } from './terminal.js';

/** With `-d`, a program that reads the list may work in either folder, and only an absolute path suits both. */
export function namer(folder: string, isForPeople: boolean): (path: string) => string {
  if (!isForPeople && folder !== workFolder('.')) return (path) => path;
  const prefix = join(folder, sep);
  return (path) => (path.startsWith(prefix) ? path.slice(prefix.length).replace(/^-/, './-') : path);
}

/** Whether the reader is still there. One that goes away, as `head` does, is no fault. A full disk is one. */
export async function writeRecords({ out }: Terminal, records: readonly string[]): Promise<boolean> {
  const bytes = Buffer.concat(records.map(nameToBytes));
  const error = await new Promise((resolve) => out.write(bytes, resolve));
  if (error && !hasCode(error, 'EPIPE'))
    throw new RenrotError('io', `cannot write the list: ${explain(error).message}`);
  return !error;
}
