// Reads the values of options. Each error says what was expected; the caller adds where the value came from.
import { RenrotError } from '../errors.js';
import type { Angle } from '../lossless/orientation.js';

export const expected = (what: string, got: string): RenrotError =>
  new RenrotError('usage', `expected ${what}, got "${got}"`);

export function text(value: string): string {
  if (value === '') throw expected('some text', value);
  return value;
}

export function integer(min: number, max: number): (value: string) => number {
  return (value) => {
    const number = /^\s*[+-]?\d+\s*$/.test(value) ? Number(value) : Number.NaN;
    if (number >= min && number <= max) return number;
    throw expected(`a whole number from ${min} to ${max}`, value);
  };
}

export function angle(value: string): Angle {
  if (!/^\s*\+?0*(90|180|270)\s*$/.test(value)) throw expected('90, 180 or 270', value);
  return Number(value) as Angle;
}

/** `jpg`, `.jpg` and `*.jpg` are the same. */
export function extensions(value: string, earlier: string[]): string[] {
  const listed = value.split(',').map((one) =>
    one
      .trim()
      .replace(/^\*?\./, '')
      .toLowerCase(),
  );
  if (listed.some((one) => one === '' || /[/*?]/.test(one))) throw expected('an extension such as jpg', value);
  return [...earlier, ...listed];
}
