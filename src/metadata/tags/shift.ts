// Moves all the dates that a camera's clock has a part in. GPS time comes from the satellites, and stays.
import { type Shift, shiftStored } from '../../time/shift.js';
import type { Metadata } from '../jpeg-metadata.js';
import type { TagEdit } from './assign.js';
import { readTag } from './read.js';
import { findTags, TAGS, type Tag } from './tag.js';
import { writableTags } from './writable.js';

const CLOCK_DATES = /^((Create|Modify|Metadata)Date|Date(TimeOriginal|Created)|DigitalCreationDate)$/;
const CLOCK_TAGS = [
  ...TAGS.filter(({ name }) => CLOCK_DATES.test(name)),
  ...writableTags({ name: 'DateTimeDigitized' }),
];
/** IPTC keeps the time of day apart. */
const IPTC_TIMES: Record<string, string> = { DateCreated: 'TimeCreated', DigitalCreationDate: 'DigitalCreationTime' };

const editOf = ({ name, group }: Tag, values: string[]): TagEdit => ({ name, group, values, mode: 'set' });

export const shiftValue = (tag: Tag, value: string, shift: Shift): string =>
  shiftStored(value, shift, tag.family === 'XMP' ? '-T' : ': ');

function shiftTag(metadata: Metadata, tag: Tag, shift: Shift): TagEdit[] {
  const texts = readTag(metadata, tag).map(String);
  const [timeTag] = tag.family === 'IPTC' ? findTags({ name: IPTC_TIMES[tag.name] ?? '', group: 'IPTC' }) : [];
  const [time] = timeTag ? readTag(metadata, timeTag) : [];
  if (texts.length === 0) return [];
  if (timeTag && /^\d{8} \d{6}/.test(`${texts[0]} ${time}`)) {
    const [newDay = '', newTime = ''] = shiftStored(`${texts[0]} ${time}`, shift).split(' ');
    return [editOf(tag, [newDay]), editOf(timeTag, [newTime])];
  }
  const shifted = texts.map((text) => shiftValue(tag, text, shift));
  return [editOf(tag, shifted)];
}

/** The new values themselves, so that nothing moves twice if they are written twice. */
export function shiftEdits(metadata: Metadata, shift: Shift): TagEdit[] {
  return CLOCK_TAGS.flatMap((tag) => shiftTag(metadata, tag, shift));
}
