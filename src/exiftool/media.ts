// Tags for raw, HEIC and video files, which ExifTool writes from one file to another, however large.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { RenrotError } from '../errors.js';
import { native } from '../names/bytes.js';
import type { ExifToolBridge } from './bridge.js';
import { assignments, type ForeignTag, tidyComplaints } from './write.js';

/** A digest of the picture, video and sound data alone. Undefined for a format in which ExifTool finds none. */
export async function dataDigest(exiftool: ExifToolBridge, path: string): Promise<string | undefined> {
  const { output } = await exiftool.run([
    '-api',
    'LargeFileSupport',
    '-api',
    'ImageHashType=SHA256',
    '-s3',
    '-ImageDataHash',
    exiftool.reachable(path),
  ]);
  const digest = output.trim();
  return /^[\da-f]{64}$/.test(digest) && digest !== createHash('sha256').digest('hex') ? digest : undefined;
}

/** Writes a tagged copy of `source` as `output`, which must not exist. False if there was nothing to change. */
export async function tagMedia(
  exiftool: ExifToolBridge,
  source: string,
  output: string,
  tags: readonly ForeignTag[],
): Promise<boolean> {
  // ExifTool reads codes such as `%d` in the name of its output, and goes by the extension of its input.
  const [folder, input] = [exiftool.privatePath(''), exiftool.privatePath(extname(source).replace(/[^.\w]/g, ''))];
  fs.symlinkSync(native(dirname(output)), folder);
  fs.symlinkSync(native(source), input);
  const { complaints } = await exiftool.run([
    '-api',
    'LargeFileSupport',
    '-ec',
    ...tags.flatMap(assignments),
    '-o',
    join(folder, basename(output)),
    input,
  ]);
  const errors = complaints.filter((line) => line.startsWith('Error'));
  if (errors.length > 0)
    throw new RenrotError('exiftool', `ExifTool cannot tag it: ${tidyComplaints(errors, input)[0]}`);
  if (!fs.existsSync(native(output))) return false;
  const [before, after] = await Promise.all([source, output].map((path) => dataDigest(exiftool, path)));
  if (before !== after) throw new RenrotError('exiftool', 'ExifTool would not keep its picture data');
  return true;
}
