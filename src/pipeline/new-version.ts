// Writes the new version of a file beside it: our own edits, then a new thumbnail, then ExifTool's tags.
import fs from 'node:fs';
import { explain, hasCode, type Remark, warning } from '../errors.js';
import type { ExifToolBridge } from '../exiftool/bridge.js';
import { writeForeignTags } from '../exiftool/write.js';
import type { Version } from '../journal/format.js';
import type { Journal } from '../journal/write.js';
import { native } from '../names/bytes.js';
import { makeThumbnail } from '../pictures/thumbnail.js';
import { reverseDelta } from '../rewrite/delta.js';
import { digest, fingerprintOf } from '../storage/fingerprint.js';
import { type Identity, identityOf } from '../storage/read.js';
import { TemporaryFile, writeAll } from '../storage/temporary.js';
import type { Action, Step } from './model.js';
import type { Task } from './rewrite-job.js';
import type { Workers } from './workers.js';

export interface Tools {
  workers: Workers;
  exiftool: ExifToolBridge;
  journal?: Journal;
  verify?: boolean;
}

export class NewVersion {
  /** Undefined as long as nothing differs from the original. */
  file?: TemporaryFile;
  readonly actions = new Set<Action>();
  private version?: Version;

  constructor(
    private readonly step: Step,
    private readonly tools: Tools,
    private readonly remarks: Remark[],
  ) {}

  /** Afterwards the new version, and the journal's way back from it, are both on the disk. */
  async write(original: fs.Stats): Promise<void> {
    const { reverse, entry = 0 } = this.step;
    if (reverse) {
      await this.run({ reverse }, identityOf(original));
      this.actions.add('restore');
    } else await this.edit(identityOf(original));
    const { file, version } = this;
    if (!file || !version) return;
    const { size, head, hash } = version;
    this.tools.journal?.append(reverse ? { entry, restored: { size, head, hash } } : { entry, rewritten: version });
    const outcomes = await Promise.allSettled([
      file.finish(this.step.photo.path, original, this.remarks),
      this.tools.journal?.flush(),
    ]);
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  dispose(): void {
    this.file?.dispose();
    this.file = undefined;
  }

  private async edit(identity: Identity): Promise<void> {
    const { edits, newThumbnail, foreignTags } = this.step;
    const verifies = this.tools.verify;
    if (Object.keys(edits).length > 0) await this.run({ edits, verifies }, identity);
    try {
      if (newThumbnail)
        await this.run({ edits: { thumbnail: await makeThumbnail(this.bytes(), newThumbnail) }, verifies }, identity);
    } catch (error) {
      if (!hasCode(error, 'damaged')) throw error;
      this.remarks.push(warning(`no thumbnail was made: ${explain(error).message}`));
    }
    if (!foreignTags) return;
    const before = this.bytes();
    const tagged = await writeForeignTags(this.tools.exiftool, before, foreignTags);
    if (!tagged) return;
    await this.advance(async (output) => {
      writeAll(output, [tagged.bytes]);
      return {
        ...fingerprintOf([tagged.bytes]),
        replaces: digest(before),
        reversals: [{ delta: reverseDelta(before, tagged.splices) }],
      };
    });
    this.actions.add('tags');
  }

  private bytes(): Buffer {
    return fs.readFileSync(native(this.file?.path ?? this.step.photo.path));
  }

  /** `write` gives the version that it wrote, if one differs. */
  private async advance(write: (descriptor: number) => Promise<Version | undefined>): Promise<void> {
    let spare: TemporaryFile | undefined = new TemporaryFile(this.step.photo.path);
    try {
      const next = await write(spare.descriptor);
      if (!next) return;
      [this.file, spare] = [spare, this.file];
      const { replaces, reversals } = this.version ?? { ...next, reversals: [] };
      this.version = { ...next, replaces, reversals: [...reversals, ...next.reversals] };
    } finally {
      spare?.dispose();
    }
  }

  private run(task: Task, originalIdentity: Identity): Promise<void> {
    const { file } = this;
    const identity = file ? identityOf(fs.fstatSync(file.descriptor)) : originalIdentity;
    return this.advance(async (output) => {
      const source = file?.path ?? this.step.photo.path;
      const { actions, remarks, version } = await this.tools.workers.rewrite({ source, identity, task, output });
      for (const action of actions) this.actions.add(action);
      this.remarks.push(...remarks);
      return version;
    });
  }
}
