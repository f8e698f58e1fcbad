import { basename, dirname, join, sep } from 'node:path';
import type { Settings } from '../../config/options.js';
import { fitName, splitName } from '../../names/parts.js';
import type { Subject } from '../../template/codes.js';
import { couldHaveMade, renderFolders, renderStem, usesCode, withSafeEnd } from '../../template/render.js';
import { dayOf, timeOfFile } from '../../time/capture.js';
import type { Folders } from '../folders.js';
import type { FilePlan, Photo, Stage } from '../model.js';

type Naming = Pick<
  Settings,
  'name-template' | 'original-name' | 'lowercase-extension' | 'rename' | 'day-starts' | 'timezone'
>;

export function subjectOf({
  photo,
  target,
  counter,
  dayCounter,
}: Pick<FilePlan, 'photo' | 'target' | 'counter' | 'dayCounter'>): Subject {
  const { time, orientation, tags, originalName = basename(photo.path) } = photo;
  return { time, name: basename(target), originalName, counter, dayCounter, orientation, tags };
}

export function folderSubject(subject: Subject, settings: Pick<Settings, 'day-starts'>): Subject {
  const { year, month, day } = dayOf(subject.time, settings['day-starts']);
  return { ...subject, time: { ...subject.time, year, month, day } };
}

/** A name that this template made from the mtime holds no news, and might be misread: `%y%m%d%H` looks like a year. */
export function withoutOwnDate(photo: Photo, { 'name-template': template, timezone }: Naming): Photo {
  if (photo.time.source !== 'file name' || !usesCode(template, 'Yymd')) return photo;
  const byMtime = { ...photo, time: { ...timeOfFile(photo.identity.mtimeMs, timezone), isUndated: true } };
  const subject = subjectOf({ photo: byMtime, target: photo.path, counter: '', dayCounter: '' });
  return couldHaveMade(template, subject, splitName(subject.name).stem, 'oOCnck') ? byMtime : photo;
}

function wantedPath(file: FilePlan, settings: Naming, folders: Folders): string {
  const { originalName, fault, kind } = file.photo;
  const path = file.target;
  const template = settings['name-template'];
  const subject = subjectOf(file);
  const { stem, extension } = splitName(subject.name);
  const isMadeAlready = !originalName && usesCode(template, 'oOC') && couldHaveMade(template, subject, stem, 'oOC');
  const storesName = settings['original-name'] && kind === 'jpeg' && !fault;
  if (isMadeAlready && storesName) file.renameNeedsOriginalName = true;
  const newStem = isMadeAlready && !storesName ? stem : renderStem(template, subject);

  const below = renderFolders(template.slice(0, -1), folderSubject(subject, settings))
    .map((name) => sep + name)
    .join('');
  // A file that an earlier run put in these folders is not moved deeper.
  const folder = dirname(path).endsWith(below) ? dirname(path) : folders.resolve(join(dirname(path), below));
  return join(folder, withSafeEnd(fitName(newStem, extension)));
}

/** Gives each file the name it wants. Collisions are settled later. */
export function nameStage(settings: Naming, folders: Folders): Stage {
  return (files) => {
    for (const file of files) {
      if (settings.rename) file.target = wantedPath(file, settings, folders);
      if (settings['lowercase-extension']) {
        const { stem, extension } = splitName(basename(file.target));
        file.target = join(dirname(file.target), stem + extension.toLowerCase());
      }
    }
  };
}
