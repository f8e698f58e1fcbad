// Text files as editors really save them.
import fs from 'node:fs';
import { RenrotError } from '../errors.js';
import { checkLimit, LIMITS } from '../limits.js';
import { decode, detectEncoding } from '../metadata/text.js';
import { native } from '../names/bytes.js';

const CHUNK_BYTES = 1 << 16;

function readToEnd(descriptor: number): Buffer {
  const chunks: Buffer[] = [];
  for (let size = 0, got = 1; got > 0; size += got) {
    checkLimit(size, LIMITS.textFileBytes, 'bytes');
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    got = fs.readSync(descriptor, chunk);
    chunks.push(Buffer.from(chunk.subarray(0, got)));
  }
  return Buffer.concat(chunks);
}

/** `-` is standard input. A pipe has no size to check beforehand. */
export function readBytes(path: string): Buffer {
  const descriptor = path === '-' ? 0 : fs.openSync(native(path), 'r');
  try {
    return readToEnd(descriptor);
  } finally {
    if (path !== '-') fs.closeSync(descriptor);
  }
}

const UTF8_LETTERS = /(?:[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3})/g;

/** One byte from another editor must not garble all the letters of a text in UTF-8. */
function decodeMixed(bytes: Buffer): string {
  const encoding = detectEncoding(bytes);
  if (encoding !== 'windows-1252') return decode(bytes, encoding);
  const raw = bytes.toString('latin1');
  const letters = raw.match(UTF8_LETTERS) ?? [];
  const others = raw.split(UTF8_LETTERS);
  if (letters.length <= others.join('').replace(/[^\x80-\xff]/g, '').length) return decode(bytes, encoding);
  return others
    .map((part, at) => decode(Buffer.from(part, 'latin1'), encoding) + Buffer.from(letters[at] ?? '', 'latin1'))
    .join('');
}

/** Without a byte-order mark, and with every line ending in a line feed alone. */
export function toText(bytes: Buffer): string {
  const hasUtf8Mark = bytes.toString('latin1', 0, 3) === '\xef\xbb\xbf';
  const body = hasUtf8Mark ? bytes.subarray(3) : bytes;
  const text = decodeMixed(body)
    .replace(/^\ufeff/, '')
    .replace(/\r+\n?/g, (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)));
  if (text.includes('\0')) throw new RenrotError('usage', 'it is not text in UTF-8, UTF-16 or Windows-1252');
  // DOS editors end a file with Ctrl-Z.
  return text.endsWith('\x1a') ? text.slice(0, -1) : text;
}

export const readText = (path: string): string => toText(readBytes(path));
