// Gives files new names, by operations that fail if the name is taken.
import fs from 'node:fs';
import { basename } from 'node:path';
import { hasCode, RenrotError } from '../errors.js';
import { native } from '../names/bytes.js';

/** What exFAT, SMB and FUSE answer to `link`, and Linux for a file that belongs to someone else. */
const NO_HARD_LINKS = ['EPERM', 'ENOTSUP', 'EOPNOTSUPP', 'ENOSYS', 'EMLINK', 'EINVAL', 'EACCES', 'EISDIR'];

export function targetExists(target: string): RenrotError {
  return new RenrotError(
    'target-exists',
    `${basename(target)} is in the way. Run the command again to get another name`,
  );
}

function exclusively(target: string, create: () => void): void {
  try {
    create();
  } catch (error) {
    throw hasCode(error, 'EEXIST') ? targetExists(target) : error;
  }
}

/** False if the file system has no hard links. */
export function linkIfPossible(source: string, target: string): boolean {
  try {
    exclusively(target, () => fs.linkSync(native(source), native(target)));
    return true;
  } catch (error) {
    if (hasCode(error, ...NO_HARD_LINKS)) return false;
    throw error;
  }
}

export function makeLink(pointsTo: string, link: string): void {
  exclusively(link, () => fs.symlinkSync(native(pointsTo), native(link)));
}

export function removeIfPresent(path: string): void {
  try {
    fs.unlinkSync(native(path));
  } catch (error) {
    if (!hasCode(error, 'ENOENT')) throw error;
  }
}

/** For cleaning up after a failure, whose own error matters more than this one. */
export function removeQuietly(path: string): void {
  try {
    fs.unlinkSync(native(path));
  } catch {}
}

/** `rename` would replace the target, and Node has no RENAME_NOREPLACE. */
export function moveFile(source: string, target: string): void {
  const isLinked = linkIfPossible(source, target);
  // Without links, an empty file of our own reserves the name.
  if (!isLinked) exclusively(target, () => fs.closeSync(fs.openSync(native(target), 'wx')));
  try {
    if (isLinked) fs.unlinkSync(native(source));
    else fs.renameSync(native(source), native(target));
  } catch (error) {
    // A network file system may report a failure for what it did. The target is then the only copy.
    if (!fs.existsSync(native(source))) {
      if (isLinked || fs.statSync(native(target)).size > 0) return;
    }
    removeQuietly(target);
    throw error;
  }
}

/** Makes the folder's new names last through a power cut, where the system can. */
export function flushFolder(folder: string): void {
  try {
    const descriptor = fs.openSync(native(folder), 'r');
    try {
      fs.fsyncSync(descriptor);
    } finally {
      fs.closeSync(descriptor);
    }
  } catch {}
}
