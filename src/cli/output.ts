// Standard output for a result that comes bit by bit, and may be long.
import fs from 'node:fs';
import { nameToBytes } from '../names/bytes.js';
import { writeBytes } from './records.js';
import type { Terminal } from './terminal.js';

const PIECE_BYTES = 1 << 16;

export class Output {
  /** Nobody reads any more. */
  isClosed = false;
  readonly isPiped: boolean;
  private readonly pending: Buffer[] = [];
  private pendingBytes = 0;

  constructor(private readonly terminal: Terminal) {
    const { fd, isTTY } = terminal.out as { fd?: number; isTTY?: boolean };
    this.isPiped = !isTTY && !(fd !== undefined && fs.fstatSync(fd).isFile());
  }

  /** Text waits for more, unless somebody looks on. */
  async print(text: string): Promise<void> {
    // Encoding piece by piece is quicker: one wide character would slow down all the text that it is joined to.
    const bytes = nameToBytes(text);
    this.pending.push(bytes);
    this.pendingBytes += bytes.length;
    if (this.pendingBytes >= PIECE_BYTES || this.terminal.out.isTTY) await this.flush();
  }

  async printAll(records: Iterable<string>): Promise<void> {
    for (const record of records) await this.print(record);
    await this.flush();
  }

  async flush(): Promise<void> {
    const bytes = Buffer.concat(this.pending.splice(0));
    this.pendingBytes = 0;
    if (bytes.length > 0) await this.write(bytes);
  }

  async write(bytes: Buffer): Promise<void> {
    if (this.terminal.out.isTTY) this.terminal.endProgress();
    this.isClosed ||= !(await writeBytes(this.terminal, bytes));
  }
}
