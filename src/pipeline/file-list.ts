// `--sub-fileset`: a name a line.
import { unquote } from '../config/values.js';
import { detectEncoding } from '../metadata/text.js';
import { nameFromBytes } from '../names/bytes.js';
import { readBytes, toText } from '../storage/text-file.js';

/**
 * A file name may hold almost anything, so each line is taken as it stands if such a file exists. Else it may have
 * been saved with spaces, quotes or a comment around it.
 */
export function readFileList(path: string, exists: (name: string) => boolean): string[] {
  const bytes = readBytes(path);
  const encoding = detectEncoding(bytes);
  if (!encoding.startsWith('utf-16') && bytes.includes(0)) return nameFromBytes(bytes).split('\0').filter(Boolean);
  const rawLines = encoding === 'windows-1252' ? nameFromBytes(bytes).split(/\r\n?|\n/) : [];
  return toText(bytes)
    .split('\n')
    .flatMap((line, index) => {
      const tidy = unquote(line.replace(/(^|\s)#.*/, '').trim());
      const spellings = [
        rawLines[index] ?? line,
        line,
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
