// Text in the encodings that cameras and editors write.
import { isUtf8 } from 'node:buffer';

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/** Windows-1252 differs from Latin-1 at 0x80 to 0x9F. Node 20's TextDecoder treats the two as one. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** A byte-order mark is kept, so that encoding the text gives the same bytes. */
export function decode(bytes: Buffer, encoding: Encoding): string {
  if (encoding === 'utf-8') return bytes.toString('utf8');
  if (encoding === 'utf-16le') return bytes.toString('utf16le');
  if (encoding === 'utf-16be')
    return Buffer.from(bytes.subarray(0, bytes.length & ~1))
      .swap16()
      .toString('utf16le');
  return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252.charAt(char.charCodeAt(0) - 0x80));
}

/** For Windows-1252, the text must have come from it. */
export function encode(text: string, encoding: Encoding): Buffer {
  if (encoding === 'utf-8') return Buffer.from(text);
  if (encoding === 'utf-16le') return Buffer.from(text, 'utf16le');
  if (encoding === 'utf-16be') return Buffer.from(text, 'utf16le').swap16();
  const latin1 = text.replace(/[^\0-\xff]/g, (char) => String.fromCharCode(0x80 + WINDOWS_1252.indexOf(char)));
  return Buffer.from(latin1, 'latin1');
}

/** Other encodings hardly ever pass for UTF-8. */
const byteEncoding = (bytes: Buffer): Encoding => (isUtf8(bytes) ? 'utf-8' : 'windows-1252');

/** UTF-16 shows by its byte-order mark, or by the zero half of a first ASCII character. */
export function detectEncoding(bytes: Buffer): Encoding {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return byteEncoding(bytes);
}

/** A string of EXIF or IPTC, which ends at the first zero byte and does not say how it is encoded. */
export function decodeString(bytes: Buffer): string {
  // Nearly all are short and ASCII, and each call into Node costs more than this loop.
  let plain = 0;
  while (plain < bytes.length && bytes[plain] !== 0 && (bytes[plain] as number) < 0x80) plain++;
  if (!bytes[plain]) return bytes.toString('latin1', 0, plain);
  const end = bytes.indexOf(0);
  const text = end < 0 ? bytes : bytes.subarray(0, end);
  return decode(text, byteEncoding(text));
}
