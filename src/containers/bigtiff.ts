// BigTIFF: TIFF with counts and offsets of eight bytes.
import { type Directory, type Entry, Tiff, typeBytes } from './tiff.js';

export const BIG_TYPE = { LONG8: 16, SLONG8: 17, IFD8: 18 } as const;
const BIG_ENTRY_BYTES = 20;

const HEADER_BYTES = 16;
/** There are no more tags than this. */
const MOST_ENTRIES = 0x10000;

export const isBigType = (type: number): boolean => type >= BIG_TYPE.LONG8 && type <= BIG_TYPE.IFD8;

export class BigTiff extends Tiff {
  private wide(bytes: Buffer, at: number): bigint {
    if (at + 8 > bytes.length) return 0n;
    return this.littleEndian ? bytes.readBigUInt64LE(at) : bytes.readBigUInt64BE(at);
  }

  firstOffset(): number {
    return Number(this.wide(this.source.read(8, 8), 0));
  }

  override firstDirectory(): Directory | undefined {
    return this.directory(this.firstOffset());
  }

  override directory(at: number): Directory | undefined {
    if (at < HEADER_BYTES || at + 8 > this.source.size) return undefined;
    const declared = Number(this.wide(this.source.read(at, 8), 0));
    const linkAt = 8 + Math.min(declared, MOST_ENTRIES) * BIG_ENTRY_BYTES;
    const table = this.source.read(at, linkAt + 8);
    const entries: Entry[] = [];
    for (let row = 8; row + BIG_ENTRY_BYTES <= Math.min(linkAt, table.length); row += BIG_ENTRY_BYTES) {
      const type = this.unsigned(table, row + 2, 2);
      const count = Number(this.wide(table, row + 4));
      const size = count * (isBigType(type) ? 8 : typeBytes(type));
      const fieldAt = at + row + 12;
      const valueAt = size > 8 ? Number(this.wide(table, row + 12)) : fieldAt;
      entries.push({ tag: this.unsigned(table, row, 2), type, count, fieldAt, valueAt, size });
    }
    const next = Number(this.wide(table, linkAt));
    return { at, size: table.length, entries, next, isWhole: entries.length === declared };
  }

  override numbers(entry: Entry): number[] {
    if (!isBigType(entry.type)) return super.numbers(entry);
    const bytes = this.bytes(entry);
    return Array.from({ length: bytes.length / 8 }, (_, index) => {
      const value = this.wide(bytes, 8 * index);
      return Number(entry.type === BIG_TYPE.SLONG8 ? BigInt.asIntN(64, value) : value);
    });
  }
}
