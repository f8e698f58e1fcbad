// Whether a file's tags meet a condition.
import type { Field } from '../metadata/fields/field.js';
import type { TagName } from '../metadata/tags/tag.js';
import { type Literal, numberIn, readLiteral, type Span, secondOfDay } from './literal.js';
import { type Comparison, type Condition, patternOf } from './parse.js';

export type FieldsNamed = (tag: TagName) => readonly Pick<Field, 'printed' | 'numeric'>[];

interface Item {
  printed: string;
  numeric: string;
}

const ACCEPTED_SIGNS: Record<Comparison, readonly number[]> = {
  '=': [0],
  '<': [-1],
  '<=': [-1, 0],
  '>': [1],
  '>=': [0, 1],
};
/** How far printing may round a number, as in `1/60` for 0.0165. */
const ROUNDING = 0.05;

const fold = (text: string): string => text.trim().normalize().toLowerCase();
const isNear = (a: number, b: number, part = 1e-8): boolean => Math.abs(a - b) <= part * Math.abs(b);
const placeIn = (value: number, [from, until]: Span): number => (value < from ? -1 : value < until ? 0 : 1);

/** Each item of a list counts by itself. Cameras fill unused tags with blanks, which count as nothing. */
function itemsOf(fields: ReturnType<FieldsNamed>): Item[] {
  return fields
    .flatMap(({ printed, numeric }) =>
      [printed].flat().map((one, at) => ({ printed: one.trim(), numeric: ([numeric].flat()[at] ?? one).trim() })),
    )
    .filter(({ printed }) => printed !== '');
}

/** A number is equal to what is stored, and to what `show` prints for it. */
function orderOfNumbers({ printed, numeric }: Item, wanted: number): number | undefined {
  const shown = numberIn(printed);
  const stored = numberIn(numeric) ?? shown;
  if (stored === undefined) return undefined;
  const isShown = shown !== undefined && isNear(shown, wanted) && isNear(stored, wanted, ROUNDING);
  return isShown || isNear(stored, wanted) ? 0 : Math.sign(stored - wanted);
}

/** Clocks compare as they read, unless both state their offset. */
function orderOfDates({ printed }: Item, { period, offset, timeOfDay }: Literal): number | undefined {
  const stated = readLiteral(printed);
  const second = secondOfDay(stated);
  if (timeOfDay) return second === undefined ? undefined : placeIn(second, timeOfDay);
  if (!period || !stated.period) return undefined;
  const ahead = stated.offset !== undefined && offset !== undefined ? stated.offset - offset : 0;
  return placeIn(stated.period[0] - 60 * ahead, period);
}

/** Undefined if the two cannot be compared, like a word and a number. */
function orderOf(item: Item, wanted: Literal): number | undefined {
  const [shown, text] = [fold(item.printed), fold(wanted.text)];
  if (shown === text || fold(item.numeric) === text) return 0;
  const isDate = (wanted.period ?? wanted.timeOfDay) !== undefined;
  if (wanted.number === undefined && !isDate) return shown < text ? -1 : 1;
  const asNumber = wanted.number === undefined ? undefined : orderOfNumbers(item, wanted.number);
  return asNumber ?? (isDate ? orderOfDates(item, wanted) : undefined);
}

export function meets(condition: Condition, fieldsNamed: FieldsNamed): boolean {
  const itemsNamed = (tag: TagName): Item[] => itemsOf(fieldsNamed(tag));
  switch (condition.kind) {
    case 'and':
      return condition.parts.every((part) => meets(part, fieldsNamed));
    case 'or':
      return condition.parts.some((part) => meets(part, fieldsNamed));
    case 'not':
      return !meets(condition.part, fieldsNamed);
    case 'has':
      return itemsNamed(condition.tag).length > 0;
    case '~': {
      const pattern = patternOf(condition.pattern);
      return itemsNamed(condition.tag).some(({ printed }) => pattern.test(printed.normalize()));
    }
    default: {
      const { kind, tag, other } = condition;
      const literals = 'name' in other ? itemsNamed(other).map(({ numeric }) => readLiteral(numeric)) : [other];
      return itemsNamed(tag).some((item) =>
        literals.some((literal) => ACCEPTED_SIGNS[kind].includes(orderOf(item, literal) ?? Number.NaN)),
      );
    }
  }
}
