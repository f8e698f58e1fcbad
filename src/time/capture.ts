// When a photo was taken: the first source that has a possible date.
import { type Remark, warning } from '../errors.js';
import { TAG } from '../metadata/exif/read.js';
import { DATASET } from '../metadata/iptc/read.js';
import { fromXmp, type Metadata } from '../metadata/jpeg-metadata.js';
import type { XmpName } from '../metadata/xmp/namespaces.js';
import { isPlaceholder, type ParsedDate, parseDate, parseDateInName, parseOffset } from './parse.js';
import { isSameDay, localClock, type WallClock } from './wall-clock.js';

export interface CaptureTime extends WallClock {
  source: string;
}

export interface Evidence {
  metadata: Metadata;
  /** The file's first name, then its present one. */
  names: readonly string[];
  mtimeMs: number;
}

interface Reading {
  text: string | undefined;
  fraction?: string;
  offset?: string;
}

type Reader = (metadata: Metadata) => Reading;

export const BEST_SOURCE = 'EXIF:DateTimeOriginal';

/** Each date goes with its own sub-second and offset tags. Some writers put a tag in the wrong directory. */
function exifDate(date: number, fraction: number, offset: number): Reader {
  return ({ exif }) => {
    const text = (tag: number): string | undefined => exif?.text('ExifIFD', tag) ?? exif?.text('IFD0', tag);
    return { text: text(date), fraction: text(fraction), offset: text(offset) };
  };
}

function xmpDate(name: XmpName): Reader {
  return (metadata) => ({ text: fromXmp(metadata, (xmp) => xmp.text(name)) });
}

const iptcDate: Reader = ({ iptc }) => {
  const [date] = iptc?.texts(DATASET.DateCreated) ?? [];
  const [time = ''] = iptc?.texts(DATASET.TimeCreated) ?? [];
  return { text: date && !isPlaceholder(date) ? `${date} ${time}` : undefined };
};

/** Editors change the last two, so every date of creation comes before them. */
const EMBEDDED: Record<string, Reader> = {
  [BEST_SOURCE]: exifDate(TAG.DateTimeOriginal, TAG.SubSecTimeOriginal, TAG.OffsetTimeOriginal),
  'XMP:DateTimeOriginal': xmpDate('exif:DateTimeOriginal'),
  'EXIF:CreateDate': exifDate(TAG.CreateDate, TAG.SubSecTimeDigitized, TAG.OffsetTimeDigitized),
  'XMP:DateCreated': xmpDate('photoshop:DateCreated'),
  'XMP:CreateDate': xmpDate('xmp:CreateDate'),
  'IPTC:DateCreated': iptcDate,
  'EXIF:ModifyDate': exifDate(TAG.ModifyDate, TAG.SubSecTime, TAG.OffsetTime),
  'XMP:ModifyDate': xmpDate('xmp:ModifyDate'),
};

function* datesOf({ metadata, names, mtimeMs }: Evidence, remarks: Remark[]): Generator<ParsedDate & CaptureTime> {
  for (const [source, read] of Object.entries(EMBEDDED)) {
    const { text, fraction, offset } = read(metadata);
    if (text === undefined || isPlaceholder(text)) continue;
    const date = parseDate(text);
    if (!date) {
      remarks.push(warning(`${source} is ignored: "${text.trim().slice(0, 40)}" is impossible or ambiguous as a date`));
      continue;
    }
    const digits = fraction?.trim().match(/^\d+/)?.[0] ?? '';
    yield { ...date, fraction: date.fraction || digits, offset: date.offset ?? parseOffset(offset), source };
  }
  for (const name of names) {
    const date = parseDateInName(name);
    if (date) yield { ...date, source: 'file name' };
  }
  yield { ...localClock(mtimeMs), hasTime: true, source: 'mtime' };
}

/** A date without a time takes the time of the first later source that agrees on the day. */
export function captureTime(evidence: Evidence, remarks: Remark[]): CaptureTime {
  let day: CaptureTime | undefined;
  for (const { hasTime, ...date } of datesOf(evidence, remarks)) {
    day ??= date;
    if (hasTime && isSameDay(day, date)) return { ...date, source: day.source };
  }
  return day as CaptureTime;
}
