// Standard output for a result that comes bit by bit, and may be long.
import fs from 'node:fs';
import { nameToBytes } from '../names/bytes.js';
import { writeBytes } from './records.js';
import type { Terminal } from './terminal.js';

const PIECE_LENGTH = 1 << 16;

export class Output {
  /** Nobody reads any more. */
  isClosed = false;
  readonly isPiped: boolean;
  private pending = '';

  constructor(private readonly terminal: Terminal) {
    const { fd, isTTY } = terminal.out as { fd?: number; isTTY?: boolean };
    this.isPiped = !isTTY && !(fd !== undefined && fs.fstatSync(fd).isFile());
  }

  /** Text waits for more, unless somebody looks on. */
  async print(text: string): Promise<void> {
    this.pending += text;
    if (this.pending.length >= PIECE_LENGTH || this.terminal.out.isTTY) await this.flush();
  }

  async printAll(records: Iterable<string>): Promise<void> {
    for (const record of records) await this.print(record);
    await this.flush();
  }

  async flush(): Promise<void> {
    const text = this.pending;
    this.pending = '';
    if (text) await this.write(nameToBytes(text));
  }

  async write(bytes: Buffer): Promise<void> {
    if (this.terminal.out.isTTY) this.terminal.endProgress();
    this.isClosed ||= !(await writeBytes(this.terminal, bytes));
  }
}
