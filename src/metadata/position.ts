// Where a file says that it was taken.
import { type Position, plausiblePosition } from '../geo/position.js';
import type { Metadata } from './jpeg-metadata.js';
import { numbersOf, sexagesimal } from './tags/forms.js';
import { isNegative } from './tags/hemisphere.js';
import { readTag } from './tags/read.js';
import { findTags, type Tag } from './tags/tag.js';
import type { Xmp } from './xmp/read.js';

export function positionInExif(metadata: Metadata): Position | undefined {
  if (!metadata.exifBlocks[0]?.directory('GPS')) return undefined;
  const stored = (name: string) => readTag(metadata, findTags({ name, group: 'GPS' })[0] as Tag)[0];
  const signed = (name: string): number => {
    const [value, side = ''] = [stored(name), stored(`${name}Ref`)];
    // Some cameras write 0/0 for the seconds that they do not use.
    const parts = numbersOf(value ?? []).map((part, at) => (at > 0 && Number.isNaN(part) ? 0 : part));
    return parts.length === 0 ? Number.NaN : (/^[SW1]/i.test(String(side)) ? -1 : 1) * sexagesimal(parts);
  };
  return plausiblePosition(signed('GPSLatitude'), signed('GPSLongitude'), signed('GPSAltitude'));
}

/** `48,51.5N` or `48,51,30N` (XMP part 2, section 1.2.7.4). Drones and some editors write signed degrees. */
export function positionInXmp(xmp: Xmp): Position | undefined {
  const degrees = (text = ''): number => {
    const parts = text.match(/\d+(\.\d+)?/g)?.map(Number);
    return parts ? (isNegative(text) ? -1 : 1) * sexagesimal(parts) : Number.NaN;
  };
  const [metres = Number.NaN, divisor = 1] = xmp.text('exif:GPSAltitude')?.split('/').map(Number.parseFloat) ?? [];
  const altitude = ((xmp.text('exif:GPSAltitudeRef')?.trim() === '1' ? -1 : 1) * metres) / divisor;
  return plausiblePosition(degrees(xmp.text('exif:GPSLatitude')), degrees(xmp.text('exif:GPSLongitude')), altitude);
}
