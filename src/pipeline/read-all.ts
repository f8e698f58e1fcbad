// Reads a batch: JPEG headers ourselves, then other formats and the long tail of tags through ExifTool.
import { basename } from 'node:path';
import { explain, type Remark, RenrotError, warning } from '../errors.js';
import type { ExifToolBridge } from '../exiftool/bridge.js';
import { readWithExifTool, type TagValues } from '../exiftool/read.js';
import { isOrientation } from '../lossless/orientation.js';
import { DATE_FORMAT, isOwnTag } from '../metadata/tags/lookup.js';
import { spellTag, type TagName } from '../metadata/tags/tag.js';
import type { Identity } from '../storage/read.js';
import { BEST_SOURCE, captureTime } from '../time/capture.js';
import type { Photo, Result } from './model.js';
import { Pacer, type Watcher } from './pacer.js';
import { type Needs, readJpegPhoto } from './read.js';
import { failed } from './results.js';

export interface Batch {
  /** In the order of the paths. */
  photos: Photo[];
  rejected: Result[];
  notices: Remark[];
}

const FACTS = [
  'MIMEType',
  'DateTimeOriginal',
  'OffsetTimeOriginal',
  'SubSecTimeOriginal',
  'CreateDate',
  'ModifyDate',
  'Orientation#',
  'RenRotFileNameOriginal',
].map((name) => ({ name }));

function otherPhoto(path: string, identity: Identity, facts: TagValues): Photo {
  if (!/^(image|video)\//.test(facts.MIMEType ?? ''))
    throw new RenrotError('not-an-image', 'it is not a picture or a video');
  const embedded = [
    {
      source: BEST_SOURCE,
      text: facts.DateTimeOriginal,
      offset: facts.OffsetTimeOriginal,
      fraction: facts.SubSecTimeOriginal,
    },
    { source: 'CreateDate', text: facts.CreateDate },
    { source: 'ModifyDate', text: facts.ModifyDate },
  ];
  const originalName = facts.RenRotFileNameOriginal;
  const orientation = Number(facts['Orientation#']);
  const timeRemarks: Remark[] = [];
  return {
    path,
    identity,
    isJpeg: false,
    time: captureTime({ embedded, originalName, name: basename(path), mtimeMs: identity.mtimeMs }, timeRemarks),
    timeRemarks,
    originalName,
    orientation: isOrientation(orientation) ? orientation : 1,
    tags: {},
    tagEdits: [],
    grid: new RenrotError('unsupported', 'it is not a JPEG file'),
    hasThumbnail: false,
  };
}

async function readOthers(
  others: Map<string, Identity>,
  exiftool: ExifToolBridge,
  rejected: Result[],
): Promise<Photo[]> {
  const facts = await readWithExifTool(exiftool, [...others.keys()], FACTS).catch(explain);
  return [...others].flatMap(([path, identity]) => {
    try {
      if (facts instanceof Error) throw new RenrotError('exiftool', `it is not a JPEG file, and ${facts.message}`);
      return [otherPhoto(path, identity, facts.get(path) ?? {})];
    } catch (error) {
      rejected.push(failed(path, error));
      return [];
    }
  });
}

/** Without ExifTool, a standard tag keeps the value that we read, and any other stops the run. */
async function completeTags(open: Map<Photo, readonly TagName[]>, exiftool: ExifToolBridge): Promise<Remark[]> {
  const tags = [...new Set([...open.values()].flat())];
  const values = await readWithExifTool(
    exiftool,
    [...open.keys()].map(({ path }) => path),
    tags,
    ['-dateFormat', DATE_FORMAT],
  ).catch(explain);
  if (values instanceof Error) {
    const foreign = tags.find((tag) => !isOwnTag(tag));
    if (foreign) throw new RenrotError('usage', `#${spellTag(foreign)}# cannot be read. ${values.message}`);
    return [warning(`maker notes were not asked for ${tags.map(spellTag).join(', ')}. ${values.message}`)];
  }
  for (const [photo, own] of open) {
    for (const name of own.map(spellTag)) photo.tags[name] = values.get(photo.path)?.[name];
  }
  return [];
}

export async function readAll(
  paths: readonly string[],
  needs: Needs,
  exiftool: ExifToolBridge,
  watcher: Watcher,
): Promise<Batch> {
  const pacer = new Pacer();
  const photos = new Map<string, Photo>();
  const others = new Map<string, Identity>();
  const open = new Map<Photo, readonly TagName[]>();
  const rejected: Result[] = [];
  for (const [index, path] of paths.entries()) {
    if (pacer.isDue()) await pacer.pause();
    watcher.signal?.throwIfAborted();
    try {
      const { identity, photo, openTags } = readJpegPhoto(path, needs);
      if (photo) photos.set(path, photo);
      else if (/\.jpe?g$/i.test(path)) throw new RenrotError('not-an-image', 'it is not a JPEG picture');
      else others.set(path, identity);
      if (photo && openTags.length > 0) open.set(photo, openTags);
    } catch (error) {
      rejected.push(failed(path, error));
    }
    watcher.onProgress?.(index + 1, paths.length);
  }
  for (const photo of await readOthers(others, exiftool, rejected)) {
    photos.set(photo.path, photo);
    if (needs.tags.length > 0) open.set(photo, needs.tags);
  }
  const notices = await completeTags(open, exiftool).finally(() => watcher.signal?.throwIfAborted());
  return { photos: paths.flatMap((path) => photos.get(path) ?? []), rejected, notices };
}
