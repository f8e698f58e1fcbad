// Carries out the plan of one file. Between any two steps, the photo is whole under its old or its new name.
import fs from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { explain, note, type Remark } from '../errors.js';
import { native } from '../names/bytes.js';
import { keepAs, moveAnywhere } from '../storage/copy.js';
import { makeFolder } from '../storage/folders.js';
import { makeLink, removeQuietly, targetExists } from '../storage/move.js';
import { checkUnchanged, statIfPresent, TIME_STEP_MS } from '../storage/read.js';
import { type TemporaryFile, timeArgument, tryToSet } from '../storage/temporary.js';
import { type Action, isMoved, needsRewrite, type Result, type Step } from './model.js';
import { NewVersion, type Tools } from './new-version.js';
import { failureOf, movesBetween, resultOf } from './results.js';

export class FileChange {
  /** Where the photo is now. */
  private path: string;
  private readonly actions: Action[] = [];
  private readonly remarks: Remark[] = [];
  private readonly newVersion: NewVersion;
  private isLinked = false;
  private error?: unknown;

  constructor(
    private readonly file: Step,
    tools: Tools,
  ) {
    this.path = file.photo.path;
    this.error = file.error;
    this.newVersion = new NewVersion(file, tools, this.remarks);
  }

  /** Writes and flushes the new version beside the file. No real name changes. */
  async prepare(): Promise<void> {
    try {
      if (!this.error && !this.file.movesFirst && needsRewrite(this.file))
        await this.writeNewVersion(this.checkedStats());
    } catch (error) {
      this.newVersion.dispose();
      this.error = error;
    }
  }

  /** Puts the new version in place, sets the time and moves the file, to its parking name if it has one. */
  async commit(): Promise<void> {
    const { file } = this;
    try {
      if (this.error) return;
      const stats = file.movesFirst ? await this.moveAndPrepare() : this.checkedStats();
      const target = this.destination();
      const replacement = this.newVersion.file;
      if (file.takeBackup)
        checkUnchanged(fs.lstatSync(native(file.takeBackup.path)), file.takeBackup.identity, file.mtime);
      // The move checks again, but by then the file would no longer be untouched.
      const changesFirst = replacement !== undefined || file.mtime !== undefined || file.removeLink !== undefined;
      if (target && changesFirst && target !== file.removeLink && statIfPresent(target)) throw targetExists(target);
      for (const path of [target, file.link])
        if (path && dirname(path) !== dirname(this.path)) makeFolder(dirname(path));
      // A name that cannot be changed must not leave a file half done.
      if (target && changesFirst)
        for (const path of new Set([dirname(this.path), dirname(target)]))
          fs.accessSync(native(path), fs.constants.W_OK);
      this.unlink();
      if (replacement) await this.replace(replacement);
      if (file.mtime !== undefined && !file.takeBackup) this.setTime(file.mtime, stats);
      // A backup takes the file's place in one step, which it can only do in its own folder.
      const isBesideBackup = file.takeBackup && dirname(file.takeBackup.path) === dirname(this.path);
      if (file.takeBackup && isBesideBackup) this.takeBackup(file.takeBackup.path);
      if (target) await this.move(target);
      if (file.takeBackup && !isBesideBackup) this.takeBackup(file.takeBackup.path);
      if (!file.parking) this.link();
    } catch (error) {
      this.error = error;
    } finally {
      this.newVersion.dispose();
    }
  }

  /** Ends a cycle. */
  async unpark(): Promise<void> {
    if (this.path !== this.file.parking) return;
    try {
      await this.move(this.file.target);
      this.link();
    } catch (error) {
      this.error = error;
    }
  }

  result(): Result {
    const { file, error, path } = this;
    const actions = [
      ...this.actions,
      ...movesBetween(file.photo.path, path),
      ...(this.isLinked ? ['link' as const] : []),
    ];
    const result = resultOf(file, path, actions, this.remarks);
    if (!error) return result;
    if (actions.length > 0) return { ...result, status: 'failed', error: explain(error) };
    return failureOf(path, error);
  }

  private async writeNewVersion(stats: fs.Stats): Promise<void> {
    const { newVersion, path, remarks } = this;
    await newVersion.edit(path, path, stats);
    await newVersion.flush((file) => file.finish(path, stats, remarks));
    if (newVersion.file && stats.nlink > 1 && !this.file.reverse)
      remarks.push(note('its other hard links keep the old content'));
  }

  private async moveAndPrepare(): Promise<fs.Stats> {
    const { file } = this;
    this.checkedStats();
    makeFolder(dirname(file.target));
    if (isMoved(file)) await this.move(file.target);
    const stats = fs.lstatSync(native(this.path));
    if (needsRewrite(file)) await this.writeNewVersion(stats);
    checkUnchanged(fs.lstatSync(native(this.path)), stats);
    return stats;
  }

  private checkedStats(): fs.Stats {
    const stats = fs.lstatSync(native(this.path));
    checkUnchanged(stats, this.file.photo.identity, this.file.mtime);
    return stats;
  }

  /** Where the file goes, unless it stays. */
  private destination(): string | undefined {
    const { file } = this;
    if (this.path === file.target) return undefined;
    if (!file.renameNeedsOriginalName || this.newVersion.file) return file.parking ?? file.target;
    return dirname(file.target) === dirname(this.path) ? undefined : join(dirname(file.target), basename(this.path));
  }

  private async replace(newVersion: TemporaryFile): Promise<void> {
    const backup = this.file.edits.turn && !this.newVersion.actions.has('rotate') ? undefined : this.file.backup;
    if (backup) await keepAs(this.path, backup, this.remarks);
    try {
      newVersion.replace(this.path);
    } catch (error) {
      if (backup && statIfPresent(newVersion.path)) removeQuietly(backup);
      throw error;
    }
    this.actions.push(...this.newVersion.actions, ...(backup ? (['backup'] as const) : []));
  }

  private takeBackup(backup: string): void {
    fs.renameSync(native(backup), native(this.path));
    this.actions.push('restore');
    const stats = fs.lstatSync(native(this.path));
    const { mtime } = this.file;
    if (mtime !== undefined && Math.abs(stats.mtimeMs - 1000 * mtime) > TIME_STEP_MS) this.setTime(mtime, stats);
  }

  private unlink(): void {
    const { removeLink } = this.file;
    if (!removeLink || !statIfPresent(removeLink)?.isSymbolicLink()) return;
    fs.unlinkSync(native(removeLink));
    this.actions.push('unlink');
  }

  private setTime(seconds: number, before: fs.Stats): void {
    const path = native(this.path);
    const set = (): void => fs.utimesSync(path, timeArgument(before.atimeMs), timeArgument(seconds * 1000));
    if (!tryToSet('file time', this.remarks, set)) return;
    // FAT counts in steps of two seconds, and an odd time is never reached there.
    const wasClosest = Math.abs(before.mtimeMs / 1000 - seconds) <= 1 && fs.lstatSync(path).mtimeMs === before.mtimeMs;
    if (!wasClosest) this.actions.push('mtime');
  }

  private async move(target: string): Promise<void> {
    await moveAnywhere(this.path, target, this.remarks);
    this.path = target;
  }

  private link(): void {
    const { link } = this.file;
    if (link) makeLink(relative(dirname(link), this.path), link);
    this.isLinked = link !== undefined;
  }
}
