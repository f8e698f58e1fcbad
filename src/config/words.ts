// A program and its arguments, from one text. It is split as a shell would, but nothing in it is expanded.
import { expected } from '../errors.js';

const PART = /'([^']*)'|"((?:[^"\\]|\\.)*)"|\\(.)|([^\s'"\\])/gs;
const WORD = new RegExp(`(?:${PART.source})+`, 'gs');

export function splitWords(text: string): string[] {
  if (text.replace(WORD, '').trim() !== '') throw expected('every quote to be closed', text);
  return [...text.matchAll(WORD)].map(([word]) =>
    word.replace(PART, (_, single?: string, double?: string, escaped?: string, plain?: string) => {
      if (plain && '|&;<>'.includes(plain))
        throw expected(`no "${plain}", since no shell runs it (quote it, or write sh -c '... "$1"' sh {})`, text);
      return single ?? double?.replace(/\\(["\\$`])/g, '$1') ?? escaped ?? plain ?? '';
    }),
  );
}

/** The inverse of `splitWords`. */
export const joinWords = (words: readonly string[]): string =>
  words.map((word) => (/^[\w%+,./:=@-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`)).join(' ');
