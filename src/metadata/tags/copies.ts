// Editors mirror EXIF tags in XMP. A copy that kept the old value would give away what was changed or removed.
import { TYPE } from '../../containers/tiff.js';
import type { Xmp, XmpNode } from '../xmp/read.js';
import type { Value } from './forms.js';
import type { ExifTag } from './tag.js';

/** Where XMP keeps the standard's name and ExifTool has another (CIPA DC-010). */
const STANDARD_NAMES: Record<string, string> = {
  CreateDate: 'DateTimeDigitized',
  ExposureCompensation: 'ExposureBiasValue',
  FocalLengthIn35mmFormat: 'FocalLengthIn35mmFilm',
  ISO: 'ISOSpeedRatings',
  ModifyDate: 'DateTime',
  OwnerName: 'CameraOwnerName',
  SerialNumber: 'BodySerialNumber',
};

/** `exif:DateTimeOriginal` is left out: it is in our table of XMP tags, and is set like any other. */
export function copiesOf(xmp: Xmp, { name }: ExifTag): XmpNode[] {
  const pattern = new RegExp(`^(tiff|exif|exifEX|aux):(${name}|${STANDARD_NAMES[name] ?? name})$`);
  return name === 'DateTimeOriginal' ? [] : xmp.properties.filter((property) => pattern.test(property.name));
}

/** Undefined where XMP would spell the value in a way of its own. Such a copy is removed, and EXIF's value counts. */
export function copiedText(tag: ExifTag, value: Value | undefined): string | undefined {
  if (tag.ifd === 'GPS' || tag.form.isDateTime) return undefined;
  if (typeof value === 'string') return value;
  return tag.type === TYPE.SHORT && value?.length === 1 ? String(value[0]) : undefined;
}
