// Assignments that any POSIX shell can source, whatever the value holds. Each is one line of plain text.
import { nameToBytes } from './bytes.js';
import { printable } from './quoting.js';

export const variableName = (label: string): string => label.replace(/\W/g, '_').replace(/^(?=\d|$)/, '_');

/** No two quotes meet, since zsh can be set to read those as one. */
const quoted = (text: string): string =>
  text
    .split("'")
    .map((piece) => piece && `'${piece}'`)
    .join("\\'") || "''";

/** As `printf %b` reads it. */
function escaped(char: string): string {
  if (char !== '\\' && printable(char) === char) return char;
  return [...nameToBytes(char)].map((byte) => `\\0${byte.toString(8).padStart(3, '0')}`).join('');
}

/** A variable cannot hold NUL, so that is dropped. */
export function assignment(name: string, text: string, isExported: boolean): string {
  const value = text.replaceAll('\0', '');
  const prefix = isExported ? 'export ' : '';
  if (printable(value) === value) return `${prefix}${name}=${quoted(value)}`;
  // Not every sh knows $'...'. The dot keeps the shell from dropping line ends at the end.
  return `${name}=$(printf '%b.' ${quoted([...value].map(escaped).join(''))}); ${prefix}${name}="\${${name}%.}"`;
}
