// HEIC and AVIF keep EXIF and XMP as items, which two tables name and locate (ISO 14496-12 sections 8.11.3 and 8.11.6).
import { type Box, contentOf, findBox, isoBoxes } from '../../containers/boxes.js';
import { type ByteSource, bufferSource } from '../../containers/source.js';
import { LIMITS } from '../../limits.js';
import type { Found } from './found.js';

const VERSION_AND_FLAGS = 4;

/** Numbers of any width, one after the other. Past the end they are 0. */
export function numberReader(bytes: Buffer): { next: (width: number) => number; hasMore: () => boolean } {
  let at = 0;
  const next = (width: number): number => {
    at += width;
    return bytes.subarray(at - width, at).reduce((value, byte) => value * 256 + byte, 0);
  };
  return { next, hasMore: () => at < bytes.length };
}

function metadataItems(table: Buffer): Map<number, 'Exif' | 'XMP'> {
  const items = new Map<number, 'Exif' | 'XMP'>();
  for (const { start, end } of isoBoxes(bufferSource(table), { start: table[0] === 0 ? 6 : 8, end: table.length })) {
    const entry = table.subarray(start, end);
    const idBytes = entry[0] === 3 ? 4 : 2;
    const type = entry.toString('latin1', 6 + idBytes, 10 + idBytes);
    const kind = type === 'Exif' ? type : type === 'mime' && entry.includes('application/rdf+xml') ? 'XMP' : undefined;
    if (kind && items.size < LIMITS.blocks) items.set(entry.readUIntBE(VERSION_AND_FLAGS, idBytes), kind);
  }
  return items;
}

/** An item lies in the file, or in the `idat` box that starts at `ownData`. */
export function* locations(
  table: Buffer,
  ownData: number,
): Generator<[id: number, extents: Pick<Box, 'start' | 'end'>[]]> {
  const { next, hasMore } = numberReader(table);
  const version = next(VERSION_AND_FLAGS) >>> 24;
  const widths = next(2);
  const [offsetBytes, lengthBytes, baseBytes, indexBytes] = [
    widths >> 12,
    (widths >> 8) & 15,
    (widths >> 4) & 15,
    version > 0 ? widths & 15 : 0,
  ];
  const idBytes = version < 2 ? 2 : 4;
  for (let left = next(idBytes); left > 0 && hasMore(); left--) {
    const id = next(idBytes);
    const origin = version > 0 && (next(2) & 15) === 1 ? ownData : 0;
    next(2);
    const base = origin + next(baseBytes);
    const extents: Pick<Box, 'start' | 'end'>[] = [];
    for (let count = next(2); count > 0 && hasMore() && lengthBytes > 0; count--) {
      next(indexBytes);
      const start = base + next(offsetBytes);
      extents.push({ start, end: start + next(lengthBytes) });
    }
    yield [id, extents];
  }
}

/** The children of the `meta` box. */
export function heifBoxes(source: ByteSource): Box[] {
  const meta = findBox(isoBoxes(source), 'meta');
  return meta ? [...isoBoxes(source, { ...meta, start: meta.start + VERSION_AND_FLAGS })] : [];
}

/** The EXIF blocks and XMP packets, each with the offset in the file at which it starts. */
export function* heifMetadata(source: ByteSource, boxes: readonly Box[]): Generator<['Exif' | 'XMP', Buffer, number]> {
  const items = metadataItems(contentOf(source, findBox(boxes, 'iinf')));
  for (const [id, extents] of locations(
    contentOf(source, findBox(boxes, 'iloc')),
    findBox(boxes, 'idat')?.start ?? 0,
  )) {
    const kind = items.get(id);
    items.delete(id);
    if (!kind || extents.reduce((sum, { start, end }) => sum + end - start, 0) > LIMITS.metadataBytes) continue;
    const bytes = Buffer.concat(extents.map((extent) => contentOf(source, extent)));
    // EXIF starts with the distance to its TIFF header.
    const skipped = kind === 'Exif' && bytes.length >= 4 ? 4 + bytes.readUInt32BE(0) : 0;
    yield [kind, bytes.subarray(skipped), (extents[0]?.start ?? 0) + skipped];
  }
}

export function readHeif(source: ByteSource, found: Found): void {
  for (const [kind, bytes] of heifMetadata(source, heifBoxes(source))) {
    if (kind === 'XMP') found.addXmp(bytes);
    else found.addExifBytes(bytes);
  }
}
