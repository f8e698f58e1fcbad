// Finds the files that a command is about.
import { basename, dirname, join, sep } from 'node:path';
import type { Settings } from '../config/options.js';
import { blaming, note, RenrotError } from '../errors.js';
import { sortByName } from '../names/bytes.js';
import { type FolderEntry, kindOf, realPath, statIfPresent } from '../storage/read.js';
import { readFileList } from './file-list.js';
import { type Folders, resolvedPath, within } from './folders.js';
import type { Result } from './model.js';
import { failed, skipped } from './results.js';

export interface Selection {
  /** Files and folders, relative to `folder`. With none, `folder` itself. */
  paths: readonly string[];
  /** A real path. */
  folder: string;
  settings: Pick<Settings, 'extension' | 'exclude' | 'recursive' | 'sub-fileset'>;
}

export interface Discovery {
  /** In name order, each once. */
  paths: string[];
  rejected: Result[];
}

const JPEG_EXTENSIONS = ['jpg', 'jpeg'];
/** Thumbnails and waste baskets of network drives and of Windows. */
const SYSTEM_FOLDERS = /^(@eaDir|@Recycle|#recycle|#snapshot|\$RECYCLE\.BIN|System Volume Information|lost\+found)$/i;

export function workFolder(path: string): string {
  return blaming(`cannot work in ${path}`, () => realPath(`${path}${sep}.`));
}

/** Extensions choose within folders; a file that is named is always taken. */
function chooser(extensions: readonly string[]): (name: string) => boolean {
  const wantsJpeg = extensions.length === 0 || extensions.includes('jpg');
  const endings = [...extensions, ...(wantsJpeg ? JPEG_EXTENSIONS : [])].map((extension) => `.${extension}`);
  return (name) => endings.some((ending) => name.toLowerCase().endsWith(ending));
}

/** A bare name excludes wherever it is found, and a path only there. */
function excluder({ folder, settings }: Selection): (path: string) => boolean {
  const names = new Set(settings.exclude.map(({ value }) => value));
  const paths = new Set([...names].map((name) => resolvedPath(within(folder, name))));
  return (path) => names.size > 0 && (paths.has(path) || names.has(basename(path)));
}

function exists(path: string): boolean {
  try {
    return statIfPresent(path) !== undefined;
  } catch {
    return false;
  }
}

function startingPoints({ paths, folder, settings }: Selection): readonly string[] {
  const list = settings['sub-fileset'];
  if (!list) return paths.length > 0 ? paths : ['.'];
  const path = list === '-' || !exists(within(folder, list)) ? list : within(folder, list);
  return blaming(`cannot read the file list ${list}`, () => readFileList(path, (name) => exists(within(folder, name))));
}

/** `isOutput` tells the folders that this command sorts into, which a recursive search leaves alone. */
export function discover(selection: Selection, folders: Folders, isOutput: (folder: string) => boolean): Discovery {
  const isChosen = chooser(selection.settings.extension);
  const isExcluded = excluder(selection);
  const found = new Map<string, FolderEntry['kind']>();
  const rejected: Result[] = [];

  const guarded = (path: string, work: () => void): void => {
    try {
      work();
    } catch (error) {
      rejected.push(failed(join(path), error));
    }
  };
  const search = (folder: string): void => {
    // Hidden files, such as the `._IMG_1.jpg` that macOS leaves on cards, are no photos.
    for (const { name, kind } of folders.entries(folder).filter((entry) => !entry.name.startsWith('.'))) {
      const path = join(folder, name);
      if (kind !== 'folder') {
        if (isChosen(name)) found.set(path, kind);
      } else if (selection.settings.recursive && !SYSTEM_FOLDERS.test(name) && !isOutput(path) && !isExcluded(path)) {
        guarded(path, () => search(path));
      }
    }
  };
  const take = (path: string, given: string): void => {
    const stats = given === '' ? undefined : statIfPresent(path);
    if (!stats) throw new RenrotError('io', 'no such file or folder');
    if (!stats.isFile() && exists(`${path}${sep}.`)) {
      if (!isExcluded(realPath(path))) search(realPath(path));
      return;
    }
    const parent = realPath(dirname(path));
    // Collisions cannot be ruled out in a folder that cannot be listed.
    folders.entries(parent);
    found.set(join(parent, basename(path)), kindOf(stats));
  };
  for (const given of startingPoints(selection)) {
    const path = within(selection.folder, given);
    guarded(path, () => take(path, given));
  }

  const all = sortByName(
    [...found.keys()].filter((path) => !isExcluded(path)),
    (path) => path,
  );
  for (const path of all.filter((one) => found.get(one) !== 'file')) {
    rejected.push(
      skipped(path, note(found.get(path) === 'link' ? 'it is a symbolic link' : 'it is not a regular file')),
    );
  }
  return { paths: all.filter((path) => found.get(path) === 'file'), rejected };
}
