// The tags in which two files differ.
import { groupBy } from '../../collections.js';
import type { Field } from '../../metadata/fields/field.js';
import { dottedLabels } from './labels.js';

export interface Difference {
  label: string;
  /** None where a file lacks the tag. */
  sides: [Field | undefined, Field | undefined];
}

export const haveSameValue = (one: Field, other: Field, form: 'printed' | 'numeric'): boolean =>
  JSON.stringify(one[form]) === JSON.stringify(other[form]);

function areSame(one: Field, other: Field): boolean {
  const [bytes, otherBytes] = [one.bytes?.(), other.bytes?.()];
  return haveSameValue(one, other, 'numeric') && (!bytes || !otherBytes || bytes.equals(otherBytes));
}

/** Namesakes are paired within their specific group, so that a thumbnail's tag is not set against the picture's. */
export function differencesOf(one: readonly Field[], other: readonly Field[]): Difference[] {
  const labels = new Map([one, other].flatMap(dottedLabels).map(([label, field]) => [field, label]));
  const isFirst = new Set(one);
  const pairs = groupBy([...one, ...other], ({ group, name }) => `${group}:${name}`);
  return [...pairs.values()].flatMap((fields) => {
    const [firsts, seconds] = [
      fields.filter((field) => isFirst.has(field)),
      fields.filter((field) => !isFirst.has(field)),
    ];
    return Array.from({ length: Math.max(firsts.length, seconds.length) }, (_, at): Difference[] => {
      const [a, b] = [firsts[at], seconds[at]];
      return a && b && areSame(a, b) ? [] : [{ label: labels.get((a ?? b) as Field) as string, sides: [a, b] }];
    }).flat();
  });
}
