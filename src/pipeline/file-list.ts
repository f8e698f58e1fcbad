// `--sub-fileset`: a name a line.
import { unquote } from '../config/values.js';
import { detectEncoding } from '../metadata/text.js';
import { nameFromBytes } from '../names/bytes.js';
import { printable, QUOTED, quoteName, unquoteNames } from '../names/quoting.js';
import { readBytes, toText } from '../storage/text-file.js';

const QUOTED_LINE = new RegExp(`^(${QUOTED.source})(?:\\s+#.*)?\\s*$`);

/** A name as a list must spell it, if a comment is to follow. */
export function listedName(name: string): string {
  return /^['"\s]|\s$|(^|\s)#|\$'/.test(name) || printable(name) !== name ? quoteName(name) : name;
}

/**
 * A file name may hold almost anything, so each line is taken as it stands if such a file exists. Else it may have
 * been saved with spaces, quotes or a comment around it.
 */
export function readFileList(path: string, exists: (name: string) => boolean): string[] {
  const bytes = readBytes(path);
  const encoding = detectEncoding(bytes);
  const hasNul = bytes.includes(0);
  const asBytes = nameFromBytes(bytes)
    .split(hasNul ? '\0' : '\n')
    .filter(Boolean);
  // A first name of one letter, or of odd bytes, looks like UTF-16.
  if (encoding.startsWith('utf-16') ? asBytes.length > 0 && asBytes.every(exists) : hasNul) return asBytes;
  const rawLines = encoding === 'windows-1252' ? nameFromBytes(bytes).split(/\r\n?|\n/) : [];
  return toText(bytes)
    .split('\n')
    .flatMap((line, index) => {
      const raw = rawLines[index] ?? line;
      const [, quoted] = raw.match(QUOTED_LINE) ?? [];
      if (quoted && !exists(raw)) return unquoteNames(quoted) || [];
      const tidy = unquote(line.replace(/(^|\s)#.*/, '').trim());
      const spellings = [
        raw,
        line,
        unquoteNames(raw),
        line.trim(),
        unquote(line.trim()),
        tidy,
        tidy.normalize('NFC'),
        tidy.normalize('NFD'),
      ];
      const name = spellings.find((one) => one !== '' && exists(one)) ?? tidy;
      return name === '' ? [] : [name];
    });
}
