// From settings to a plan: discover, read, run the stages, settle the names. Nothing is changed here.
import { basename, dirname, join } from 'node:path';
import type { Settings } from '../config/options.js';
import { note, type Remark, warning } from '../errors.js';
import type { ExifToolBridge } from '../exiftool/bridge.js';
import { ORIENTATION_OF_ANGLE } from '../lossless/orientation.js';
import { spellTag, type TagName } from '../metadata/tags/tag.js';
import { fitName, splitName } from '../names/parts.js';
import { tagsOf } from '../template/parse.js';
import { usesCode } from '../template/render.js';
import { numberedPlans } from './counters.js';
import { discover, type Selection } from './discover.js';
import { Folders } from './folders.js';
import { isMoved, needsRewrite, type Photo, type Plan, type Stage } from './model.js';
import { settleNames, TakenNames } from './names.js';
import { sequenceFiles } from './order.js';
import type { Watcher } from './pacer.js';
import { readAll } from './read-all.js';
import { notRewritten, skipped } from './results.js';
import { Aggregation } from './stages/aggregate.js';
import { mtimeStage } from './stages/mtime.js';
import { nameStage, withoutOwnDate } from './stages/name.js';
import { originalNameStage } from './stages/original-name.js';
import { rotateStage } from './stages/rotate.js';
import { tagsStage } from './stages/tags.js';
import { thumbnailStage } from './stages/thumbnail.js';
import { gatherTagRequests, type TagRequests } from './tag-requests.js';

export interface Job extends Selection {
  settings: Settings;
  exiftool: ExifToolBridge;
}

/** A file that we do not fully understand may get a name and a time, and keeps its bytes. */
const spareDamagedFiles: Stage = (files) => {
  for (const file of files) {
    if (!file.photo.fault || !needsRewrite(file)) continue;
    file.remarks.push(notRewritten(file, file.photo.fault));
    Object.assign(file, { edits: {}, foreignTags: undefined, newThumbnail: undefined });
  }
};

function loadStages(settings: Settings, folders: Folders, aggregation: Aggregation, tags: TagRequests): Stage[] {
  const { renrot } = settings;
  // In renrot 1.2.0 the first name is one of the tags. `--only-new` cannot do without it.
  const keepsFirstName = settings['original-name'] && (settings.tags || settings['only-new']);
  const stages: (Stage | false)[] = [
    renrot && nameStage({ ...settings, 'original-name': keepsFirstName }, folders),
    renrot && settings.rotate && rotateStage(settings),
    settings['generate-thumb'] && thumbnailStage(settings['generate-thumb-size']),
    tagsStage(tags),
    renrot && settings.mtime && mtimeStage,
    aggregation.moveStage,
    (files) => settleNames(files, (folder) => folders.names(folder)),
    aggregation.linkStage,
    renrot && keepsFirstName && originalNameStage(settings['only-new']),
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

function templateTags(settings: Settings): TagName[] {
  return [
    ...(settings.renrot && settings.rename ? tagsOf(settings['name-template']) : []),
    ...(settings['aggr-mode'] === 'template' ? tagsOf(settings['aggr-template']) : []),
  ];
}

function noticesFor(settings: Settings, photos: readonly Photo[]): Remark[] {
  const absent = templateTags(settings)
    .map(spellTag)
    .filter((name) => photos.length > 0 && photos.every(({ tags }) => tags[name] === undefined));
  return [
    ...(absent.length > 0 ? [note(`no file has the tag ${[...new Set(absent)].join(' or ')}`)] : []),
    ...(settings['contact-sheet'] ? [warning('this version makes no contact sheets')] : []),
  ];
}

export async function makePlan(job: Job, watcher: Watcher = {}): Promise<Plan> {
  const { settings, folder, exiftool } = job;
  const folders = new Folders();
  const aggregation = new Aggregation(settings, folder, folders);
  const tags = await gatherTagRequests(settings, folder, exiftool);

  const found = discover(job, folders, (path) => aggregation.isOutput(path));
  const angle = settings['rotate-angle'];
  const needs = { tags: templateTags(settings), tagEdits: tags.own, turn: angle && ORIENTATION_OF_ANGLE[angle] };
  const batch = await readAll(found.paths, needs, exiftool, watcher);
  const isDone = ({ originalName }: Photo): boolean => settings['only-new'] && originalName !== undefined;
  const photos = batch.photos.filter((photo) => !isDone(photo)).map((photo) => withoutOwnDate(photo, settings));

  const files = numberedPlans(photos, settings);
  for (const stage of loadStages(settings, folders, aggregation, tags)) stage(files);

  const taken = new TakenNames((path) => folders.names(path));
  for (const file of files.filter(isMoved)) taken.claim(file.target);
  for (const file of files) {
    if (settings.backup && file.edits.turn) file.backup = claimBackupName(file.photo.path, taken);
  }
  return {
    files,
    sequences: sequenceFiles(files, taken),
    rejected: [...batch.photos.filter(isDone).map(({ path }) => skipped(path)), ...found.rejected, ...batch.rejected],
    isRelative:
      (angle ?? settings['rotate-thumb']) !== undefined ||
      [settings['name-template'], settings['aggr-template']].flat().some((part) => usesCode([part], 'ckn')),
    notices: [...tags.notices, ...batch.notices, ...noticesFor(settings, photos)],
  };
}
