// Files that a command makes for the user, such as sheets, pages and exports. They are no photos, and have no journal.
import fs from 'node:fs';
import { dirname } from 'node:path';
import { RenrotError } from '../errors.js';
import { native } from '../names/bytes.js';
import { statIfPresent } from './read.js';
import { TemporaryFile, writeAll } from './temporary.js';

/** Tells by its content a file that the same command made before. Nothing else is ever replaced. */
export type Recogniser = (path: string) => boolean;

/** Whether the name is taken, by a file that may be replaced. Throws if it is taken by any other. */
export function checkOutput(path: string, isOurs: Recogniser): boolean {
  const stats = statIfPresent(path);
  if (stats && !(stats.isFile() && isOurs(path)))
    throw new RenrotError('target-exists', 'a file that renrot did not make has this name. Move it, or choose another');
  return stats !== undefined;
}

/** The file appears whole or not at all. */
export async function writeOutput(path: string, content: readonly Buffer[], isOurs: Recogniser): Promise<void> {
  fs.mkdirSync(native(dirname(path)), { recursive: true });
  const temporary = new TemporaryFile(path);
  try {
    writeAll(temporary.descriptor, content);
    await temporary.finishAsCopy(undefined, undefined, []);
    if (checkOutput(path, isOurs)) temporary.replace(path);
    else temporary.moveTo(path);
  } finally {
    temporary.dispose();
  }
}
