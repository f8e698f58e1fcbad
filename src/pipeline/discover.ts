// Finds the files that a command is about.
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { explain, hasCode, note, RenrotError } from '../errors.js';
import { sortByName } from '../names/bytes.js';
import { type FolderEntry, kindOf, listFolder, realPath, statIfPresent } from '../storage/read.js';
import type { Result } from './model.js';
import { failed, skipped } from './results.js';

export interface Selection {
  /** Files and folders, relative to `folder`. With none, `folder` itself. */
  paths: readonly string[];
  /** A real path. */
  folder: string;
  /** In lower case. They choose within folders; a file that is named is always taken. */
  extensions: readonly string[];
}

export interface Discovery {
  /** In name order, each once. */
  paths: string[];
  rejected: Result[];
}

const JPEG_EXTENSIONS = ['jpg', 'jpeg'];

/** Lists each folder once a run. */
export class Folders {
  private readonly listings = new Map<string, FolderEntry[]>();

  entries(folder: string): FolderEntry[] {
    const entries = this.listings.get(folder) ?? listFolder(folder);
    this.listings.set(folder, entries);
    return entries;
  }

  /** None for a folder that is yet to be made. */
  names(folder: string): string[] {
    try {
      return this.entries(folder).map(({ name }) => name);
    } catch (error) {
      if (hasCode(error, 'ENOENT')) return [];
      throw error;
    }
  }
}

export function workFolder(path: string): string {
  try {
    return realPath(`${path}${sep}.`);
  } catch (cause) {
    throw new RenrotError('usage', `cannot work in ${path}: ${explain(cause).message}`, { cause });
  }
}

/** Not `resolve`, which would take `link/..` for the link's own folder. */
export const within = (folder: string, path: string): string => (isAbsolute(path) ? path : `${folder}${sep}${path}`);

function chooser(extensions: readonly string[]): (name: string) => boolean {
  const wantsJpeg = extensions.length === 0 || extensions.includes('jpg');
  const endings = [...extensions, ...(wantsJpeg ? JPEG_EXTENSIONS : [])].map((extension) => `.${extension}`);
  // Hidden files, such as the `._IMG_1.jpg` that macOS leaves on cards, are no photos.
  return (name) => !name.startsWith('.') && endings.some((ending) => name.toLowerCase().endsWith(ending));
}

function leadsToFolder(path: string): boolean {
  try {
    return statIfPresent(`${path}${sep}.`) !== undefined;
  } catch {
    return false;
  }
}

export function discover({ paths, folder, extensions }: Selection, folders: Folders): Discovery {
  const isChosen = chooser(extensions);
  const found = new Map<string, FolderEntry['kind']>();
  const rejected: Result[] = [];

  for (const given of paths.length > 0 ? paths : ['.']) {
    const path = within(folder, given);
    try {
      const stats = given === '' ? undefined : statIfPresent(path);
      if (!stats) throw new RenrotError('io', 'no such file or folder');
      if (stats.isFile() || !leadsToFolder(path)) {
        const parent = realPath(dirname(path));
        // Collisions cannot be ruled out in a folder that cannot be listed.
        folders.entries(parent);
        found.set(join(parent, basename(path)), kindOf(stats));
        continue;
      }
      const real = realPath(path);
      for (const { name, kind } of folders.entries(real)) {
        if (kind !== 'folder' && isChosen(name)) found.set(join(real, name), kind);
      }
    } catch (error) {
      rejected.push(failed(join(path), error));
    }
  }

  const all = sortByName([...found.keys()], (path) => path);
  for (const path of all.filter((one) => found.get(one) !== 'file')) {
    rejected.push(
      skipped(path, note(found.get(path) === 'link' ? 'it is a symbolic link' : 'it is not a regular file')),
    );
  }
  return { paths: all.filter((path) => found.get(path) === 'file'), rejected };
}
