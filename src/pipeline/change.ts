// Carries out the plan of one file. Between any two steps, the photo is whole under its old or its new name.
import fs from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import { explain, hasCode, type Remark, warning } from '../errors.js';
import { native } from '../names/bytes.js';
import { keepAs, moveAnywhere } from '../storage/copy.js';
import { makeLink, removeQuietly, targetExists } from '../storage/move.js';
import { checkUnchanged, statIfPresent } from '../storage/read.js';
import { type TemporaryFile, timeArgument, tryToSet } from '../storage/temporary.js';
import { type Action, type FilePlan, isMoved, needsRewrite, type Result } from './model.js';
import { NewVersion, type Tools } from './new-version.js';
import { failed, movesBetween, notRewritten, resultOf, skipped } from './results.js';

export class FileChange {
  /** Where the photo is now. */
  private path: string;
  private readonly actions: Action[] = [];
  private readonly remarks: Remark[] = [];
  private readonly newVersion: NewVersion;
  private isLinked = false;
  private error?: unknown;

  constructor(
    private readonly file: FilePlan,
    tools: Tools,
  ) {
    this.path = file.photo.path;
    this.newVersion = new NewVersion(file, tools, this.remarks);
  }

  /** Writes and flushes the new version beside the file. No real name changes. */
  async prepare(): Promise<void> {
    if (!needsRewrite(this.file)) return;
    try {
      const stats = this.checkedStats();
      await this.newVersion.write();
      await this.newVersion.file?.finish(stats, this.remarks);
    } catch (error) {
      this.newVersion.dispose();
      if (hasCode(error, 'cut-short', 'damaged', 'unsupported'))
        this.remarks.push(notRewritten(this.file, explain(error)));
      else this.error = error;
    }
  }

  /** Puts the new version in place, sets the time and moves the file, to its parking name if it has one. */
  async commit(): Promise<void> {
    const { file } = this;
    try {
      if (this.error) return;
      const stats = this.checkedStats();
      const target = this.destination();
      const replacement = this.newVersion.file;
      // The move checks again, but by then the file would no longer be untouched.
      if (target && (replacement || file.mtime !== undefined) && statIfPresent(target)) throw targetExists(target);
      for (const path of [target, file.link]) {
        if (path && dirname(path) !== dirname(this.path)) fs.mkdirSync(native(dirname(path)), { recursive: true });
      }
      if (replacement) await this.replace(replacement);
      if (file.mtime !== undefined) this.setTime(file.mtime, stats);
      if (target) await this.move(target);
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
      this.remarks.push(warning(`it could not be named ${basename(this.file.target)}: ${explain(error).message}`));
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
    return hasCode(error, 'changed') ? skipped(path, warning(explain(error).message)) : failed(path, error);
  }

  private checkedStats(): fs.Stats {
    const stats = fs.lstatSync(native(this.path));
    checkUnchanged(stats, this.file.photo.identity);
    return stats;
  }

  /** Where the file goes, unless it stays. */
  private destination(): string | undefined {
    const { file } = this;
    if (!isMoved(file)) return undefined;
    if (!file.renameNeedsOriginalName || this.newVersion.file) return file.parking ?? file.target;
    return dirname(file.target) === dirname(this.path) ? undefined : join(dirname(file.target), basename(this.path));
  }

  private async replace(newVersion: TemporaryFile): Promise<void> {
    const backup = this.newVersion.actions.has('rotate') ? this.file.backup : undefined;
    if (backup) await keepAs(this.path, backup, this.remarks);
    try {
      newVersion.replace(this.path);
    } catch (error) {
      if (backup && statIfPresent(newVersion.path)) removeQuietly(backup);
      throw error;
    }
    this.actions.push(...this.newVersion.actions, ...(backup ? (['backup'] as const) : []));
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
