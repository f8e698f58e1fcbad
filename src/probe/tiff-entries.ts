// The names and short values of TIFF's entries.
import { BIG_TYPE, BigTiff, isBigType } from '../containers/bigtiff.js';
import { type Entry, type Tiff, TYPE } from '../containers/tiff.js';
import { GPS_TABLE, MAIN_TABLE, PANASONIC_TABLE } from '../metadata/tags/shown-table.js';
import { GLIMPSE_BYTES, glimpse, hex, quotedBytes } from './values.js';

/** Which numbering a directory's tags follow. Each maker has one of its own, and we name none of those. */
export type TagSpace = 'main' | 'GPS' | 'Panasonic' | 'maker';

/** Those that describe a file's layout, which the tables of metadata have no use for. */
// biome-ignore format: a table
const LAYOUT_TAGS = new Map([
  [0x002e, 'JpgFromRaw'], [0x014a, 'SubIFDs'], [0x0201, 'ThumbnailOffset'], [0x0202, 'ThumbnailLength'],
  [0x02bc, 'ApplicationNotes'], [0x83bb, 'IPTC-NAA'], [0x8649, 'PhotoshopSettings'], [0x8769, 'ExifOffset'],
  [0x8773, 'ICC_Profile'], [0x8825, 'GPSInfo'], [0x927c, 'MakerNote'], [0xa005, 'InteropOffset'],
  [0xb000, 'MPFVersion'], [0xb001, 'NumberOfImages'], [0xb002, 'MPImageList'], [0xb003, 'ImageUIDList'],
  [0xb004, 'TotalFrames'], [0xc4a5, 'PrintIM'], [0xc634, 'DNGPrivateData'],
]);

const TYPE_NAMES = new Map<number, string>(
  Object.entries({ ...TYPE, ...BIG_TYPE }).map(([name, type]) => [type, name]),
);
const MOST_NUMBERS = 6;

export function tagName(space: TagSpace, tag: number): string {
  if (space === 'maker') return hex(tag, 4);
  const table = { main: MAIN_TABLE, GPS: GPS_TABLE, Panasonic: PANASONIC_TABLE }[space];
  return table.get(tag)?.name ?? LAYOUT_TAGS.get(tag) ?? hex(tag, 4);
}

export const typeName = (type: number): string | undefined => TYPE_NAMES.get(type);

/** The entry, as if it had no more than so many values. */
export function firstOf(entry: Entry, most: number): Entry {
  return entry.count > most ? { ...entry, count: most, size: (entry.size / entry.count) * most } : entry;
}

/** Apple uses BigTIFF's types in a plain directory. */
export function sized(tiff: Tiff, entry: Entry): Entry {
  if (!isBigType(entry.type) || entry.size > 0 || entry.count === 0) return entry;
  return { ...entry, size: 8 * entry.count, valueAt: tiff.base + tiff.long(entry.fieldAt) };
}

export function shortValue(tiff: Tiff, entry: Entry): string {
  const { type, count } = entry;
  if (entry.size === 0 || !tiff.holds(entry)) return '';
  const bytes = (): Buffer => tiff.bytes(firstOf(entry, GLIMPSE_BYTES));
  if (type === TYPE.ASCII || type === TYPE.UTF8) return quotedBytes(bytes());
  if (type === TYPE.UNDEFINED || (type === TYPE.BYTE && count > MOST_NUMBERS)) return glimpse(bytes());
  const shown = firstOf(entry, MOST_NUMBERS);
  const half = type === TYPE.RATIONAL ? TYPE.LONG : type === TYPE.SRATIONAL ? TYPE.SLONG : undefined;
  const reader = isBigType(type) ? new BigTiff(tiff.source, tiff.littleEndian) : tiff;
  const numbers = reader.numbers({ ...shown, type: half ?? type });
  const words = numbers.map((number) => (Number.isInteger(number) ? number : Number(number.toPrecision(7)))).join(' ');
  return `${half ? words.replace(/(\S+) (\S+)/g, '$1/$2') : words}${count > MOST_NUMBERS ? ' ...' : ''}`;
}
