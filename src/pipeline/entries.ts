// Turns a plan into a journal's entries, and the entries of an unfinished run into a plan.
import { dirname } from 'node:path';
import { hasCode, warning } from '../errors.js';
import type { ForeignTag } from '../exiftool/write.js';
import type { Entry, StoredPlan } from '../journal/format.js';
import type { Run } from '../journal/read.js';
import { type Finding, type Place, type Survey, showsTime } from '../journal/survey.js';
import type { TagEdit } from '../metadata/tags/assign.js';
import { headDigest } from '../storage/fingerprint.js';
import {
  changedDuringRun,
  identityOf,
  pointsTo,
  settableMtimeMs,
  statIfPresent,
  TIME_STEP_MS,
} from '../storage/read.js';
import { Folders } from './folders.js';
import { hasWork, isMoved, type Plan, type Result, type Step } from './model.js';
import { TakenNames } from './names.js';
import { sequenceFiles } from './order.js';
import { failed, skipped } from './results.js';

/** A file that undo could not recognise is not touched. */
function markOf(step: Step): Pick<Entry, 'size' | 'mtimeMs' | 'head'> {
  const { path, identity } = step.photo;
  try {
    const mtimeMs = settableMtimeMs(path);
    return {
      size: identity.size,
      mtimeMs: Math.abs(mtimeMs - identity.mtimeMs) < TIME_STEP_MS ? mtimeMs : identity.mtimeMs,
      head: headDigest(path),
    };
  } catch (error) {
    step.error = hasCode(error, 'ENOENT') ? changedDuringRun() : error;
    return { ...identity, head: '' };
  }
}

/** Gives each step its entry's number. */
export function toEntries({ files, sequences, isRelative }: Plan): StoredPlan {
  const table = new Map<string, number>();
  const placeOf = (tag: TagEdit | ForeignTag): number => {
    const text = JSON.stringify(tag);
    return table.get(text) ?? table.set(text, table.size).size - 1;
  };
  const entries = sequences.flat().map((step, index): Entry => {
    const {
      photo,
      target,
      mtime,
      edits,
      foreignTags,
      newThumbnail,
      renameNeedsOriginalName,
      backup,
      link,
      removeLink,
    } = step;
    step.entry = index;
    return {
      source: photo.path,
      ...markOf(step),
      edits: Object.keys(edits).length > 0 ? { ...edits, tags: edits.tags?.map(placeOf) } : undefined,
      foreignTags: foreignTags?.map(placeOf),
      ...{ target, mtime, newThumbnail, renameNeedsOriginalName, backup, link, removeLink },
    };
  });
  const unchanged = isRelative ? files.filter((file) => !hasWork(file)).map(({ photo }) => photo.path) : [];
  return { entries, tags: [...table.keys()].map((text) => JSON.parse(text)), unchanged };
}

/** The step that changes nothing about a file that was found. */
export const stepAt = (index: number, { path, stats }: Place): Step => ({
  entry: index,
  photo: { path, identity: identityOf(stats) },
  target: path,
  edits: {},
  remarks: [],
});

/** A plan of steps that come from a journal. */
export function planOf(files: Step[], rejected: Result[]): Plan {
  const folders = new Folders();
  const taken = new TakenNames((folder) => folders.names(folder));
  for (const file of files.filter(isMoved)) taken.claim(file.target);
  return { files, sequences: sequenceFiles(files, taken), rejected, notices: [] };
}

function restOf({ index, entry }: Finding, place: Place, { tags }: StoredPlan): Step {
  const { source, target, mtime, link, removeLink, edits, foreignTags, newThumbnail, backup, renameNeedsOriginalName } =
    entry;
  const isPending = place.path === source && !place.isRewritten;
  // Its rewrite was refused, so it was to keep its name.
  const staysUnrenamed = renameNeedsOriginalName && !place.isRewritten && dirname(place.path) !== dirname(source);
  const step: Step = {
    ...stepAt(index, place),
    target: staysUnrenamed ? place.path : target,
    mtime: mtime === undefined || place.stats.mtimeMs === 1000 * mtime ? undefined : mtime,
    link: link && !pointsTo(link, target) ? link : undefined,
    removeLink: removeLink && pointsTo(removeLink, source) ? removeLink : undefined,
    isBegun: !isPending || !showsTime(place.stats, entry.mtimeMs) || removeLink !== undefined || link !== undefined,
  };
  if (!isPending) return step;
  const ownTags = edits?.tags && { tags: edits.tags.map((at) => tags[at] as TagEdit) };
  return {
    ...step,
    ...{ newThumbnail, backup, renameNeedsOriginalName },
    edits: { ...(edits as Step['edits']), ...ownTags },
    foreignTags: foreignTags?.map((at) => tags[at] as ForeignTag),
  };
}

/** What is left to do of a run. */
export function planRest({ plan, untouched, end }: Run, { findings }: Survey): Plan {
  const sources = new Set(plan.entries.map(({ source }) => source));
  // A file that the run never reached is planned anew, if it or its new name is no longer as it was.
  const isStale = ({ index, entry: { target, removeLink }, place }: Finding): boolean =>
    untouched.has(index) &&
    (!place || (!sources.has(target) && target !== removeLink && statIfPresent(target) !== undefined));
  const due = findings.filter((finding) => !isStale(finding));
  const lost = ({ entry, error }: Finding): Result =>
    error ? failed(entry.source, error) : skipped(entry.source, warning('it has changed or moved since the run began'));
  const steps = due.flatMap((finding) => (finding.place ? restOf(finding, finding.place, plan) : []));
  return { ...planOf(steps, due.filter(({ place }) => !place).map(lost)), isRelative: end?.state === 'partly done' };
}
