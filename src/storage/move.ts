// Gives files new names, by operations that fail if the name is taken.
import fs from 'node:fs';
import { basename } from 'node:path';
import { hasCode, RenrotError } from '../errors.js';
import { native } from '../names/bytes.js';
import { statIfPresent } from './read.js';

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

function isSameFile(one: string, other: string): boolean {
  const [a, b] = [statIfPresent(one), statIfPresent(other)];
  return a !== undefined && a.nlink > 1 && a.ino === b?.ino && a.dev === b.dev;
}

/** False if the file system has no hard links. */
export function linkIfPossible(source: string, target: string): boolean {
  try {
    exclusively(target, () => fs.linkSync(native(source), native(target)));
    return true;
  } catch (error) {
    if (hasCode(error, ...NO_HARD_LINKS)) return false;
    // NFS may make the link and still report a failure (link(2), under BUGS).
    if (!hasCode(error, 'target-exists') && isSameFile(source, target)) return true;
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

/** For cleaning up after a failure, whose own error matters more than this one. The fault may pass, so it tries twice. */
export function removeQuietly(path: string, tries = 2): void {
  try {
    removeIfPresent(path);
  } catch {
    if (tries > 1) removeQuietly(path, tries - 1);
  }
}

/** Without links, an empty file of our own holds the name. */
function reserve(target: string): void {
  try {
    exclusively(target, () => fs.closeSync(fs.openSync(native(target), 'wx')));
  } catch (error) {
    if (!hasCode(error, 'target-exists') && statIfPresent(target)?.size === 0) removeQuietly(target);
    throw error;
  }
}

/** `rename` would replace the target, and Node has no RENAME_NOREPLACE. */
export function moveFile(source: string, target: string): void {
  const isLinked = linkIfPossible(source, target);
  if (!isLinked) reserve(target);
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
