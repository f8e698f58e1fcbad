// A tag's stored values.
import { findSegments, type JpegHeader, MARKER, payloadOf } from '../../containers/jpeg.js';
import { type Entry, type Tiff, TYPE } from '../../containers/tiff.js';
import type { Exif } from '../exif/read.js';
import { fromXmp, type Metadata } from '../jpeg-metadata.js';
import { decode, decodeString } from '../text.js';
import { fieldOf, type Xmp, type XmpNode } from '../xmp/read.js';
import type { Form, Value } from './forms.js';
import type { ExifTag, Tag, XmpTag } from './tag.js';

export const COMMENT_SEGMENT = { marker: MARKER.COM, signature: '' };
export const DEFAULT_LANGUAGE = 'x-default';
const COPYRIGHT = 0x8298;

/** Text whose first eight bytes name its encoding (CIPA DC-008 table 9). */
function decodeMarkedText(bytes: Buffer, littleEndian: boolean): string {
  const mark = bytes.toString('latin1', 0, 8);
  const body = bytes.subarray(8);
  if (!mark.startsWith('UNICODE')) return decodeString(/^(ASCII|JIS)?[\0 ]+$/.test(mark) ? body : bytes);
  // Editors turn a block's byte order, and leave this text as it is. The zero halves of Latin letters give it away.
  const latinIfTurned = body.filter(
    (byte, at) => at % 2 === Number(littleEndian) && byte >= 0x20 && byte < 0x7f && body[at ^ 1] === 0,
  ).length;
  const isTurned = latinIfTurned > 2 && 4 * latinIfTurned > body.filter((_, at) => body[at] || body[at ^ 1]).length;
  const isLittle = littleEndian !== isTurned;
  return decode(body, isLittle ? 'utf-16le' : 'utf-16be').replace(/^\ufeff|\0.*/gs, '');
}

/** `type` is the one that the standard gives the tag. */
export function storedValue(tiff: Tiff, entry: Entry, tag: { type?: number; form: Form }): Value {
  const isText = entry.type === TYPE.ASCII || entry.type === TYPE.UTF8 || entry.type === TYPE.UNDEFINED;
  const isMarked = tag.type === TYPE.UNDEFINED && tag.form.parse;
  if (!isText && !isMarked && !tag.form.decode) return tiff.numbers(entry);
  const bytes = tiff.bytes(entry);
  if (tag.form.decode) return tag.form.decode(bytes, tiff.littleEndian);
  if (isMarked) return decodeMarkedText(bytes, tiff.littleEndian);
  // The photographer's notice, then the editor's.
  const second = entry.tag === COPYRIGHT ? decodeString(bytes.subarray(bytes.indexOf(0) + 1 || bytes.length)) : '';
  return second ? `${decodeString(bytes).trimEnd()}\n${second}` : decodeString(bytes);
}

function readExif(exif: Exif, tag: ExifTag): Value | undefined {
  const entry = exif.entry(tag.ifd, tag.id);
  return entry && exif.tiff.holds(entry) ? storedValue(exif.tiff, entry, tag) : undefined;
}

export function findXmpNode(xmp: Xmp, { property, parent }: XmpTag): XmpNode | undefined {
  const holder = parent && xmp.find(parent);
  return parent ? holder && fieldOf(holder, property) : xmp.find(property);
}

function readXmp(node: XmpNode, language: string): string[] {
  if (!node.list) return node.text === undefined || language !== DEFAULT_LANGUAGE ? [] : [node.text];
  const isWanted = (item: XmpNode): boolean =>
    (item.language ?? DEFAULT_LANGUAGE).toLowerCase() === language.toLowerCase();
  return (node.list === 'Alt' ? node.children.filter(isWanted) : node.children).flatMap(({ text }) => text ?? []);
}

/** One value, or one for each item of a list. None if the file lacks the tag. */
export function readTag(metadata: Metadata & { header?: JpegHeader }, tag: Tag, language = DEFAULT_LANGUAGE): Value[] {
  switch (tag.family) {
    case 'EXIF': {
      const [exif] = metadata.exifBlocks;
      const value = exif && readExif(exif, tag);
      return value === undefined ? [] : [value];
    }
    case 'IPTC':
      return metadata.iptc?.texts(tag.id) ?? [];
    case 'XMP': {
      const node = fromXmp(metadata, (xmp) => findXmpNode(xmp, tag));
      return node ? readXmp(node, language) : [];
    }
    case 'File': {
      const { header } = metadata;
      return header ? findSegments(header, COMMENT_SEGMENT).map((one) => decodeString(payloadOf(header, one))) : [];
    }
  }
}
