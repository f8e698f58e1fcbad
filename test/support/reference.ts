// The real samples and the tools that we compare with. Once switched on, a missing one fails the tests.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const usesReference = process.env.RENROT_REFERENCE === '1';
export const SAMPLES = process.env.RENROT_SAMPLES ?? fileURLToPath(new URL('../../../shared/samples', import.meta.url));

export const JPEGTRAN_FLAGS = {
  2: ['-flip', 'horizontal'],
  3: ['-rotate', '180'],
  4: ['-flip', 'vertical'],
  5: ['-transpose'],
  6: ['-rotate', '90'],
  7: ['-transverse'],
  8: ['-rotate', '270'],
};

/** Paths relative to SAMPLES. */
export function sampleJpegs() {
  if (!usesReference) return [];
  return readdirSync(SAMPLES, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.jpg'))
    .sort();
}

export const sample = (name) => join(SAMPLES, name);

export function tool(command, args, input = undefined) {
  // Only the status counts: libjpeg stops reading at the end of the picture, which breaks the pipe.
  const { status, stdout, stderr, error } = spawnSync(command, args, { input, maxBuffer: 1 << 30, timeout: 100_000 });
  if (status !== 0) throw new Error(`${command} failed: ${stderr ?? ''}`, { cause: error });
  return stdout;
}

const VENDORED = fileURLToPath(new URL('../../node_modules/exiftool-vendored.pl/bin/exiftool', import.meta.url));

/** The one that we ship, which is newer than Debian's. */
export const vendoredExiftool = (...args) => tool('perl', [VENDORED, ...args]);

/** For each file, every tag by group and name, with binary values in full. */
export function exiftoolTags(paths, ...flags) {
  return JSON.parse(tool('exiftool', ['-j', '-a', '-u', '-G1:4', '-b', '--System:all', ...flags, ...paths]).toString());
}
