// Plans the way back from a run, from wherever each of its files is now.
import { basename, dirname } from 'node:path';
import { note, type Remark, RenrotError, warning } from '../errors.js';
import type { Version } from '../journal/format.js';
import type { Run } from '../journal/read.js';
import type { Finding, Place, Survey } from '../journal/survey.js';
import { fileDigest } from '../storage/fingerprint.js';
import { pointsTo, statIfPresent, TIME_STEP_MS } from '../storage/read.js';
import { planOf, stepAt } from './entries.js';
import { Folders } from './folders.js';
import { isMoved, type Plan, type Result, type Step } from './model.js';
import { failed } from './results.js';

function withoutBackup({ reversals }: Version, backup: string | undefined): Remark[] {
  const turn = reversals[0]?.turn;
  if (!turn) return [];
  const strip = turn.trimmed.width + turn.trimmed.height;
  return [
    ...(backup && statIfPresent(backup) ? [warning(`${basename(backup)} has changed since, and stays`)] : []),
    ...(strip > 0
      ? [warning(`the strip of ${strip} ${strip === 1 ? 'pixel' : 'pixels'} that its turn trimmed is gone`)]
      : []),
  ];
}

function stepBack({ index, entry }: Finding, place: Place, run: Run): Step {
  const version = run.rewritten.get(index);
  const { source, target, mtimeMs, backup, link, removeLink } = entry;
  const step: Step = {
    ...stepAt(index, place),
    target: source,
    removeLink: link && pointsTo(link, target) ? link : undefined,
    link: removeLink && (place.path === removeLink || !statIfPresent(removeLink)) ? removeLink : undefined,
    mtime: Math.abs(place.stats.mtimeMs - mtimeMs) > TIME_STEP_MS ? mtimeMs / 1000 : undefined,
  };
  if (version && run.standIns.has(index) && !place.isRewritten)
    step.remarks.push(
      warning('it keeps what this run wrote into it, since a later turn was undone without its backup'),
    );
  if (!place.isRewritten || !version) return step;
  const stats = backup ? statIfPresent(backup) : undefined;
  if (backup && stats?.isFile() && fileDigest(backup) === version.replaces) {
    return { ...step, mtime: mtimeMs / 1000, takeBackup: { path: backup, identity: stats } };
  }
  return { ...step, reverse: version, remarks: withoutBackup(version, backup) };
}

function lost({ entry: { source, target, backup }, error }: Finding): Result {
  if (error) return failed(target, error);
  const path = [target, source].find((one) => statIfPresent(one));
  const result = failed(
    path ?? target,
    new RenrotError('changed', path ? 'it has changed since the run' : 'it is no longer there'),
  );
  return backup && statIfPresent(backup)
    ? { ...result, remarks: [note(`its original is ${basename(backup)}`)] }
    : result;
}

/** The steps whose old name a stranger has taken, and those that wait for the names of these. */
function blockedSteps(steps: readonly Step[], leftovers: readonly string[]): Set<Step> {
  const folders = new Folders();
  const movers = steps.filter(isMoved);
  const freed = new Set([...movers.map(({ photo }) => photo.path), ...leftovers]);
  const present = new Map(
    [...new Set(movers.map(({ target }) => dirname(target)))].map((folder) => [folder, new Set(folders.names(folder))]),
  );
  const blocked = new Set(
    movers.filter(({ target }) => !freed.has(target) && present.get(dirname(target))?.has(basename(target))),
  );
  const byTarget = new Map(movers.map((step) => [step.target, step]));
  for (const { photo } of blocked) {
    const waiting = byTarget.get(photo.path);
    if (waiting) blocked.add(waiting);
  }
  return blocked;
}

export function planUndo(run: Run, { findings, leftovers }: Survey): Plan {
  const steps = findings.flatMap((finding) => (finding.place ? stepBack(finding, finding.place, run) : []));
  const blocked = blockedSteps(steps, leftovers);
  const inTheWay = ({ photo, target }: Step): Result =>
    failed(
      photo.path,
      new RenrotError('target-exists', `another file is called ${basename(target)} now. Move it away, and undo again`),
    );
  return planOf(
    steps.filter((step) => !blocked.has(step)),
    [...findings.filter(({ place }) => !place).map(lost), ...[...blocked].map(inTheWay)],
  );
}
