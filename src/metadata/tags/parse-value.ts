// From the text that a user gives to a value that its tag can hold.
import { MAX_PAYLOAD } from '../../containers/jpeg.js';
import { TYPE } from '../../containers/tiff.js';
import { expected, RenrotError } from '../../errors.js';
import { NOT_XML } from '../xmp/xml.js';
import type { Value } from './forms.js';
import { checkSign, isNegative, isSigned, plainDigits, unsigned } from './hemisphere.js';
import type { Tag } from './tag.js';

const LARGEST: Record<number, number> = { [TYPE.BYTE]: 0xff, [TYPE.SHORT]: 0xffff, [TYPE.LONG]: 0xffffffff };

export function checkText(tag: Tag, value: string): void {
  const limit = tag.family === 'IPTC' ? tag.maxBytes : MAX_PAYLOAD;
  const size = Buffer.byteLength(value);
  if (size > limit)
    throw new RenrotError('usage', `${tag.group}:${tag.name} holds at most ${limit} bytes, and the value has ${size}`);
  if (value.includes('\0') || (tag.family === 'XMP' && value.search(NOT_XML) >= 0)) {
    throw expected('text without control characters', value);
  }
}

function checkNumbers(type: number, value: readonly number[], typed: string): void {
  const largest = LARGEST[type];
  // Is 1,000 a thousand or one?
  if (largest && /\d[.,]\d{3}\s*$/.test(typed)) throw expected('a whole number without a mark for thousands', typed);
  if (largest && value.some((one) => !Number.isInteger(one) || one < 0 || one > largest)) {
    throw expected(`a whole number from 0 to ${largest}`, typed);
  }
  if (!largest && value.some((one) => Math.abs(one) > 0x7fffffff || (one < 0 && type === TYPE.RATIONAL))) {
    throw expected(type === TYPE.RATIONAL ? 'a number that is not negative' : 'a smaller number', typed);
  }
}

/** One that can be added to. A coordinate is three, and its sign is elsewhere. */
export const isNumber = (tag: Tag): boolean =>
  tag.family === 'EXIF'
    ? tag.type !== TYPE.ASCII && tag.type !== TYPE.UNDEFINED && !/(itude|Stamp)$/.test(tag.name.replace('Altitude', ''))
    : tag.name === 'Rating';

/** XMP's coordinates keep their sign. */
function spelling(tag: Tag, typed: string): string {
  if (!isSigned(tag.name)) return isNumber(tag) ? plainDigits(typed) : typed;
  checkSign(tag.name, typed);
  const keepsMinus = tag.family === 'XMP' && tag.name !== 'GPSAltitude' && isNegative(typed);
  return (keepsMinus ? '-' : '') + unsigned(typed);
}

/** A `numeric` value may be a code that has no label, as may one that is printed as unknown. */
export function parseValue(tag: Tag, typed: string, numeric = false): Value {
  const [, unknown] = typed.match(/^Unknown \((\d+|0x[\da-f]+)\)$/) ?? [];
  const codes = unknown ?? (numeric && /^\d+( \d+)*$/.test(typed) ? typed : undefined);
  const isCode = codes && tag.family === 'EXIF' && tag.type in LARGEST;
  const parsed = isCode ? codes.split(' ').map(Number) : (tag.form.parse?.(spelling(tag, typed)) as Value);
  const value = tag.family === 'EXIF' && tag.type === TYPE.ASCII ? String(parsed) : parsed;
  if (typeof value === 'string') checkText(tag, value);
  else if (tag.family === 'EXIF') checkNumbers(tag.type, value, typed);
  return value;
}
