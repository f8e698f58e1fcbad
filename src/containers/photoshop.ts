// Photoshop's image resource blocks, which carry IPTC data in a JPEG file.

export interface Resource {
  id: number;
  start: number;
  dataStart: number;
  data: Buffer;
  /** After the padding to an even length. */
  end: number;
}

export const IPTC_RESOURCE = 0x0404;

const SIGNATURES = ['8BIM', 'PHUT', 'AgHg', 'DCSR', 'MeSa'];
const even = (length: number): number => length + (length % 2);

/** Stops at the first bytes that are no resource. */
export function readResources(bytes: Buffer): Resource[] {
  const resources: Resource[] = [];
  for (let start = 0; SIGNATURES.includes(bytes.toString('latin1', start, start + 4)); ) {
    const dataStart = start + 6 + even(1 + (bytes[start + 6] ?? 0)) + 4;
    if (dataStart > bytes.length) break;
    const size = bytes.readUInt32BE(dataStart - 4);
    if (dataStart + size > bytes.length) break;
    const end = Math.min(dataStart + even(size), bytes.length);
    const data = bytes.subarray(dataStart, dataStart + size);
    resources.push({ id: bytes.readUInt16BE(start + 4), start, dataStart, data, end });
    start = end;
  }
  return resources;
}
