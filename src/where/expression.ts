// Regular expressions as users of `grep -E` write them.
import { RenrotError } from '../errors.js';

const CLASSES: Record<string, string> = {
  alpha: '\\p{L}',
  upper: '\\p{Lu}',
  lower: '\\p{Ll}',
  digit: '0-9',
  xdigit: '0-9A-Fa-f',
  alnum: '\\p{L}0-9',
  space: '\\s',
  blank: ' \\t',
  punct: '\\p{P}\\p{S}',
  cntrl: '\\p{Cc}',
  print: '\\P{Cc}',
  graph: '\\p{L}\\p{M}\\p{N}\\p{P}\\p{S}',
};
/** A bracket expression, an escape, a count, or a bracket that stands for itself. */
const PART = /\[\^?\]?(?:\[:\w+:\]|\\.|[^\]\\])*\]|\\[pPu]\{[^}]*\}|\\.|\{\d+(?:,\d*)?\}|[{}\]]/gsu;

const literal = (char: string): string => `\\u{${char.codePointAt(0)?.toString(16)}}`;
/** JavaScript refuses a needless backslash, as in `\-` or `\"`. */
const unescaped = (pair: string): string => (/^\\[a-z\d]/i.test(pair) ? pair : literal(pair.slice(1)));

function translated(part: string): string {
  if (part === '\\<' || part === '\\>') return `\\b(?${part === '\\<' ? '' : '<'}=\\w)`;
  if (part.startsWith('\\')) return unescaped(part);
  if (!part.startsWith('[')) return part.length === 1 ? literal(part) : part;
  return part.replace(/(?<=^\[\^?)\]|\[:(\w+):\]|\\./gsu, (piece, name?: string) => {
    if (!name) return piece === ']' ? literal(piece) : unescaped(piece);
    if (!Object.hasOwn(CLASSES, name)) throw new Error(`[:${name}:] is no class of characters`);
    return CLASSES[name] as string;
  });
}

/** JavaScript's syntax, with the POSIX classes, `\<` and `\>`. */
export const expressionOf = (pattern: string, flags: string): RegExp =>
  new RegExp(pattern.normalize().replace(PART, translated), `${flags}u`);

/** What `expressionOf` threw, without the pattern as we rewrote it. */
export const faultIn = (cause: unknown): string =>
  (cause as Error).message.replace(/^Invalid regular expression.*: /s, '').toLowerCase();

export function parseExpression(pattern: string, isFixed: boolean, ignoresCase: boolean): RegExp {
  try {
    return expressionOf(isFixed ? pattern.normalize().replace(/\W/gu, literal) : pattern, ignoresCase ? 'i' : '');
  } catch (cause) {
    throw new RenrotError(
      'usage',
      `"${pattern}" is no regular expression: ${faultIn(cause)}. For plain text, add --fixed-strings`,
    );
  }
}
