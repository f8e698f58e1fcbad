import { RenrotError } from '../errors.js';
import { CODES, type Code } from './codes.js';

export type Token = { text: string } | { code: Code };
export type Template = readonly Token[];

function mistake(source: string, index: number, what: string): RenrotError {
  const column = [...source.slice(0, index)].length;
  const pointer = `  ${source}\n  ${' '.repeat(column)}^`;
  return new RenrotError('usage', `template, column ${column + 1}: ${what}\n${pointer}`);
}

export function parseTemplate(source: string): Template {
  if (source === '') throw new RenrotError('usage', 'the template is empty');
  return Array.from(source.matchAll(/%(.?)|[^%]+/gsu), ({ 0: text, 1: code, index }): Token => {
    if (code === undefined) {
      if (text.includes('/')) throw mistake(source, index + text.indexOf('/'), 'a name cannot contain /');
      return { text };
    }
    if (code === '%' || code === '#') return { text: code };
    if (Object.hasOwn(CODES, code)) return { code: code as Code };
    throw mistake(source, index, `${text} is not a code. Write %% for a percent sign`);
  });
}
