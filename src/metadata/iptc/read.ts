// IPTC datasets (IIM 4.2 section 1.5).
import { decodeString } from '../text.js';

export interface Dataset {
  /** Record number << 8 | dataset number. */
  id: number;
  value: Buffer;
}

export const DATASET = { DateCreated: 0x0237, TimeCreated: 0x023c } as const;

const TAG_MARKER = 0x1c;

export class Iptc {
  readonly datasets: Dataset[] = [];
  /** Whether nothing but padding follows the datasets. */
  readonly isWhole: boolean;

  constructor(bytes: Buffer) {
    let at = 0;
    while (bytes[at] === TAG_MARKER && at + 5 <= bytes.length) {
      const declared = bytes.readUInt16BE(at + 3);
      // With the top bit set, the field gives the length of the length.
      const lengthBytes = declared & 0x8000 ? declared & 0x7fff : 0;
      const start = at + 5 + lengthBytes;
      if (lengthBytes > 6 || start > bytes.length) break;
      const end = start + (lengthBytes ? bytes.readUIntBE(at + 5, lengthBytes) : declared);
      if (end > bytes.length) break;
      this.datasets.push({ id: bytes.readUInt16BE(at + 1), value: bytes.subarray(start, end) });
      at = end;
    }
    this.isWhole = bytes.subarray(at).every((byte) => byte === 0);
  }

  texts(id: number): string[] {
    return this.datasets.filter((dataset) => dataset.id === id).map(({ value }) => decodeString(value));
  }
}
