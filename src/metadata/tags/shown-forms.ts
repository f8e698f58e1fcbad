// The printed forms of tags that we only read.
import { pad } from '../../time/wall-clock.js';
import { decode, decodeString } from '../text.js';
import {
  choice,
  converted,
  exposureTime,
  type Form,
  fixed,
  numbersOf,
  plain,
  precise,
  printDegrees,
  readOnly,
  scalar,
  type Value,
} from './forms.js';

const partsOf = (value: Value): string[] => plain(value).split(' ');
const asBytes = { decode: (bytes: Buffer): number[] => [...bytes] };

export const binaryOver = (characters: number): Form => ({ print: plain, binaryOver: characters });
/** Of numbers, it is their text. */
export const binary = binaryOver(-1);
/** As stored, whatever the entry's type. */
export const binaryBytes = binaryOver(-1);

/** A label for each of several numbers. */
export function each(labels: Record<number, string>, separator: string, unknown?: (key: string) => string): Form {
  const { print } = choice(labels, unknown);
  return { print: (value) => partsOf(value).map(print).join(separator) };
}

/** A label for each bit that is set, unless the whole number has one. */
export function flags(bits: Record<number, string>, whole: Record<number, string> = {}): Form {
  return choice(whole, (key) => {
    const set = Array.from({ length: 32 }, (_, bit) => bit).filter((bit) => (Number(key) >>> bit) & 1);
    return set.map((bit) => bits[bit] ?? `[${bit}]`).join(', ') || '(none)';
  });
}

export const suffixed = (unit: string): Form => ({ print: (value) => `${plain(value)} ${unit}` });

/** Windows writes UTF-16 in little-endian order, whatever the block's order is. */
export const windowsText: Form = {
  print: plain,
  decode: (bytes) => decode(bytes, 'utf-16le').replace(/^\ufeff|\0.*/gs, ''),
};
export const byteText: Form = { print: plain, decode: decodeString };
/** For a tag that cameras write whether or not it is used. */
export const unlessEmpty: Form = { ...byteText };
export const hexadecimal: Form = { print: plain, decode: (bytes) => bytes.toString('hex') };
export const upperHexadecimal: Form = { print: plain, decode: (bytes) => bytes.toString('hex').toUpperCase() };
export const byteChoice = (labels: Record<number | string, string>): Form => ({ ...choice(labels), ...asBytes });
export const components: Form = {
  ...each({ 0: '-', 1: 'Y', 2: 'Cb', 3: 'Cr', 4: 'R', 5: 'G', 6: 'B' }, ', ', (key) => `Err (${key})`),
  ...asBytes,
};

/** The shortest and the longest focal length, and the widest aperture at each. */
export const lensInfo: Form = {
  print(value) {
    const parts = partsOf(value).map((part) => (/^(inf|undef)$/.test(part) ? '?' : part));
    if (parts.length !== 4 || parts.some((part) => part !== '?' && Number.isNaN(Number(part)))) return plain(value);
    const range = (from = '', to = ''): string => (to === '0' || to === from ? from : `${from}-${to}`);
    return `${range(parts[0], parts[1])}mm f/${range(parts[2], parts[3])}`;
  },
};

export const CFA_COLOURS = { 0: 'Red', 1: 'Green', 2: 'Blue', 3: 'Cyan', 4: 'Magenta', 5: 'Yellow', 6: 'White' };

