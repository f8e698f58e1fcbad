// Parsers for the values that only contact sheets have.
import { expected } from '../errors.js';
import { type Size, transposed } from '../lossless/geometry.js';
import { parseText, type TextTemplate } from '../template/text.js';
import { path } from './values.js';

export type SheetFormat = 'jpeg' | 'png' | 'webp' | 'pdf';

export interface SheetFile {
  stem: TextTemplate;
  /** With its dot. */
  extension: string;
  format: SheetFormat;
}

/** A side that is left out is as long as it needs to be. */
export interface Tiling {
  columns?: number;
  rows?: number;
}

const FORMATS: Record<string, SheetFormat> = { jpg: 'jpeg', jpeg: 'jpeg', png: 'png', webp: 'webp', pdf: 'pdf' };
const LARGEST_THUMBNAIL = 4000;

const PAPERS: Record<string, string> = {
  a2: '420x594mm',
  a3: '297x420mm',
  a4: '210x297mm',
  a5: '148x210mm',
  a6: '105x148mm',
  letter: '8.5x11in',
  legal: '8.5x14in',
  tabloid: '11x17in',
};
const POINTS_IN: Record<string, number> = { mm: 72 / 25.4, cm: 72 / 2.54, in: 72 };

export function sheetFile(value: string): SheetFile {
  const [, stem = '', ending = 'jpg'] = path(value).match(/^(.*?)(?:\.([A-Za-z]\w*))?$/s) ?? [];
  if (!Object.hasOwn(FORMATS, ending.toLowerCase()) || /(^|\/)\.*$/.test(stem))
    throw expected('a name that ends in .jpg, .png, .webp or .pdf', value);
  return { stem: parseText(stem), extension: `.${ending}`, format: FORMATS[ending.toLowerCase()] as SheetFormat };
}

export function tiling(value: string): Tiling {
  const [, ...sides] = value.match(/^\s*(\d{0,6})\s*(?:[x×]\s*(\d{0,6}))?\s*$/i) ?? [];
  const [columns, rows] = sides.map((side) => Number(side) || undefined);
  if (!columns && !rows) throw expected('columns and rows, such as 7x5, 7x or x5', value);
  return { columns, rows };
}

export function thumbnailSize(value: string): Size {
  const [, across, down = across] = value.match(/^\s*(\d+)(?:\s*[x×]\s*(\d+))?\s*$/i) ?? [];
  const [width, height] = [Number(across), Number(down)];
  if ([width, height].every((side) => side >= 8 && side <= LARGEST_THUMBNAIL)) return { width, height };
  throw expected(`a size such as 240 or 320x240, from 8 to ${LARGEST_THUMBNAIL}`, value);
}

/** ImageMagick's geometry also has a height and two bevels. Our frames are flat and even. */
export function frameWidth(value: string): number {
  const [, width] = value.match(/^\s*(\d{1,3})(?:x\d+)?(?:\+\d+){0,2}\s*$/i) ?? [];
  if (!width) throw expected('a width in pixels from 0 to 999', value);
  return Number(width);
}

export function pointSize(value: string): number {
  const size = /^\s*\d+(\.\d+)?\s*$/.test(value) ? Number(value) : 0;
  if (size < 1 || size > 200) throw expected('a size in points from 1 to 200', value);
  return size;
}

/** The ways in which the paper may lie, in points. */
export function paper(value: string): Size[] {
  const [, name = '', way] = value.toLowerCase().match(/^\s*(.*?)[\s,-]*(portrait|landscape)?\s*$/) ?? [];
  const isNamed = Object.hasOwn(PAPERS, name);
  const [, across, down, unit = ''] =
    (isNamed ? PAPERS[name] : name)?.match(/^([\d.]+) ?x ?([\d.]+) ?(mm|cm|in)$/) ?? [];
  const [width = 0, height = 0] = [across, down].map((side) => Number(side) * (POINTS_IN[unit] ?? 0));
  if (![width, height].every((side) => side >= 144 && side <= 3600))
    throw expected('a paper such as A4, Letter, A3-landscape or 13x18cm, from 2 to 50 inches', value);
  const upright = { width: Math.min(width, height), height: Math.max(width, height) };
  if (way) return [way === 'portrait' ? upright : transposed(upright)];
  return isNamed ? [upright, transposed(upright)] : [{ width, height }];
}
