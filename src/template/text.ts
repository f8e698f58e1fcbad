// Templates for lines and captions. Unlike in a name, a slash is a slash and a tag's value stays as it is.
import { spellTag } from '../metadata/tags/tag.js';
import { CODES, type Subject, TAG_CODES } from './codes.js';
import { readToken, type Token } from './parse.js';

export type TextTemplate = readonly Token[];

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', '\\': '\\' };

export function parseText(source: string): TextTemplate {
  const tokens: Token[] = [];
  for (let index = 0; index < source.length; ) {
    const [token, length] = source[index] === '/' ? [{ text: '/' }, 1] : readToken(source, index);
    tokens.push(
      'text' in token ? { text: token.text.replace(/\\([nt\\])/g, (_, letter) => ESCAPES[letter] ?? '') } : token,
    );
    index += length;
  }
  return tokens;
}

/** `guard` sees each value that comes from the file, and not the template's own text. */
export function renderText(template: TextTemplate, subject: Subject, guard = (value: string): string => value): string {
  return template
    .map((token) => {
      if ('text' in token) return token.text;
      if ('tag' in token) return guard(subject.tags[spellTag(token.tag)] ?? '') || token.fallback;
      const tag = TAG_CODES[token.code];
      return guard(tag ? (subject.tags[tag] ?? '') : CODES[token.code](subject));
    })
    .join('');
}
