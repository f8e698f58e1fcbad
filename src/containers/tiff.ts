// TIFF's directories and entries (TIFF 6.0 section 2), as EXIF, MPF and most maker notes use them.
import { LIMITS } from '../limits.js';
import type { ByteSource } from './source.js';

export const TYPE = {
  BYTE: 1,
  ASCII: 2,
  SHORT: 3,
  LONG: 4,
  RATIONAL: 5,
  SBYTE: 6,
  UNDEFINED: 7,
  SSHORT: 8,
  SLONG: 9,
  SRATIONAL: 10,
  FLOAT: 11,
  DOUBLE: 12,
  IFD: 13,
  UTF8: 129,
} as const;

const TYPE_BYTES: Record<number, number> = {
  1: 1,
  2: 1,
  3: 2,
  4: 4,
  5: 8,
  6: 1,
  7: 1,
  8: 2,
  9: 4,
  10: 8,
  11: 4,
  12: 8,
  13: 4,
  129: 1,
};

export const typeBytes = (type: number): number => TYPE_BYTES[type] ?? 0;
export const ENTRY_BYTES = 12;

export interface Entry {
  tag: number;
  type: number;
  count: number;
  /** The offset of the entry's last four bytes, which hold the value if it fits and else its offset. */
  fieldAt: number;
  valueAt: number;
  /** In bytes; 0 for a type we do not know. */
  size: number;
}

export interface Directory {
  at: number;
  /** The table with its count and, unless the data ends before it, the link to the next one. */
  size: number;
  entries: Entry[];
  next: number;
  isWhole: boolean;
}

export class Tiff {
  /** Undefined unless the source starts with a TIFF header. */
  static open(source: ByteSource): Tiff | undefined {
    const order = source.read(0, 2).toString('latin1');
    return source.size >= 8 && (order === 'II' || order === 'MM') ? new Tiff(source, order === 'II') : undefined;
  }

  constructor(
    readonly source: ByteSource,
    readonly littleEndian: boolean,
    /** What stored offsets count from. Maker notes often have their own origin. */
    readonly base = 0,
  ) {}

  unsigned(bytes: Buffer, at: number, width: number): number {
    if (at + width > bytes.length) return 0;
    // Buffer's own methods spend longer on checking their arguments than on reading.
    if (width === 2 || width === 4) {
      let value = 0;
      for (let step = 0; step < width; step++)
        value = (value << 8) | (bytes[this.littleEndian ? at + width - 1 - step : at + step] as number);
      return value >>> 0;
    }
    return this.littleEndian ? bytes.readUIntLE(at, width) : bytes.readUIntBE(at, width);
  }

  writeUnsigned(bytes: Buffer, at: number, width: number, value: number): void {
    if (this.littleEndian) bytes.writeUIntLE(value, at, width);
    else bytes.writeUIntBE(value, at, width);
  }

  long(at: number): number {
    return this.unsigned(this.source.read(at, 4), 0, 4);
  }

  firstDirectory(): Directory | undefined {
    return this.directory(this.base + this.long(this.base + 4));
  }

  /** As many entries as are there, if the table is cut short. */
  directory(at: number): Directory | undefined {
    if (at < 8 || at + 2 > this.source.size) return undefined;
    const declared = this.unsigned(this.source.read(at, 2), 0, 2);
    const table = this.source.read(at, 2 + declared * ENTRY_BYTES + 4);
    const entries: Entry[] = [];
    for (let row = 2; entries.length < declared && row + ENTRY_BYTES <= table.length; row += ENTRY_BYTES) {
      const type = this.unsigned(table, row + 2, 2);
      const count = this.unsigned(table, row + 4, 4);
      const size = count * typeBytes(type);
      const fieldAt = at + row + 8;
      const valueAt = size > 4 ? this.base + this.unsigned(table, row + 8, 4) : fieldAt;
      entries.push({ tag: this.unsigned(table, row, 2), type, count, fieldAt, valueAt, size });
    }
    const next = this.unsigned(table, 2 + declared * ENTRY_BYTES, 4);
    return { at, size: table.length, entries, next, isWhole: entries.length === declared };
  }

  holds({ valueAt, size }: Pick<Entry, 'valueAt' | 'size'>): boolean {
    return valueAt + size <= this.source.size;
  }

  /** Empty if the value lies outside the source, or is too large to be one. */
  bytes(entry: Entry): Buffer {
    return this.source.read(entry.valueAt, this.holds(entry) && entry.size <= LIMITS.metadataBytes ? entry.size : 0);
  }

  numbers(entry: Entry): number[] {
    const bytes = this.bytes(entry);
    const width = typeBytes(entry.type);
    const numbers: number[] = [];
    for (let at = 0; width > 0 && at + width <= bytes.length; at += width)
      numbers.push(this.number(bytes, at, entry.type));
    return numbers;
  }

  private number(bytes: Buffer, at: number, type: number): number {
    switch (type) {
      case TYPE.SHORT:
        return this.unsigned(bytes, at, 2);
      case TYPE.LONG:
      case TYPE.IFD:
        return this.unsigned(bytes, at, 4);
      case TYPE.RATIONAL:
        return this.unsigned(bytes, at, 4) / this.unsigned(bytes, at + 4, 4);
      case TYPE.SBYTE:
        return bytes.readInt8(at);
      case TYPE.SSHORT:
        return (this.unsigned(bytes, at, 2) << 16) >> 16;
      case TYPE.SLONG:
        return this.unsigned(bytes, at, 4) | 0;
      case TYPE.SRATIONAL:
        return (this.unsigned(bytes, at, 4) | 0) / (this.unsigned(bytes, at + 4, 4) | 0);
      case TYPE.FLOAT:
        return this.littleEndian ? bytes.readFloatLE(at) : bytes.readFloatBE(at);
      case TYPE.DOUBLE:
        return this.littleEndian ? bytes.readDoubleLE(at) : bytes.readDoubleBE(at);
      default:
        return bytes.readUInt8(at);
    }
  }
}

export function findEntry(directory: Directory | undefined, tag: number): Entry | undefined {
  return directory?.entries.find((entry) => entry.tag === tag);
}
