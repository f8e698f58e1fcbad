// A spreadsheet spells the numbers and dates that it has recognised anew. That is no edit.
import { type ParsedDate, parseDate } from '../time/parse.js';

/** A day such as 5/1/2024, which is in May or in January. */
const OPEN_DAY = /^(\s*)(\d\d?)([-/])(\d\d?)\3(\d{4})(?!\d)/;
/** A day whose year has two digits, in any order. It is only ever compared with a stored one. */
const SHORT_DAY = /^(\d\d?)([-/.])(\d\d?)\2(\d\d)(?!\d)/;
const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;

export type DayOrder = 'day first' | 'month first';

/** Only a number over 12 tells. Undefined if none does, or if the texts disagree. */
export function dayOrderOf(texts: readonly string[]): DayOrder | undefined {
  const orders = new Set(
    texts.flatMap((text): DayOrder[] => {
      const [, , first, , second] = text.match(OPEN_DAY) ?? [];
      return Number(first) > 12 ? ['day first'] : Number(second) > 12 ? ['month first'] : [];
    }),
  );
  return orders.size === 1 ? [...orders][0] : undefined;
}

export const inDayOrder = (text: string, order: DayOrder): string =>
  text.replace(OPEN_DAY, order === 'day first' ? '$5-$4-$2' : '$5-$2-$4');

export const hasOpenDay = (text: string): boolean => OPEN_DAY.test(text) && !parseDate(text);

/** As a spreadsheet shows a long number, and saves it. */
export const isRounded = (text: string): boolean => /^\s*\d[.,]\d+E\+[1-9]\d\s*$/.test(text);

/** Programs write a small number as 5e-05. */
export const withoutExponent = (text: string): string =>
  NUMBER.test(text) && /e/i.test(text) ? Number(text.replace(',', '.')).toFixed(10) : text;

/** A spreadsheet drops the seconds, their fraction and the offset. */
function isSameDate(text: string, stored: ParsedDate): boolean {
  const date = parseDate(text);
  const parts = [
    'year',
    'month',
    'day',
    'hour',
    'minute',
    ...(/:\d\d?:\d\d?(\D*|[.,+-].*)$/.test(text) ? ['second'] : []),
  ];
  return (
    date !== undefined &&
    (parts as (keyof ParsedDate)[]).every((part) => date[part] === stored[part]) &&
    (date.second === 0 || date.second === stored.second) &&
    (date.fraction === '' || Number(`.${date.fraction}`) === Number(`.${stored.fraction}`)) &&
    (date.offset === undefined || date.offset === stored.offset)
  );
}

/** It drops zeros at either end, and rounds a long number, which it may then write as 1.23457E+11. */
function isSameNumber(text: string, stored: string): boolean {
  const [number, own] = [text, stored].map((one) => Number(one.replace(',', '.'))) as [number, number];
  const digits = text.replace(/e.*|\D/gi, '').replace(/^0+/, '').length;
  const mayBeRounded = digits > 0 && (/e/i.test(text) || (digits >= 9 && /[.,]/.test(text)));
  // One that is longer than the stored text was typed: 007 for 7.
  if (number === own) return text.length <= stored.length || /[.,e]/i.test(text);
  return mayBeRounded && Number(own.toPrecision(Math.min(digits, 21))) === number;
}

const tidy = (text: string): string => text.replace(/\r\n?/g, '\n').normalize().trim();

/** Whether `text` is `stored`, or what a spreadsheet has made of it. */
export function isRespelling(text: string, stored: string): boolean {
  const [cell, own] = [tidy(text), tidy(stored)];
  if (cell === own || (/^(true|false)$/i.test(cell) && cell.toLowerCase() === own.toLowerCase())) return true;
  if (NUMBER.test(cell) && NUMBER.test(own)) return isSameNumber(cell, own);
  const date = /^\d{4}:\d\d:\d\d/.test(own) && parseDate(own);
  if (!date) return false;
  const century = own.slice(0, 2);
  const readings = SHORT_DAY.test(cell)
    ? ['$4-$3-$1', '$4-$1-$3', '$1-$3-$4'].map((order) => century + cell.replace(SHORT_DAY, order))
    : hasOpenDay(cell)
      ? [inDayOrder(cell, 'day first'), inDayOrder(cell, 'month first')]
      : [cell];
  return readings.some((one) => isSameDate(one, date));
}
