// The fields of a colour profile.
import { pad } from '../../time/wall-clock.js';
import { iccElements } from '../icc/read.js';
import { exifDateTime, type Value } from '../tags/forms.js';
import { ICC_FORMS, ICC_HEADER, ICC_NAMES, ICC_RECORDS, type IccRow } from '../tags/icc-table.js';
import { decode, decodeString } from '../text.js';
import { type Collector, type Place, placeOf } from './collector.js';

const PROFILE = placeOf('ICC_Profile');
const HEADER = placeOf('ICC_Profile', 'ICC-header');
const WIDTHS = { letters: 1, byte: 1, short: 2, date: 2, long: 4, fixed: 4 };
/** A type's four letters and four reserved bytes. */
const CONTENT_AT = 8;
const MOST_NUMBERS = 1024;
const MOST_LANGUAGES = 256;
/** A longer text is the table of measurements itself. */
const LONGEST_TARGET = 128;

/** To five decimals, which is all that 16 bits after the point hold. */
const fixedPoint = (stored: number): number => Math.trunc((stored / 0x10000) * 1e5 + Math.sign(stored) / 2) / 1e5 || 0;

export function printDate([year = 0, ...rest]: readonly number[]): string {
  const [month, day, ...time] = rest.map((part) => pad(part));
  return `${pad(year, 4)}:${month}:${day} ${time.join(':')}`;
}

function valueAt(data: Buffer, at: number, kind: IccRow[1], count: number): Value | undefined {
  const width = WIDTHS[kind];
  if (at + width * count > data.length || count > MOST_NUMBERS) return undefined;
  if (kind === 'letters') return decodeString(data.subarray(at, at + count));
  const numbers: number[] = [];
  for (let from = at; numbers.length < count; from += width)
    numbers.push(kind === 'fixed' ? fixedPoint(data.readInt32BE(from)) : data.readUIntBE(from, width));
  return kind === 'date' ? printDate(numbers) : numbers;
}

function addRecord(out: Collector, place: Place, data: Buffer, rows: readonly IccRow[]): void {
  for (const [at, kind, count, name, form] of rows) {
    const value = out.wants(name) ? valueAt(data, at, kind, count) : undefined;
    if (value !== undefined) out.add(place, name, value, kind === 'date' ? exifDateTime : form);
  }
}

/** Undefined for curves, tables and the like. */
function elementValue(type: string, data: Buffer): Value | undefined {
  switch (type) {
    case 'text':
      return decodeString(data.subarray(CONTENT_AT));
    case 'desc':
      return data.length >= 12 ? decodeString(data.subarray(12, 12 + data.readUInt32BE(CONTENT_AT))) : undefined;
    case 'sig ':
      return valueAt(data, CONTENT_AT, 'letters', 4);
    case 'dtim':
      return valueAt(data, CONTENT_AT, 'date', 6);
    case 'XYZ ':
    case 'sf32':
    case 'uf32':
      return valueAt(data, CONTENT_AT, 'fixed', Math.max(0, data.length - CONTENT_AT) >> 2);
    default:
      return undefined;
  }
}

/** A text in several languages (section 10.15). American English has the plain name. */
function addTranslations(out: Collector, name: string, data: Buffer): void {
  if (data.length < 16) return;
  const [count, rowBytes] = [Math.min(data.readUInt32BE(8), MOST_LANGUAGES), Math.max(data.readUInt32BE(12), 12)];
  for (let row = 16; row < 16 + count * rowBytes && row + 12 <= data.length; row += rowBytes) {
    const code = data.toString('latin1', row, row + 4);
    const language = /^[a-z]{4}$/i.test(code) && `${code.slice(0, 2).toLowerCase()}-${code.slice(2).toUpperCase()}`;
    const start = data.readUInt32BE(row + 8);
    const text = data.subarray(start, start + Math.min(data.readUInt32BE(row + 4), 0x1000));
    const suffix = language && language !== 'en-US' ? `-${language}` : '';
    out.add(PROFILE, name + suffix, decode(text, 'utf-16be').replace(/\0.*/s, ''));
  }
}

export function addIcc(out: Collector, profile: Buffer): void {
  out.addBlock('ICC_Profile', profile.length, () => profile);
  const elements = iccElements(profile);
  addRecord(out, HEADER, profile, ICC_HEADER);
  const seen = new Set<string>();
  for (const { signature, data } of elements) {
    if (!data) out.warn('its colour profile is cut short');
    if (!data || seen.has(signature)) continue;
    seen.add(signature);
    const [record, name] = [ICC_RECORDS[signature], ICC_NAMES[signature]];
    if (record) addRecord(out, placeOf('ICC_Profile', `ICC-${signature}`), data, record);
    if (!name) continue;
    const type = data.toString('latin1', 0, 4);
    if (type === 'mluc') addTranslations(out, name, data);
    else if (out.wants(name)) {
      const value = elementValue(type, data);
      if (value === undefined) out.addBytes(PROFILE, name, data);
      else if (signature === 'targ' && value.length > LONGEST_TARGET)
        out.addBytes(PROFILE, name, Buffer.from(String(value)));
      else out.add(PROFILE, name, value, type === 'dtim' ? exifDateTime : ICC_FORMS[signature]);
    }
  }
}
