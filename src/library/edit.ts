import { isUint8Array } from 'node:util/types';
import { blaming } from '../errors.js';
import type { TagChange } from '../metadata/tags/change.js';
import { parseTagName } from '../metadata/tags/tag.js';
import { demand, demandKeys, isRecord, isScalar } from '../plugins/shape.js';
import { editJpeg } from '../rewrite/edit.js';
import { STRIP_LEVELS } from '../rewrite/strip/levels.js';
import { parseShift } from '../time/shift.js';
import { joinPieces, jpegBytes } from './boundary.js';
import type { Changes, Edited } from './types.js';

const OPERATORS = { set: '=', remove: '-=', add: '+=' } as const;

function tagChanges(changes: Changes, key: keyof typeof OPERATORS): TagChange[] {
  const { [key]: values = {} } = changes;
  demand(isRecord(values), key, 'an object', values);
  return Object.entries(values).flatMap(([name, value]) => {
    const tag = parseTagName(name);
    demand(tag !== undefined, key, 'names such as Artist or XMP:Title', name);
    const items = key === 'set' && value === null ? [] : [value].flat();
    if (value === undefined || (items.length === 0 && key !== 'set')) return [];
    for (const item of items) demand(isScalar(item), `${key}.${name}`, 'text, a number or a list of texts', item);
    return { ...tag, operator: OPERATORS[key], texts: items.map(String), numeric: typeof value === 'number' };
  });
}

export function editMetadata(given: Uint8Array, changes: Changes): Edited {
  demandKeys(changes, 'changes', ['strip', 'shift', ...Object.keys(OPERATORS), 'thumbnail', 'profile']);
  const { strip, shift, thumbnail, profile } = changes;
  demand(strip === undefined || STRIP_LEVELS.includes(strip), 'strip', '"gps", "private" or "all"', strip);
  demand(shift === undefined || typeof shift === 'string', 'shift', 'text such as "+1h30m"', shift);
  for (const [key, value] of Object.entries({ thumbnail, profile }))
    demand(value === undefined || value === null || isUint8Array(value), key, 'a Uint8Array or null', value);
  if (thumbnail) blaming('thumbnail', () => jpegBytes(thumbnail));
  const before = jpegBytes(given);
  const after = editJpeg(before, {
    strip,
    shift: shift === undefined ? undefined : blaming('shift', () => parseShift(shift)),
    tags: (['set', 'remove', 'add'] as const).flatMap((key) => tagChanges(changes, key)),
    thumbnail,
    profile,
  });
  return { bytes: joinPieces([after]), changed: !after.equals(before), warnings: [] };
}
