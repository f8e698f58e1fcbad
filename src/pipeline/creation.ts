// Carries out a step that makes a file and leaves its source: a copy, a hard link or a new sidecar. Or takes one back.
import fs from 'node:fs';
import { dirname } from 'node:path';
import type { Remark } from '../errors.js';
import { native } from '../names/bytes.js';
import { makeFolder } from '../storage/folders.js';
import { linkIfPossible } from '../storage/move.js';
import { checkUnchanged } from '../storage/read.js';
import { type Action, needsRewrite, type Result, type Step } from './model.js';
import { NewVersion, type Tools } from './new-version.js';
import { failureOf, resultOf } from './results.js';

export class FileCreation {
  private readonly actions: Action[] = [];
  private readonly remarks: Remark[] = [];
  private readonly newVersion: NewVersion;
  private error?: unknown;

  constructor(
    private readonly step: Step,
    tools: Tools,
  ) {
    this.error = step.error;
    this.newVersion = new NewVersion(step, tools, this.remarks);
  }

  /** All of it is done in `commit`, since no other step waits for this one's name. */
  async prepare(): Promise<void> {}

  async commit(): Promise<void> {
    try {
      if (this.error) return;
      if (this.step.removes) this.remove();
      else await this.create();
    } catch (error) {
      this.error = error;
    } finally {
      this.newVersion.dispose();
    }
  }

  async unpark(): Promise<void> {}

  result(): Result {
    const { step, error, actions } = this;
    return error ? failureOf(step.photo.path, error) : resultOf(step, step.target, actions, this.remarks);
  }

  /** A copy of another step's result cannot be known beforehand. */
  private checkedSource(): fs.Stats | undefined {
    const { photo, isNew, copiesOwner } = this.step;
    const stats = isNew ? undefined : fs.lstatSync(native(photo.path));
    if (stats && !copiesOwner) checkUnchanged(stats, photo.identity);
    return stats;
  }

  private remove(): void {
    this.checkedSource();
    fs.unlinkSync(native(this.step.photo.path));
    this.actions.push('remove');
  }

  private async create(): Promise<void> {
    const { step, newVersion } = this;
    const source = this.checkedSource();
    makeFolder(dirname(step.target));
    if (needsRewrite(step)) await newVersion.edit(step.photo.path, step.target, source);
    if (!newVersion.file && step.keepsSource === 'link' && linkIfPossible(step.photo.path, step.target)) {
      this.actions.push('link');
      return;
    }
    if (!newVersion.file && source) await newVersion.copy(step.photo.path, step.target, source);
    await newVersion.flush((file) => file.finishAsCopy(source && [step.photo.path, source], step.mtime, this.remarks));
    this.checkedSource();
    newVersion.file?.moveTo(step.target);
    this.actions.push(
      ...newVersion.actions,
      ...(step.mtime === undefined ? [] : (['mtime'] as const)),
      ...(source ? (['copy'] as const) : []),
    );
  }
}
