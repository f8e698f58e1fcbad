import { mistake } from '../errors.js';
import type { TagName } from '../metadata/tags/tag.js';
import { CODES, type Code, TAG_CODES } from './codes.js';
import { PLUGIN_GROUP } from './plugin-codes.js';

export type Token = { text: string } | { code: Code } | { tag: TagName; fallback: string };

/** The tokens of each folder, then those of the name. */
export type Template = readonly (readonly Token[])[];

/** `#Tag#`, `#Group:Tag#`, and either with `|fallback` before the closing sign. */
export const TAG_TOKEN = /#(?:([A-Za-z][\w-]*):)?([A-Za-z][\w-]*)(?:\|([^#]*))?#/y;

/** The token at `index`, and its length. */
export function readToken(source: string, index: number): [Token, number] {
  const rest = source.slice(index);
  if (rest.startsWith('%')) {
    const [, code = ''] = rest;
    if (code === '%' || code === '#') return [{ text: code }, 2];
    if (code === '{') {
      const [whole, name, fallback = ''] = rest.match(/^%\{([A-Za-z][\w-]+)(?:\|([^}]*))?\}/) ?? [];
      if (whole && name) return [{ tag: { name, group: PLUGIN_GROUP }, fallback }, whole.length];
      throw mistake(source, index, "expected a plugin's code, as in %{lens} or %{lens|unknown}");
    }
    if (Object.hasOwn(CODES, code)) return [{ code: code as Code }, 2];
    throw mistake(source, index, `%${code} is not a code. Write %% for a percent sign`);
  }
  if (rest.startsWith('#')) {
    TAG_TOKEN.lastIndex = index;
    const [whole, group, name, fallback = ''] = TAG_TOKEN.exec(source) ?? [];
    if (whole && name) return [{ tag: { name, group }, fallback }, whole.length];
    const problem = rest.includes('#', 1)
      ? 'expected a tag, as in #Model# or #EXIF:Model|unknown#'
      : 'this # is never closed';
    throw mistake(source, index, `${problem}. Write %# for the sign itself`);
  }
  const text = rest.match(/^[^%#/]+/)?.[0] ?? '';
  return [{ text }, text.length];
}

/** A template for folders may start and end with a slash. */
export function parseTemplate(source: string, kind: 'name' | 'folder' = 'name'): Template {
  const parts: Token[][] = [[]];
  let partStart = 0;
  const checkPart = (end: number): void => {
    const part = source.slice(partStart, end);
    if (part === '..' || (part === '' && end === 0 && (kind === 'name' || source === '')))
      throw mistake(source, partStart, source ? 'a template cannot leave its folder' : 'the template is empty');
    if (part === '' && end === source.length && kind === 'name')
      throw mistake(source, end, 'expected a name after the folder');
  };
  for (let index = 0; index < source.length; ) {
    if (source[index] === '/') {
      checkPart(index);
      parts.push([]);
      partStart = ++index;
      continue;
    }
    const [token, length] = readToken(source, index);
    parts.at(-1)?.push(token);
    index += length;
  }
  checkPart(source.length);
  return parts;
}

export function tagsOf(template: Template): TagName[] {
  return template.flat().flatMap((token) => {
    const coded = 'code' in token && TAG_CODES[token.code];
    return 'tag' in token ? [token.tag] : coded ? [{ name: coded }] : [];
  });
}
