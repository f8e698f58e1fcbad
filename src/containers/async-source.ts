// Runs our synchronous parsers on bytes that must be waited for: a parse notes what it missed, and is run again.
import { LIMITS, pastLimit } from '../limits.js';
import type { ByteSource } from './source.js';

export interface AsyncByteSource {
  /** Undefined until the end has been met, if it was not told. */
  readonly size: number | undefined;
  /** Fewer bytes than asked for means that the source ends there. */
  read(offset: number, length: number): Promise<Buffer>;
}

const BLOCK_BYTES = 1 << 15;
const MOST_BLOCKS_AHEAD = 256;
/** Stands in for a size that is not known. A parser that looks at the end thus makes us find it. */
const FAR = 2 ** 46;

export class FetchedBytes {
  private readonly blocks = new Map<number, Buffer>();
  private ahead = 2;
  private fetchedUntil = 0;

  constructor(private readonly source: AsyncByteSource) {}

  /** `work` must have no effect but its result, since it runs until it lacks nothing. */
  async parse<T>(work: (source: ByteSource) => T): Promise<T> {
    for (;;) {
      const missed: [first: number, last: number][] = [];
      try {
        const result = work(this.view(missed));
        if (missed.length === 0) return result;
      } catch (error) {
        if (missed.length === 0) throw error;
      }
      // What a parser asks for after its first miss rests on bytes that it did not get.
      await this.fetch(...(missed[0] as [number, number]));
    }
  }

  private view(missed: [first: number, last: number][]): ByteSource {
    const size = this.source.size ?? FAR;
    const read = (offset: number, length: number): Buffer => {
      const end = Math.min(offset + length, size);
      if (!(offset >= 0 && end > offset)) return Buffer.alloc(0);
      const [first, last] = [Math.floor(offset / BLOCK_BYTES), Math.floor((end - 1) / BLOCK_BYTES)];
      const pieces: Buffer[] = [];
      for (let index = first; index <= last; index++) {
        const block = this.blocks.get(index);
        if (!block) {
          missed.push([index, last]);
          return Buffer.alloc(0);
        }
        pieces.push(block.subarray(Math.max(0, offset - index * BLOCK_BYTES), end - index * BLOCK_BYTES));
      }
      return pieces.length === 1 ? (pieces[0] as Buffer) : Buffer.concat(pieces);
    };
    return { size, read };
  }

  /** A parser that walks on, as through the chunks of a PNG file, gets more each time. */
  private async fetch(first: number, last: number): Promise<void> {
    const isWalking = first >= this.fetchedUntil && first <= this.fetchedUntil + this.ahead && first > 0;
    this.ahead = isWalking ? Math.min(2 * this.ahead, MOST_BLOCKS_AHEAD) : 2;
    const count = Math.max(last - first + 1, this.ahead);
    if ((this.blocks.size + count) * BLOCK_BYTES > LIMITS.fetchedBytes) {
      // The length may have been worked out from the stand-in.
      if (this.source.size === undefined) return void (await sizeOf(this.source));
      throw pastLimit(LIMITS.fetchedBytes, 'bytes of metadata to fetch');
    }
    const start = first * BLOCK_BYTES;
    const length = Math.min(count * BLOCK_BYTES, (this.source.size ?? FAR) - start);
    const bytes = await this.source.read(start, length);
    for (let index = 0; index * BLOCK_BYTES < length; index++)
      this.blocks.set(first + index, bytes.subarray(index * BLOCK_BYTES, (index + 1) * BLOCK_BYTES));
    this.fetchedUntil = first + count;
  }
}

/** It may have to read the source to its end. */
export async function sizeOf(source: AsyncByteSource): Promise<number> {
  if (source.size === undefined) await source.read(FAR - 1, 1);
  if (source.size === undefined) throw pastLimit(FAR, 'bytes');
  return source.size;
}
