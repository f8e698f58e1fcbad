import type { Orientation } from '../lossless/orientation.js';
import { splitName } from '../names/parts.js';
import type { CaptureTime } from '../time/capture.js';
import { pad } from '../time/wall-clock.js';

/** What a template may ask about a photo. */
export interface Subject {
  time: CaptureTime;
  name: string;
  originalName: string;
  counter: string;
  dayCounter: string;
  orientation: Orientation;
  /** Printed values, by the names that the template uses. */
  tags: Readonly<Record<string, string | undefined>>;
}

const MONTHS = 'January February March April May June July August September October November December'.split(' ');
const ORIENTATIONS = ['0cw', 'fh', '180cw', 'fv', 'tp', '90cw', 'tv', '270cw'];

/** Replaces what some file system or shell would refuse or misread. */
export const portable = (value = ''): string => value.replace(/[/\\:;'"*?<>|\p{Cc}]/gu, '_');

/** A tag's value as renrot 1.2.0 puts it into a name. */
export const nameable = (value = ''): string => portable(value.replace(/[ \t\n\r\f\v()]/g, ''));

/** A stored first name is whatever the file says it is. */
const withinFolder = (name: string): string => name.replace(/[/\0]/g, '_');

export const CODES = {
  Y: ({ time }) => String(time.year),
  y: ({ time }) => pad(time.year % 100),
  m: ({ time }) => pad(time.month),
  B: ({ time }) => MONTHS[time.month - 1] as string,
  b: ({ time }) => (MONTHS[time.month - 1] as string).slice(0, 3),
  d: ({ time }) => pad(time.day),
  H: ({ time }) => pad(time.hour),
  M: ({ time }) => pad(time.minute),
  S: ({ time }) => pad(time.second),
  f: ({ time }) => time.fraction.padEnd(3, '0').slice(0, 3),
  c: ({ counter }) => counter,
  k: ({ dayCounter }) => dayCounter,
  C: ({ originalName }) => splitName(originalName).stem.match(/^[A-Za-z_-]*(\d+)$/)?.[1] ?? '',
  n: ({ name }) => splitName(name).stem,
  e: ({ name }) => splitName(name).extension.slice(1),
  o: ({ originalName }) => withinFolder(originalName),
  O: ({ originalName }) => withinFolder(splitName(originalName).stem),
  a: ({ orientation }) => ORIENTATIONS[orientation - 1] as string,
  E: ({ tags }) => portable(tags.ExposureTime?.replaceAll('/', 'by')),
  F: ({ tags }) => portable(tags.FNumber),
  I: ({ tags }) => portable(tags.ISO),
  W: ({ tags }) => nameable(tags.WhiteBalance),
  i: ({ tags }) => portable(tags.FileNumber ?? 'NA'),
} satisfies Record<string, (subject: Subject) => string>;

export type Code = keyof typeof CODES;

/** The codes that stand for a tag. */
export const TAG_CODES: Partial<Record<Code, string>> = {
  E: 'ExposureTime',
  F: 'FNumber',
  I: 'ISO',
  W: 'WhiteBalance',
  i: 'FileNumber',
};

export const CODE_HELP: readonly (readonly [code: string, meaning: string])[] = [
  ['%Y %y %m %d %H %M %S', 'capture time'],
  ['%f, %B %b', 'its milliseconds; the name of its month, in full and in three letters'],
  ['%c, %k', 'counter; counter that restarts each day'],
  ['%n, %e', 'present name without extension; the extension'],
  ['%o %O, %C', 'first name with and without extension; its number'],
  ['%E %F %I %W', 'exposure time, f-number, ISO, white balance'],
  ['%i, %a', "the camera's file number; Orientation"],
  ['#Tag#', 'any tag that ExifTool knows; also #Group:Tag# and #Tag|fallback#'],
  ['%{name}', "a plugin's code"],
  ['/', 'a folder'],
  ['%% %#', 'a literal % or #'],
];
