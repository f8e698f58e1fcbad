// The names and short values of TIFF's entries.
import { BIG_TYPE, BigTiff, isBigType } from '../containers/bigtiff.js';
import { type Entry, type Tiff, TYPE } from '../containers/tiff.js';
import { TAGS } from '../metadata/tags/tag.js';
import { GLIMPSE_BYTES, glimpse, hex, quotedBytes } from './values.js';

/** Which numbering a directory's tags follow. Each maker has one of its own, and we name none of those. */
export type TagSpace = 'main' | 'GPS' | 'InteropIFD' | 'maker';

/** Those that describe a file's layout, which the tables of metadata have no use for. */
// biome-ignore format: a table
const LAYOUT_TAGS: Record<number, string> = {
  46: 'JpgFromRaw', 254: 'SubfileType', 256: 'ImageWidth', 257: 'ImageHeight', 258: 'BitsPerSample',
  259: 'Compression', 262: 'PhotometricInterpretation', 273: 'StripOffsets', 277: 'SamplesPerPixel',
  278: 'RowsPerStrip', 279: 'StripByteCounts', 284: 'PlanarConfiguration', 322: 'TileWidth',
  323: 'TileLength', 324: 'TileOffsets', 325: 'TileByteCounts', 330: 'SubIFDs', 347: 'JPEGTables',
  513: 'ThumbnailOffset', 514: 'ThumbnailLength', 700: 'ApplicationNotes', 33421: 'CFARepeatPatternDim',
  33422: 'CFAPattern2', 33723: 'IPTC-NAA', 34377: 'PhotoshopSettings', 34665: 'ExifOffset', 34675: 'ICC_Profile',
  34853: 'GPSInfo', 37500: 'MakerNote', 40965: 'InteropOffset', 45056: 'MPFVersion', 45057: 'NumberOfImages',
  45058: 'MPImageList', 45059: 'ImageUIDList', 45060: 'TotalFrames', 50341: 'PrintIM', 50706: 'DNGVersion',
  50740: 'DNGPrivateData', 59932: 'Padding',
};

const NAMES = new Map(Object.entries(LAYOUT_TAGS).map(([id, name]) => [`main ${id}`, name]));
for (const tag of TAGS) {
  if (tag.family !== 'EXIF') continue;
  const key = `${tag.ifd === 'GPS' || tag.ifd === 'InteropIFD' ? tag.ifd : 'main'} ${tag.id}`;
  if (!NAMES.has(key)) NAMES.set(key, tag.name);
}

const TYPE_NAMES = new Map<number, string>(
  Object.entries({ ...TYPE, ...BIG_TYPE }).map(([name, type]) => [type, name]),
);
const MOST_NUMBERS = 6;

export const tagName = (space: TagSpace, tag: number): string => NAMES.get(`${space} ${tag}`) ?? hex(tag, 4);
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
