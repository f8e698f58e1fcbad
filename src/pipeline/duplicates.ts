// Finds the files that hold the same picture, without comparing each with every other.
import { basename } from 'node:path';
import type { ExifToolBridge } from '../exiftool/bridge.js';
import type { Photo, Result } from './model.js';
import { Pacer, type Watcher } from './pacer.js';
import { failed } from './results.js';
import { PictureComparer } from './same-picture.js';

/** A photo is filed under some keys, and compared with those that are filed under the ones that it seeks. */
function keysOf(photo: Photo): { filed: string[]; sought: string[] } {
  const { kind, path, identity, dataAt = 0, grid, statedTime, originalName, orientation } = photo;
  const size = grid instanceof Error ? '' : `${grid.width}x${grid.height}`;
  // Tags leave a JPEG file's data as it is, and a turn leaves its date and its first name.
  const shared = [`data ${identity.size - dataAt} ${size}`, `name ${statedTime} ${originalName ?? basename(path)}`];
  if (kind !== 'jpeg') {
    const keys = statedTime ? [...shared, `${kind} ${statedTime}`] : shared;
    return { filed: keys, sought: keys };
  }
  // Trying turns is slow, so the shots of a burst, which all stand the same way, are not tried on each other.
  const stances = ['to turn', 'wide', 'tall'];
  const stance = orientation !== 1 ? 'to turn' : !(grid instanceof Error) && grid.width < grid.height ? 'tall' : 'wide';
  const others = stances.filter((other) => other !== stance && (statedTime || [stance, other].includes('to turn')));
  return {
    filed: [...shared, `${stance} ${statedTime}`],
    sought: [...shared, ...others.map((other) => `${other} ${statedTime}`)],
  };
}

/** For each later copy of a picture, the first photo that holds it. */
export async function findDuplicates(
  photos: readonly Photo[],
  exiftool: ExifToolBridge,
  watcher: Watcher,
): Promise<{ firstOf: Map<Photo, Photo>; rejected: Result[] }> {
  const [comparer, pacer] = [new PictureComparer(exiftool), new Pacer()];
  const firsts = new Map<string, Photo[]>();
  const firstOf = new Map<Photo, Photo>();
  const rejected: Result[] = [];
  const place = async (photo: Photo): Promise<void> => {
    const { filed, sought } = keysOf(photo);
    for (const first of new Set(sought.flatMap((key) => firsts.get(key) ?? []))) {
      if (await comparer.areAlike(photo, first)) {
        firstOf.set(photo, first);
        return;
      }
    }
    for (const key of filed) if (!firsts.get(key)?.push(photo)) firsts.set(key, [photo]);
  };
  for (const [index, photo] of photos.entries()) {
    if (pacer.isDue()) await pacer.pause();
    watcher.signal?.throwIfAborted();
    await place(photo).catch((error) => rejected.push(failed(photo.path, error)));
    watcher.onProgress?.(index + 1, photos.length);
  }
  return { firstOf, rejected };
}
