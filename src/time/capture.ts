// When a photo was taken: the first source that has a possible date.
import { type Remark, warning } from '../errors.js';
import { TAG } from '../metadata/exif/read.js';
import { DATASET } from '../metadata/iptc/read.js';
import { fromExif, fromXmp, type Metadata } from '../metadata/jpeg-metadata.js';
import type { XmpName } from '../metadata/xmp/namespaces.js';
import { isPlaceholder, type ParsedDate, parseDate, parseDateInName, parseOffset } from './parse.js';
import { isSameDay, localClock, type WallClock } from './wall-clock.js';

export interface CaptureTime extends WallClock {
  source: string;
}

export interface EmbeddedDate {
  source: string;
  text: string | undefined;
  fraction?: string;
  offset?: string;
}

export interface Evidence {
  /** Best first. */
  embedded: Iterable<EmbeddedDate>;
  originalName?: string;
  name: string;
  mtimeMs: number;
}

type Reader = (metadata: Metadata) => Omit<EmbeddedDate, 'source'>;

export const BEST_SOURCE = 'EXIF:DateTimeOriginal';

/** Each date goes with its own sub-second and offset tags. Some writers put a tag in the wrong directory. */
function exifDate(date: number, fraction: number, offset: number): Reader {
  return (metadata) => {
    const text = (tag: number): string | undefined =>
      fromExif(metadata, (exif) => exif.text('ExifIFD', tag) ?? exif.text('IFD0', tag));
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

export function* embeddedDates(metadata: Metadata): Generator<EmbeddedDate> {
  for (const [source, read] of Object.entries(EMBEDDED)) yield { source, ...read(metadata) };
}

function* datesOf(
  { embedded, originalName, name, mtimeMs }: Evidence,
  remarks: Remark[],
): Generator<ParsedDate & CaptureTime> {
  for (const { source, text, fraction, offset } of embedded) {
    if (text === undefined || isPlaceholder(text)) continue;
    const date = parseDate(text);
    if (!date) {
      remarks.push(warning(`${source} is ignored: "${text.trim().slice(0, 40)}" is impossible or ambiguous as a date`));
      continue;
    }
    const digits = fraction?.trim().match(/^\d+/)?.[0] ?? '';
    yield { ...date, fraction: date.fraction || digits, offset: date.offset ?? parseOffset(offset), source };
  }
  const first = parseDateInName(originalName ?? name);
  if (first) yield { ...first, source: 'file name' };
  // A later name is some template's work. It outlasts the mtime, but only a whole date and time is beyond misreading.
  const later = originalName === undefined ? undefined : parseDateInName(name);
  if (later?.hasTime) yield { ...later, source: 'file name' };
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
