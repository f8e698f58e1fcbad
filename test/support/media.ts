// Builds raw, HEIC, PNG, RIFF and video files, as far as their metadata goes.
import { ascii, directory, exifBlock, integers, opaque } from './photo.js';

export const bytesOf = (parts) =>
  Buffer.concat(parts.map((part) => Buffer.from(part, typeof part === 'string' ? 'latin1' : undefined)));
const words = (...values) => integers(values, 4);

export const box = (type, ...parts) => bytesOf([words(8 + bytesOf(parts).length), type, ...parts]);

/** A TIFF block with a date, and with Apple's maker note if there is an `id`. */
export function exifOf({ date = '2024:05:01 10:15:00', offset, id, ifd0 } = {}) {
  const note = id && opaque(bytesOf(['Apple iOS\0\0\x01MM', directory({ 17: ascii(id) }, 14)]));
  return exifBlock({
    ifd0: { 271: ascii(id ? 'Apple' : 'Maker'), ...ifd0 },
    exif: { 36867: date ? ascii(date) : undefined, 36881: offset && ascii(offset), 37500: note },
  });
}

/** `data` stands for the picture. */
export const raw = ({ data = 'sensor', ...options } = {}) => bytesOf([exifOf(options), data]);

export function heic({ data = 'picture', ...options } = {}) {
  const exif = bytesOf([words(6), 'Exif\0\0', exifOf(options)]);
  const head = (at) =>
    bytesOf([
      box('ftyp', 'heic\0\0\0\0mif1'),
      box(
        'meta',
        words(0),
        box('iinf', words(0), '\0\x01', box('infe', '\x02\0\0\0\0\x07\0\0Exif\0')),
        box('iloc', '\x01\0\0\0\x44\0\0\x01\0\x07\0\0\0\0\0\x01', words(at, exif.length)),
      ),
    ]);
  return bytesOf([head(head(0).length + 8), box('mdat', exif, data)]);
}

/** The index of a video. `utc` is the time in its header. */
export function movieBox({ utc = '2024-05-01T10:15:00', keys = {}, userData = [] } = {}) {
  const seconds = utc ? Date.parse(`${utc}Z`) / 1000 + 2_082_844_800 : 0;
  const table = box('keys', words(0, Object.keys(keys).length), ...Object.keys(keys).map((name) => box('mdta', name)));
  const list = box(
    'ilst',
    ...Object.values(keys).map((value, at) => box(words(at + 1), box('data', words(1, 0), value))),
  );
  return box(
    'moov',
    box('mvhd', words(0, seconds, seconds, 1000, 1), Buffer.alloc(80)),
    box('udta', ...userData),
    box('meta', box('hdlr', words(0, 0), 'mdta'), table, list),
  );
}

export const MOVIE_START = box('ftyp', 'mp42\0\0\0\0isom');

export function movie({ data = 'frames', id, appleDate, keys, ...options } = {}) {
  const apple = {
    ...(id && { 'com.apple.quicktime.content.identifier': id }),
    ...(appleDate && { 'com.apple.quicktime.creationdate': appleDate }),
  };
  return bytesOf([MOVIE_START, box('mdat', data), movieBox({ ...options, keys: { ...apple, ...keys } })]);
}

export const png = (chunks = {}) =>
  bytesOf([
    '\x89PNG\r\n\x1a\n',
    ...Object.entries({ IHDR: Buffer.alloc(13), IDAT: 'data', ...chunks, IEND: '' }).flatMap(([type, data]) => [
      words(bytesOf([data]).length),
      type,
      data,
      words(0),
    ]),
  ]);

export function riff(type, ...parts) {
  const data = bytesOf(parts);
  return bytesOf([type, integers([data.length], 4, true), data, Buffer.alloc(data.length % 2)]);
}
