// From settings to a plan: discover, read, run the stages, settle the names. Nothing is changed here.
import { basename, dirname, join } from 'node:path';
import type { Settings } from '../config/options.js';
import { warning } from '../errors.js';
import { fitName, splitName } from '../names/parts.js';
import { discover, Folders, type Selection } from './discover.js';
import { type FilePlan, isMoved, needsRewrite, type Photo, type Plan, type Stage } from './model.js';
import { type Listing, settleNames, TakenNames } from './names.js';
import { sequenceFiles } from './order.js';
import { Pacer, type Watcher } from './pacer.js';
import { readPhoto } from './read.js';
import { failed } from './results.js';
import { mtimeStage } from './stages/mtime.js';
import { nameStage } from './stages/name.js';
import { originalNameStage } from './stages/original-name.js';
import { rotateStage } from './stages/rotate.js';

/** A file that we do not fully understand may get a name and a time, and keeps its bytes. */
const spareDamagedFiles: Stage = (files) => {
  for (const file of files) {
    if (!file.photo.fault || !needsRewrite(file)) continue;
    file.remarks.push(warning(notRewritten(file, file.photo.fault)));
    file.edits = {};
  }
};

export function notRewritten({ edits }: FilePlan, cause: Error): string {
  return `${edits.turn ? 'not turned' : 'not rewritten'}: ${cause.message}`;
}

function loadStages(settings: Settings, listing: Listing): Stage[] {
  const stages: (Stage | false)[] = [
    settings.rename && nameStage(settings['name-template'], settings['original-name']),
    settings.rotate && rotateStage(settings['rotate-angle'], settings.trim),
    settings.mtime && mtimeStage,
    (files) => settleNames(files, listing),
    settings['original-name'] && originalNameStage,
    spareDamagedFiles,
  ];
  return stages.filter((stage) => stage !== false);
}

/** An older backup is never replaced: the next is `NAME.2.EXT_orig`. */
function claimBackupName(path: string, taken: TakenNames): string {
  const { stem, extension } = splitName(basename(path));
  const plain = join(dirname(path), fitName(stem, `${extension}_orig`));
  return taken.claim(plain) ? plain : taken.claimNumbered(plain, 2)[0];
}

export function planPhotos(photos: readonly Photo[], settings: Settings, listing: Listing): Omit<Plan, 'rejected'> {
  const width = String(photos.length).length;
  const files = photos.map((photo, index): FilePlan => {
    return { photo, counter: String(index + 1).padStart(width, '0'), target: photo.path, edits: {}, remarks: [] };
  });
  for (const stage of loadStages(settings, listing)) stage(files);

  const taken = new TakenNames(listing);
  for (const file of files.filter(isMoved)) taken.claim(file.target);
  for (const file of files) {
    if (settings.backup && file.edits.turn) file.backup = claimBackupName(file.photo.path, taken);
  }
  return { files, sequences: sequenceFiles(files, taken) };
}

export async function makePlan(selection: Selection, settings: Settings, watcher: Watcher = {}): Promise<Plan> {
  const folders = new Folders();
  const { paths, rejected } = discover(selection, folders);
  const pacer = new Pacer();
  const photos: Photo[] = [];
  for (const [index, path] of paths.entries()) {
    if (pacer.isDue()) await pacer.pause();
    watcher.signal?.throwIfAborted();
    try {
      photos.push(readPhoto(path));
    } catch (error) {
      rejected.push(failed(path, error));
    }
    watcher.onProgress?.(index + 1, paths.length);
  }
  return { ...planPhotos(photos, settings, (folder) => folders.names(folder)), rejected };
}
