// Carries out the plan of one file. Between any two steps, the photo is whole under its old or its new name.
import fs from 'node:fs';
import { basename } from 'node:path';
import { explain, hasCode, type Remark, warning } from '../errors.js';
import { native } from '../names/bytes.js';
import { moveFile, removeQuietly, targetExists } from '../storage/move.js';
import { checkUnchanged, statIfPresent } from '../storage/read.js';
import { keepAs, TemporaryFile, timeArgument, tryToSet } from '../storage/temporary.js';
import { type Action, type FilePlan, isMoved, needsRewrite, type Result } from './model.js';
import { notRewritten } from './plan.js';
import { failed, resultOf, skipped } from './results.js';
import type { Workers } from './workers.js';

export class FileChange {
  /** Where the photo is now. */
  private path: string;
  private newVersion?: TemporaryFile;
  private editActions: Action[] = [];
  private readonly actions: Action[] = [];
  private readonly remarks: Remark[] = [];
  private error?: unknown;

  constructor(private readonly file: FilePlan) {
    this.path = file.photo.path;
  }

  /** Writes and flushes the new version beside the file. No real name changes. */
  async prepare(workers: Workers): Promise<void> {
    if (!needsRewrite(this.file)) return;
    const { photo, edits } = this.file;
    try {
      const stats = this.checkedStats();
      const output = new TemporaryFile(this.path);
      this.newVersion = output;
      const outcome = await workers.rewrite({
        source: this.path,
        identity: photo.identity,
        edits,
        output: output.descriptor,
      });
      this.remarks.push(...outcome.remarks);
      this.editActions = outcome.actions;
      if (outcome.isWritten) await output.finish(stats, this.remarks);
      else this.dropNewVersion();
    } catch (error) {
      this.dropNewVersion();
      if (hasCode(error, 'cut-short', 'damaged', 'unsupported'))
        this.remarks.push(warning(notRewritten(this.file, explain(error))));
      else this.error = error;
    }
  }

  /** Puts the new version in place, sets the time and moves the file, to its parking name if it has one. */
  async commit(): Promise<void> {
    const { file } = this;
    try {
      if (this.error) return;
      const stats = this.checkedStats();
      const target = this.takesNewName() ? (file.parking ?? file.target) : undefined;
      // The move checks again, but by then the file would no longer be untouched.
      if (target && (this.newVersion || file.mtime !== undefined) && statIfPresent(target)) throw targetExists(target);
      if (this.newVersion) await this.replace(this.newVersion, stats);
      if (file.mtime !== undefined) this.setTime(file.mtime, stats);
      if (target) this.move(target);
    } catch (error) {
      this.error = error;
    } finally {
      this.dropNewVersion();
    }
  }

  /** Ends a cycle. */
  unpark(): void {
    if (this.path !== this.file.parking) return;
    try {
      this.move(this.file.target);
    } catch (error) {
      this.remarks.push(warning(`it could not be named ${basename(this.file.target)}: ${explain(error).message}`));
    }
  }

  result(): Result {
    const { file, error } = this;
    const result = resultOf(file, this.path, this.actions, this.remarks);
    if (!error) return result;
    if (this.actions.length > 0) return { ...result, status: 'failed', error: explain(error) };
    return hasCode(error, 'changed') ? skipped(this.path, warning(explain(error).message)) : failed(this.path, error);
  }

  private checkedStats(): fs.Stats {
    const stats = fs.lstatSync(native(this.path));
    checkUnchanged(stats, this.file.photo.identity);
    return stats;
  }

  private takesNewName(): boolean {
    return isMoved(this.file) && (!this.file.renameNeedsOriginalName || this.newVersion !== undefined);
  }

  private dropNewVersion(): void {
    this.newVersion?.dispose();
    this.newVersion = undefined;
  }

  private async replace(newVersion: TemporaryFile, stats: fs.Stats): Promise<void> {
    const backup = this.editActions.includes('rotate') ? this.file.backup : undefined;
    if (backup) await keepAs(this.path, backup, stats, this.remarks);
    try {
      newVersion.replace(this.path);
    } catch (error) {
      if (backup && statIfPresent(newVersion.path)) removeQuietly(backup);
      throw error;
    }
    this.actions.push(...this.editActions, ...(backup ? (['backup'] as const) : []));
  }

  private setTime(seconds: number, before: fs.Stats): void {
    const path = native(this.path);
    const set = (): void => fs.utimesSync(path, timeArgument(before.atimeMs), timeArgument(seconds * 1000));
    if (!tryToSet('file time', this.remarks, set)) return;
    // FAT counts in steps of two seconds, and an odd time is never reached there.
    const wasClosest = Math.abs(before.mtimeMs / 1000 - seconds) <= 1 && fs.lstatSync(path).mtimeMs === before.mtimeMs;
    if (!wasClosest) this.actions.push('mtime');
  }

  private move(target: string): void {
    moveFile(this.path, target);
    this.path = target;
    if (!this.actions.includes('rename')) this.actions.push('rename');
  }
}
