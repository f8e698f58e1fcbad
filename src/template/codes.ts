import { splitName } from '../names/parts.js';
import { pad, type WallClock } from '../time/wall-clock.js';

/** What a template may ask about a photo. */
export interface Subject {
  time: WallClock;
  name: string;
  originalName: string;
  counter: string;
}

export const CODES = {
  Y: ({ time }) => String(time.year),
  y: ({ time }) => pad(time.year % 100),
  m: ({ time }) => pad(time.month),
  d: ({ time }) => pad(time.day),
  H: ({ time }) => pad(time.hour),
  M: ({ time }) => pad(time.minute),
  S: ({ time }) => pad(time.second),
  c: ({ counter }) => counter,
  n: ({ name }) => splitName(name).stem,
  e: ({ name }) => splitName(name).extension.slice(1),
  o: ({ originalName }) => originalName,
  O: ({ originalName }) => splitName(originalName).stem,
} satisfies Record<string, (subject: Subject) => string>;

export type Code = keyof typeof CODES;
