// A template for the path of a file to make. Its first folders may be anywhere; the rest stays below them.
import { expected } from '../errors.js';
import { fitName, splitName } from '../names/parts.js';
import type { Subject } from './codes.js';
import { parseTemplate, type Template } from './parse.js';
import { renderFolders, renderStem, withSafeEnd } from './render.js';

export interface OutputTemplate {
  /** The folders before the first code or tag. */
  base: string;
  below: Template;
}

export const STANDARD_OUTPUT = '-';

export function parseOutputTemplate(source: string): OutputTemplate | typeof STANDARD_OUTPUT {
  if (source === STANDARD_OUTPUT) return source;
  if (/(^|\/)\.{0,2}$/.test(source)) throw expected('a name for each file, such as thumbs/%n.jpg', source);
  const base = source.match(/^[^%#]*\//)?.[0] ?? '';
  return { base, below: parseTemplate(source.slice(base.length)) };
}

/** The folders below the base, and then the name. */
export function renderOutput({ below }: OutputTemplate, subject: Subject): string[] {
  const { stem, extension } = splitName(renderStem(below, subject));
  return [...renderFolders(below.slice(0, -1), subject), withSafeEnd(fitName(stem, extension))];
}
