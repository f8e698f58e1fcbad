import fs from 'node:fs';
import { dirname } from 'node:path';
import { hasCode, RenrotError } from '../errors.js';
import { native } from '../names/bytes.js';
import { flushFolder } from '../storage/move.js';
import { flushFile, writeAll } from '../storage/temporary.js';
import { FORMAT, type Header, type Line, type StoredPlan } from './format.js';
import { convertHeader, convertLine, shortener } from './paths.js';
import type { Store } from './store.js';

/** An open journal. Lines are only ever added. */
export class Journal {
  private flushing: Promise<unknown> = Promise.resolve();
  private nextFlush?: Promise<void>;

  private constructor(
    readonly store: Store,
    readonly id: number,
    private readonly descriptor: number,
    private readonly folder: string,
  ) {}

  static create(store: Store, header: Omit<Header, 'format' | 'time'>, plan: StoredPlan): Journal {
    let journal: Journal | undefined;
    try {
      for (let id = (store.ids().at(-1) ?? 0) + 1; !journal; id++) {
        try {
          journal = new Journal(store, id, fs.openSync(native(store.journalPath(id)), 'ax', 0o600), header.folder);
        } catch (error) {
          if (!hasCode(error, 'EEXIST')) throw error;
        }
      }
      journal.markOpen();
      const whole = { format: FORMAT, time: new Date().toISOString(), folderMark: store.here?.mark, ...header };
      writeAll(journal.descriptor, [Buffer.from(JSON.stringify(convertHeader(whole, shortener(header.folder))))]);
      journal.append({ plan });
      return journal;
    } catch (error) {
      journal?.close();
      if (journal) store.remove(journal.id);
      throw error instanceof RenrotError ? error : store.unwritable(error);
    }
  }

  static reopen(store: Store, id: number, { folder }: Header): Journal {
    let journal: Journal | undefined;
    try {
      journal = new Journal(store, id, fs.openSync(native(store.journalPath(id)), 'a'), folder);
      journal.markOpen();
      return journal;
    } catch (error) {
      journal?.close();
      throw store.unwritable(error);
    }
  }

  /** The line break comes first, so that a line that a crash tore spoils no other. */
  append(line: Line): void {
    try {
      writeAll(this.descriptor, [Buffer.from(`\n${JSON.stringify(convertLine(line, shortener(this.folder)))}`)]);
    } catch (error) {
      throw this.store.unwritable(error);
    }
  }

  /** All that ask while the disk is busy share the next flush. */
  flush(): Promise<void> {
    this.nextFlush ??= this.flushing.then(() => {
      this.nextFlush = undefined;
      const flushed = flushFile(this.descriptor);
      this.flushing = flushed.catch(() => {});
      return flushed.catch((error) => Promise.reject(this.store.unwritable(error)));
    });
    return this.nextFlush;
  }

  close(): void {
    fs.close(this.descriptor, () => {});
  }

  private markOpen(): void {
    const marker = this.store.markerPath(this.id);
    fs.writeFileSync(native(marker), '');
    flushFolder(dirname(marker));
  }
}