/** Two sizes, then a colour for each cell (CIPA DC-008 section 4.6.6.7.35). */
export const cfaPattern: Form = {
  decode(bytes, littleEndian) {
    if (bytes.length < 4) return [...bytes];
    // Some cameras write the digits as text, and many write the sizes in the wrong byte order.
    if (/^[0-6]+$/.test(bytes.toString('latin1')))
      return cfaPattern.decode?.(Buffer.from(bytes.map((digit) => digit - 0x30)), littleEndian) ?? [];
    const sizes = (isLittle: boolean): number[] =>
      [0, 2].map((at) => (isLittle ? bytes.readUInt16LE(at) : bytes.readUInt16BE(at)));
    const fits = ([across = 0, down = 0]: number[]): boolean => across * down <= bytes.length - 4;
    return [...([sizes(littleEndian), sizes(!littleEndian)].find(fits) ?? sizes(littleEndian)), ...bytes.subarray(4)];
  },
  print(value) {
    const [rows, columns, ...cells] = numbersOf(value);
    if (columns === undefined) return '<truncated data>';
    if (!rows || !columns) return '<zero pattern size>';
    if (rows * columns > cells.length) return '<invalid pattern size>';
    const names = cells.map((cell) => (CFA_COLOURS as Record<number, string>)[cell] ?? 'Unknown');
    return Array.from({ length: rows }, (_, row) => `[${names.slice(row * columns, (row + 1) * columns)}]`).join('');
  },
};

/** Seven fractions, two counts, and then fractions to the end (CIPA DC-008 section 4.6.6.7.65). */
export const compositeTimes: Form = {
  decode(bytes, littleEndian) {
    const whole = (at: number, width: number): number =>
      littleEndian ? bytes.readUIntLE(at, width) : bytes.readUIntBE(at, width);
    const numbers: number[] = [];
    for (let at = 0, size = 8; at + size <= bytes.length; at += size, size = at === 56 || at === 58 ? 2 : 8)
      numbers.push(size === 2 ? whole(at, 2) : whole(at, 4) / whole(at + 4, 4));
    return numbers;
  },
  print: (value) =>
    partsOf(value)
      .map((part, index) => (index === 7 || index === 8 ? part : exposureTime.print(part)))
      .join(' '),
};

/** Photoshop's Camera Raw writes `Name: value`. */
export const labelled = converted((value) => plain(value).replace(/^.*: /s, ''));

/** A fraction in XMP, such as `28/10`, or several. Anything else stays as it is. */
export const evaluated = (text: string): string =>
  text.replace(/^(-?\d+)\/(-?\d+)$/, (_, above, below) => precise(Number(above) / Number(below)));

/** For a number that is stored in steps of `1 / divisor`. */
export function scaled(divisor: number, print = precise): Form {
  return {
    ...scalar((stored) => print(stored / divisor)),
    numeric: scalar((stored) => precise(stored / divisor)).print,
    isNumber: true,
  };
}

/** For numbers that a reader has already put into words. */
export const numbersAsText: Form = { print: plain, isNumber: true };
export const bigEndian = (form: Form = readOnly): Form => ({
  ...form,
  decode: (bytes) => [bytes.subarray(0, 4).reduce((value, byte) => value * 256 + byte, 0)],
});

export function printDuration(seconds: number): string {
  if (seconds === 0) return '0 s';
  if (seconds < 30) return `${fixed(seconds, 2)} s`;
  const whole = Math.floor(seconds + 0.5);
  const hours = Math.floor(whole / 3600);
  const days = hours > 24 ? Math.floor(hours / 24) : 0;
  return `${days ? `${days} days ` : ''}${hours - 24 * days}:${pad(Math.floor(whole / 60) % 60)}:${pad(whole % 60)}`;
}

/** With its hemisphere, of which `sides` has the positive one first. */
export const printCoordinate = (angle: number, sides: 'NS' | 'EW'): string =>
  `${printDegrees(angle)} ${sides[angle < 0 ? 1 : 0]}`;

// biome-ignore format: a table
export const URGENCY = choice({
  0: '0 (reserved)', 1: '1 (most urgent)', 2: '2', 3: '3', 4: '4', 5: '5 (normal urgency)', 6: '6', 7: '7',
  8: '8 (least urgent)', 9: '9 (user-defined priority)',
});

export const dimensions: Form = { print: (value) => plain(value).replace(' ', 'x') };
