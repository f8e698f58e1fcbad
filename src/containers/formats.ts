// Tells a file's format by its first bytes.
import type { ByteSource } from './source.js';

/** `heif` is apart because its viewers go by a box, and not by EXIF's Orientation. */
export type MediaKind = 'jpeg' | 'heif' | 'picture' | 'video';
export type Container = 'jpeg' | 'tiff' | 'raf' | 'png' | 'webp' | 'avi' | 'heif' | 'movie' | 'other';

export interface Format {
  kind: MediaKind;
  /** We leave `other` to ExifTool. */
  container: Container;
}

const HEAD_BYTES = 400;

/** The first match counts. The bytes are read as Latin-1. */
// biome-ignore format: a table
const SIGNATURES: readonly (readonly [pattern: string, kind?: MediaKind, container?: Container])[] = [
  ['\xff\xd8\xff', 'jpeg', 'jpeg'],
  // TIFF, and the variants of Olympus and Panasonic.
  ['II[*U]\0|MM\0\\*|IIR[OS]|MMOR', 'picture', 'tiff'],
  ['FUJIFILMCCD-RAW', 'picture', 'raf'],
  ['\x89PNG\r\n', 'picture', 'png'],
  ['RIFF....WEBP', 'picture', 'webp'],
  ['RIFF....AVI ', 'video', 'avi'],
  ['....ftyp(M4[ABP]|F4[AB]|aax) '],
  ['....ftypcrx ', 'picture', 'movie'],
  ['....ftyp(hei[cxms]|hev[cxms]|mif[12]|msf1|avi[fs])', 'heif', 'heif'],
  ['[\0-\x7f]...(ftyp|moov|mdat)|\0...(wide|free|skip|pnot)', 'video', 'movie'],
  // BigTIFF, CRW, MRW, X3F, GIF, BMP, Photoshop, JPEG 2000 and JPEG XL.
  ['II\\+\0|MM\0\\+|(II|MM)....HEAPCCDR|\0MRM|FOVb|GIF8[79]a|BM....\0\0\0\0|8BPS\0|\0\0\0\x0c(jP  |JXL )|\xff\x0a', 'picture', 'other'],
  // Matroska, ASF, MPEG program streams, and transport streams with and without time codes.
  ['\x1aE\xdf\xa3|0&\xb2u\x8ef\xcf\x11|\0\0\x01\xba|G.{187}G.{187}G|....G.{191}G.{191}G', 'video', 'other'],
];
const PATTERNS = SIGNATURES.map(([pattern]) => new RegExp(`^(?:${pattern})`, 's'));

const RAW = 'cr2|cr3|crw|nef|nrw|arw|sr2|srf|dng|orf|ori|rw2|rwl|raw|pef|raf|srw|mrw|x3f|3fr|iiq|erf|dcr|kdc|mos|gpr';
const PICTURE = 'jpe?g|jpe|mpo|heic|heif|hif|avif|png|webp|tiff?|gif|bmp|psd|jp2|jxl';
const VIDEO = 'mov|mp4|m4v|3gp|3g2|avi|mts|m2ts|mkv|webm|wmv|mpe?g|mod|insv';
const EXTENSIONS = new RegExp(`\\.(?:(${RAW})|(${PICTURE})|(${VIDEO}))$`, 'i');

/** Undefined for anything but a picture or a video that we know. */
export function formatOf(source: ByteSource): Format | undefined {
  const head = source.read(0, HEAD_BYTES).toString('latin1');
  const [, kind, container] = SIGNATURES[PATTERNS.findIndex((pattern) => pattern.test(head))] ?? [];
  return kind && container && { kind, container };
}

/** What a name promises. It serves only for files that we have not opened, or cannot make out. */
export function promiseOf(name: string): 'raw' | 'picture' | 'video' | undefined {
  const [, raw, picture, video] = name.match(EXTENSIONS) ?? [];
  return raw ? 'raw' : picture ? 'picture' : video ? 'video' : undefined;
}
