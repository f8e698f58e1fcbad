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
/** The MD5 of the IPTC data when it last agreed with XMP. */
export const IPTC_DIGEST_RESOURCE = 0x0425;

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

/** Replaces a resource, or adds it after the last one. */
export function withResource(bytes: Buffer, id: number, data: Buffer): Buffer {
  const resources = readResources(bytes);
  const old = resources.find((resource) => resource.id === id);
  const last = resources.at(-1);
  const [start, end] = old ? [old.start, old.end] : [last?.end ?? 0, last?.end ?? 0];
  const head = Buffer.from(old ? bytes.subarray(old.start, old.dataStart) : Buffer.from('8BIM\0\0\0\0\0\0\0\0'));
  head.writeUInt16BE(id, 4);
  head.writeUInt32BE(data.length, head.length - 4);
  // The resource before may lack its padding byte.
  const padding = (length: number): Buffer => Buffer.alloc(length % 2);
  return Buffer.concat([
    bytes.subarray(0, start),
    padding(start),
    head,
    data,
    padding(data.length),
    bytes.subarray(end),
  ]);
}
