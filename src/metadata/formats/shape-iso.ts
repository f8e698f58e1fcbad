// The size of the picture in HEIC, AVIF, CR3 and video files, and how their boxes turn it.
import { type Box, contentOf, findBox, isoBoxes } from '../../containers/boxes.js';
import { type ByteSource, sliceSource } from '../../containers/source.js';
import { type Size, transposed } from '../../lossless/geometry.js';
import { heifBoxes, numberReader } from './heif.js';
import { CANON_UUID } from './movie.js';
import type { Shape } from './shape.js';
import { tiffShape } from './shape-tiff.js';

/** By the major brand. A QuickTime file may have none. */
const BRANDS: readonly (readonly [pattern: RegExp, format: string])[] = [
  [/^hei[cx]/, 'HEIC'],
  [/^mif1/, 'HEIF'],
  [/^avif/, 'AVIF'],
  [/^crx /, 'CR3'],
  [/^(qt {2}|$)/, 'MOV'],
  [/^3g[egps]/, '3GP'],
  [/^3g2/, '3G2'],
  [/^M4V/, 'M4V'],
  [/^(iso[m\d]|mp4[12]|avc1|XAVC|MSNV)/, 'MP4'],
];
const FIXED_POINT_ONE = 0x10000;

function formatName(source: ByteSource): string | undefined {
  const brand = contentOf(source, findBox(isoBoxes(source), 'ftyp'), 4).toString('latin1');
  return BRANDS.find(([pattern]) => pattern.test(brand))?.[1];
}

export const childrenOf = (source: ByteSource, box: Box | undefined): Box[] => (box ? [...isoBoxes(source, box)] : []);

/** An item's properties, as places counted from 1, in the order in which they apply (ISO 23008-12 section 9.3). */
function propertyPlaces(table: Buffer, item: number): number[] {
  const { next, hasMore } = numberReader(table);
  const [idBytes, placeBytes] = [next(1) === 0 ? 2 : 4, next(3) & 1 ? 2 : 1];
  for (let left = next(4); left > 0 && hasMore(); left--) {
    const id = next(idBytes);
    // The first bit says whether the property is essential.
    const places = Array.from({ length: next(1) }, () => next(placeBytes) % 2 ** (8 * placeBytes - 1));
    if (id === item) return places;
  }
  return [];
}

/** The properties of the main picture, and those of all pictures. */
export function heifProperties(source: ByteSource, boxes: readonly Box[]): { item: number; own: Box[]; all: Box[] } {
  const primary = numberReader(contentOf(source, findBox(boxes, 'pitm'), 8));
  const item = primary.next(primary.next(4) >>> 24 === 0 ? 2 : 4);
  const tables = childrenOf(source, findBox(boxes, 'iprp'));
  const properties = childrenOf(source, findBox(tables, 'ipco'));
  const own = propertyPlaces(contentOf(source, findBox(tables, 'ipma')), item).flatMap(
    (place) => properties[place - 1] ?? [],
  );
  return { item, own, all: properties };
}

export function heifShape(source: ByteSource): Shape {
  const { own } = heifProperties(source, heifBoxes(source));
  const extent = Buffer.concat([contentOf(source, findBox(own, 'ispe'), 12)], 12);
  const stored = { width: extent.readUInt32BE(4), height: extent.readUInt32BE(8) };
  const shown = own.reduce((size: Size, property) => {
    const { next } = numberReader(contentOf(source, property, 16));
    if (property.type === 'irot') return next(1) & 1 ? transposed(size) : size;
    if (property.type !== 'clap') return size;
    const cropped = (whole: number): number => Math.min(Math.round(next(4) / next(4)) || whole, whole);
    return { width: cropped(size.width), height: cropped(size.height) };
  }, stored);
  return { format: formatName(source), stored, shown };
}

/** A track's header ends with a matrix, a width and a height (ISO 14496-12 section 8.3.2). */
export function trackShape(source: ByteSource, track: Box): Shape | undefined {
  const boxes = childrenOf(source, track);
  const handler = contentOf(source, findBox(childrenOf(source, findBox(boxes, 'mdia')), 'hdlr'), 12);
  const header = contentOf(source, findBox(boxes, 'tkhd'), 96);
  const end = header.subarray(header[0] === 1 ? 52 : 40);
  if (handler.toString('latin1', 8) !== 'vide' || end.length < 44) return undefined;
  // Some writers store whole numbers.
  const length = (value: number): number => (value < FIXED_POINT_ONE ? value : Math.floor(value / FIXED_POINT_ONE));
  const stored = { width: length(end.readUInt32BE(36)), height: length(end.readUInt32BE(40)) };
  const isOnItsSide = Math.abs(end.readInt32BE(4)) > Math.abs(end.readInt32BE(0));
  return { stored, shown: isOnItsSide ? transposed(stored) : stored };
}

export function movieShape(source: ByteSource): Shape {
  const format = formatName(source);
  const boxes = childrenOf(source, findBox(isoBoxes(source), 'moov'));
  if (format === 'CR3') {
    const tiff = findBox(childrenOf(source, findBox(boxes, CANON_UUID)), 'CMT1');
    return { ...(tiff && tiffShape(sliceSource(source, tiff.start, tiff.end - tiff.start), '')), format };
  }
  for (const track of boxes.filter(({ type }) => type === 'trak')) {
    const shape = trackShape(source, track);
    if (shape) return { ...shape, format };
  }
  return { format };
}
