// A stream as a source that can be read in any order. It is taken in only as far as it is asked for.
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { AsyncByteSource } from '../containers/async-source.js';
import { checkLimit, LIMITS } from '../limits.js';
import { readInto } from './read.js';
import { writeAll } from './temporary.js';

const IN_MEMORY_BYTES = 32 << 20;

/** It has no name, so nothing is left of it however the program ends. */
function namelessFile(): number {
  const path = join(tmpdir(), `renrot-${process.pid}-${Math.random().toString(36).slice(2)}`);
  const descriptor = fs.openSync(path, 'wx+', 0o600);
  fs.unlinkSync(path);
  return descriptor;
}

export class StreamSource implements AsyncByteSource {
  private memory = Buffer.alloc(0);
  private descriptor?: number;
  private taken = 0;

  /** `next` gives undefined at the end. */
  constructor(
    private readonly next: () => Promise<Uint8Array | undefined>,
    public size: number | undefined = undefined,
  ) {}

  async read(offset: number, length: number): Promise<Buffer> {
    while (this.taken < Math.min(offset + length, this.size ?? Number.POSITIVE_INFINITY)) {
      const chunk = await this.next();
      if (chunk) this.keep(Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length));
      else this.size = this.taken;
    }
    const end = Math.min(offset + length, this.taken);
    if (end <= offset) return Buffer.alloc(0);
    if (this.descriptor === undefined) return this.memory.subarray(offset, end);
    return readInto(this.descriptor, Buffer.allocUnsafe(end - offset), offset);
  }

  close(): void {
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  private keep(chunk: Buffer): void {
    const total = this.taken + chunk.length;
    checkLimit(total, LIMITS.copiedBytes, 'bytes to take from a stream');
    if (total > IN_MEMORY_BYTES) {
      const earlier = this.descriptor === undefined ? [this.memory.subarray(0, this.taken)] : [];
      this.descriptor ??= namelessFile();
      writeAll(this.descriptor, [...earlier, chunk]);
      this.memory = Buffer.alloc(0);
    } else {
      if (total > this.memory.length) this.memory = Buffer.concat([this.memory], Math.min(2 * total, IN_MEMORY_BYTES));
      chunk.copy(this.memory, this.taken);
    }
    this.taken = total;
  }
}
