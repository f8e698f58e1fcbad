// Writes the new version of a file beside it: our own edits, then a new thumbnail, then ExifTool's tags.
import fs from 'node:fs';
import { explain, hasCode, type Remark, warning } from '../errors.js';
import type { ExifToolBridge } from '../exiftool/bridge.js';
import { writeForeignTags } from '../exiftool/write.js';
import { native } from '../names/bytes.js';
import { makeThumbnail } from '../pictures/thumbnail.js';
import type { EditAction, Edits } from '../rewrite/rewrite.js';
import { identityOf } from '../storage/read.js';
import { TemporaryFile, writeAll } from '../storage/temporary.js';
import type { FilePlan } from './model.js';
import type { Workers } from './workers.js';

export interface Tools {
  workers: Workers;
  exiftool: ExifToolBridge;
}

export class NewVersion {
  /** Undefined as long as nothing differs from the original. */
  file?: TemporaryFile;
  readonly actions = new Set<EditAction>();

  constructor(
    private readonly plan: FilePlan,
    private readonly tools: Tools,
    private readonly remarks: Remark[],
  ) {}

  async write(): Promise<void> {
    const { edits, newThumbnail, foreignTags } = this.plan;
    if (Object.keys(edits).length > 0) await this.edit(edits);
    try {
      if (newThumbnail) await this.edit({ thumbnail: await makeThumbnail(this.bytes(), newThumbnail) });
    } catch (error) {
      if (!hasCode(error, 'damaged')) throw error;
      this.remarks.push(warning(`no thumbnail was made: ${explain(error).message}`));
    }
    const tagged = foreignTags && (await writeForeignTags(this.tools.exiftool, this.bytes(), foreignTags));
    if (tagged) {
      await this.advance(async (output) => {
        writeAll(output, [tagged]);
        return true;
      });
      this.actions.add('tags');
    }
  }

  dispose(): void {
    this.file?.dispose();
    this.file = undefined;
  }

  private bytes(): Buffer {
    return fs.readFileSync(native(this.file?.path ?? this.plan.photo.path));
  }

  /** `write` says whether it wrote a version that differs. */
  private async advance(write: (descriptor: number) => Promise<boolean>): Promise<void> {
    let spare: TemporaryFile | undefined = new TemporaryFile(this.plan.photo.path);
    try {
      if (await write(spare.descriptor)) [this.file, spare] = [spare, this.file];
    } finally {
      spare?.dispose();
    }
  }

  private edit(edits: Edits): Promise<void> {
    const { file } = this;
    const { path, identity } = file
      ? { path: file.path, identity: identityOf(fs.fstatSync(file.descriptor)) }
      : this.plan.photo;
    return this.advance(async (output) => {
      const { actions, remarks, isWritten } = await this.tools.workers.rewrite({
        source: path,
        identity,
        edits,
        output,
      });
      for (const action of actions) this.actions.add(action);
      this.remarks.push(...remarks);
      return isWritten;
    });
  }
}
