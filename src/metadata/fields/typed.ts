// Values as the library gives them.
import { type Form, gpsDate, gpsTime, type Value } from '../tags/forms.js';
import type { TagValue } from './field.js';

const DAY = /^(\d{4})(?::(\d\d)(?::(\d\d))?)?(?: |$)/;
const TIME = /^(\d\d):(\d\d)(?::(\d\d(?:\.\d+)?))? ?(?:(Z)|([+-])(\d\d):?(\d\d))?$/;
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
// biome-ignore format: a table
const DATE_PARTS = [
  ['year', 1, 9999], ['month', 1, 12], ['day', 1, 31], ['hour', 0, 23], ['minute', 0, 59], ['second', 0, 61],
] as const;

export const typedText = (text: string): TagValue => ({ type: 'text', text });
export const oneOrList = (items: TagValue[]): TagValue =>
  items.length === 1 ? (items[0] as TagValue) : { type: 'list', items };

/** From ExifTool's spelling. What is no date, such as the zeros of a camera whose clock was never set, stays text. */
export function typedDate(text: string): TagValue {
  const day = text.match(DAY);
  const rest = text.slice(day?.[0].length);
  const time = rest.match(TIME);
  if (!time && (rest || !day)) return typedText(text);
  const parts = [day?.[1], day?.[2], day?.[3], time?.[1], time?.[2], time?.[3]];
  const date: TagValue = { type: 'date' };
  for (const [at, [name, least, most]] of DATE_PARTS.entries()) {
    if (parts[at] === undefined) continue;
    const part = Number(parts[at]);
    if (part < least || part > most) return typedText(text);
    date[name] = part;
  }
  const [isUtc, sign, hours, minutes] = time?.slice(4) ?? [];
  if (isUtc || sign) date.offsetMinutes = (sign === '-' ? -1 : 1) * (60 * Number(hours) + Number(minutes)) || 0;
  return date;
}

/** One number or several, with spaces between them. Anything else stays text. */
export function typedNumbers(text: string): TagValue {
  const parts = text.split(' ');
  if (!parts.every((part) => NUMBER.test(part))) return typedText(text);
  return oneOrList(parts.map((part) => ({ type: 'number', number: Number(part) })));
}

/** It says the same as `numeric`. */
export function typedValue(stored: Value, numeric: string, form: Form): TagValue {
  if (form === gpsTime) return typedDate(`${numeric}Z`);
  if (form.isDateTime || form === gpsDate) return typedDate(numeric);
  return typeof stored === 'string' && !form.isNumber ? typedText(numeric) : typedNumbers(numeric);
}
