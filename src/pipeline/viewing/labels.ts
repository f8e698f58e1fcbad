// Which of a file's fields are shown, and under what names.
import { groupBy } from '../../collections.js';
import type { Field } from '../../metadata/fields/field.js';
import { matcherOf } from '../../metadata/fields/patterns.js';
import type { TagName } from '../../metadata/tags/tag.js';
import { bestFields } from './inspect.js';

/** Which group tells namesakes apart: none, as in ExifTool without `-G`, or that of `-G` or of `-G1`. */
export type Grouping = 'family' | 'group' | undefined;

export const labelOf = (field: Field, grouping: Grouping): string =>
  grouping ? `${field[grouping]}:${field.name}` : field.name;

/** A list is joined as ExifTool prints it. */
export const textOf = (value: Field['printed']): string => (typeof value === 'string' ? value : value.join(', '));

/** In the order in which the tags were named, if they were. */
export function inOrderOf(tags: readonly TagName[] | undefined, fields: readonly Field[]): readonly Field[] {
  return tags ? [...new Set(tags.flatMap((tag) => fields.filter(matcherOf(tag))))] : fields;
}

/** One field for each name in each group. */
export function distinctFields(fields: readonly Field[], grouping: Grouping): Field[] {
  if (!grouping) return bestFields(fields);
  const best = new Set([...groupBy(fields, (field) => field[grouping]).values()].flatMap(bestFields));
  return fields.filter((field) => best.has(field));
}

/** Every field, as `EXIF.XResolution`. One that yields to a namesake there has its specific group: `IFD1.XResolution`. */
export function dottedLabels(fields: readonly Field[]): [label: string, field: Field][] {
  const best = new Set(distinctFields(fields, 'family'));
  return fields.map((field) => [`${best.has(field) ? field.family : field.group}.${field.name}`, field]);
}
