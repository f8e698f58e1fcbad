// Gathers the fields of one file from the readers of its parts.
import { attempt, RenrotError } from '../../errors.js';
import { checkLimit, LIMITS } from '../../limits.js';
import type { Exif } from '../exif/read.js';
import { type Form, plain, readOnly, type Value } from '../tags/forms.js';
import type { Field, Fields, TagValue } from './field.js';
import { typedValue } from './typed.js';

export type Place = Pick<Field, 'family' | 'group'>;
export type Wants = (name: string) => boolean;

export const placeOf = (family: string, group = family): Place => ({ family, group });
export const FILE = placeOf('File');
export const COMPOSITE = placeOf('Composite');

/** A number at a fixed place in a block: its offset, its width in bytes, and the tag that it is. */
export type LayoutRow = readonly [at: number, width: number, name: string, form?: Form];

/** Of namesakes, the last `NORMAL` one wins, or else the first `WEAK` one. */
export const RANK = { LAST_RESORT: -1, WEAK: 0, NORMAL: 1 } as const;

type Texts = readonly [printed: string, numeric: string];

function textsOf(value: Value, { print, numeric: convert = plain }: Form): Texts {
  const numeric = convert(value);
  return [print === convert ? numeric : print(value), numeric];
}

const MOST_REMEMBERED = 256;
const remembered = new WeakMap<Form, Map<number | undefined, Texts>>();

/** Settings and apertures recur from file to file, and putting numbers into words is slow. */
function textsOfNumber(value: readonly number[], form: Form): Texts {
  if (form.print === plain && Number.isInteger(value[0])) return textsOf(value, form);
  let known = remembered.get(form);
  if (!known || known.size > MOST_REMEMBERED) {
    known = new Map();
    remembered.set(form, known);
  }
  let texts = known.get(value[0]);
  if (!texts) {
    texts = textsOf(value, form);
    known.set(value[0], texts);
  }
  return texts;
}

export class Collector implements Fields {
  readonly fields: Field[] = [];
  readonly warnings: string[] = [];
  /** The first block, for what composites must know of the camera. */
  exif?: Exif;
  /** The file has a block that we do not read, whose tags may override those of EXIF. */
  hasUnreadRivals = false;

  constructor(readonly wants: Wants) {}

  add(
    place: Place,
    name: string,
    value: Value | number,
    form = readOnly,
    rank: number = RANK.NORMAL,
    id?: number,
  ): Field | undefined {
    if (!this.wants(name)) return undefined;
    const stored = typeof value === 'number' ? [value] : value;
    const [printed, numeric] =
      typeof stored !== 'string' && stored.length === 1 ? textsOfNumber(stored, form) : textsOf(stored, form);
    return this.put(place, name, printed, numeric, () => typedValue(stored, numeric, form), rank, id);
  }

  /** For a value that is already in its two forms. */
  put(
    { family, group }: Place,
    name: string,
    printed: Field['printed'],
    numeric: Field['numeric'],
    typed: () => TagValue,
    rank: number = RANK.NORMAL,
    id?: number,
  ): Field {
    const field = { family, group, name, id, printed, numeric, rank, typed };
    checkLimit(this.fields.length + 1, LIMITS.fields, 'tags');
    this.fields.push(field);
    return field;
  }

  /** The bytes are read only on request. */
  addBinary(place: Place, name: string, length: number, bytes: () => Buffer, rank?: number, id?: number): void {
    if (!this.wants(name)) return;
    const standIn = `(Binary data ${length} bytes, use -b option to extract)`;
    this.put(place, name, standIn, standIn, () => ({ type: 'bytes', length }), rank, id).bytes = bytes;
  }

  addBytes(place: Place, name: string, bytes: Buffer, rank?: number, id?: number): void {
    this.addBinary(place, name, bytes.length, () => bytes, rank, id);
  }

  /** Rather than wanted through a wildcard, which would match a longer name too. */
  isNamed(name: string): boolean {
    return this.wants(name) && !this.wants(`${name}_`);
  }

  /** A whole block is given only to one who names it. */
  addBlock(name: string, length: number, bytes: () => Buffer): void {
    if (this.isNamed(name)) this.addBinary(placeOf(name), name, length, bytes);
  }

  /** Big-endian numbers, as far as the block goes. */
  addLayout(place: Place, block: Buffer, rows: readonly LayoutRow[], rank?: number): void {
    for (const [at, width, name, form] of rows)
      if (at + width <= block.length) this.add(place, name, block.readUIntBE(at, width), form, rank);
  }

  warn(message: string): void {
    if (!this.warnings.includes(message)) this.warnings.push(message);
  }

  /** A damaged part becomes a warning, and the others are still read. */
  guard(read: () => void): void {
    const fault = attempt(read);
    if (fault instanceof RenrotError) this.warn(fault.message);
  }
}

/** One field for each name: the one that ExifTool shows without `-a` and `-G`. */
export function preferredByName(fields: readonly Field[]): Map<string, Field> {
  const best = new Map<string, Field>();
  for (const field of fields) {
    const rival = best.get(field.name);
    if (!rival || (field.rank ?? RANK.NORMAL) >= (rival.rank || RANK.NORMAL)) best.set(field.name, field);
  }
  return best;
}
