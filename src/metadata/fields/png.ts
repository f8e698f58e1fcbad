// The fields of a PNG file (PNG third edition, section 11).
import { type Box, contentOf, pngChunks } from '../../containers/boxes.js';
import { type ByteSource, bufferSource } from '../../containers/source.js';
import { checkLimit, LIMITS } from '../../limits.js';
import { parseDate } from '../../time/parse.js';
import { formatOffset } from '../../time/wall-clock.js';
import { rawProfile, textOf } from '../formats/png.js';
import { choice, converted, exifDateTime, precise, scalar, xmpDateTime } from '../tags/forms.js';
import { scaled } from '../tags/shown-forms.js';
import { decodeString } from '../text.js';
import { type Collector, type LayoutRow, placeOf } from './collector.js';
import { addExif } from './exif.js';
import { addIcc, printDate } from './icc.js';
import { addIptc } from './iptc.js';
import { addPhotoshop } from './photoshop.js';
import { addXmp, suffixOf } from './xmp.js';

const PNG = placeOf('PNG');
const SIGNATURE_BYTES = 8;
const CHROMATICITIES = ['WhitePoint', 'Red', 'Green', 'Blue'].flatMap((colour) => [`${colour}X`, `${colour}Y`]);
const TEXT_NAMES = new Map([
  ['Warning', 'PNGWarning'],
  ['create-date', 'CreateDate'],
  ['modify-date', 'ModDate'],
]);

const gamma = converted(scalar((stored) => precise(stored && Math.floor(1e9 / stored + 0.5) / 1e4)).print);

// biome-ignore format: a table
export const PNG_LAYOUTS: Record<string, readonly LayoutRow[]> = {
  IHDR: [
    [0, 4, 'ImageWidth'], [4, 4, 'ImageHeight'], [8, 1, 'BitDepth'],
    [9, 1, 'ColorType', choice({ 0: 'Grayscale', 2: 'RGB', 3: 'Palette', 4: 'Grayscale with Alpha', 6: 'RGB with Alpha' })],
    [10, 1, 'Compression', choice({ 0: 'Deflate/Inflate' })], [11, 1, 'Filter', choice({ 0: 'Adaptive' })],
    [12, 1, 'Interlace', choice({ 0: 'Noninterlaced', 1: 'Adam7 Interlace' })],
  ],
  gAMA: [[0, 4, 'Gamma', gamma]],
  cHRM: CHROMATICITIES.map((name, index) => [4 * index, 4, name, scaled(100_000)]),
  sRGB: [[0, 1, 'SRGBRendering', choice({
    0: 'Perceptual', 1: 'Relative Colorimetric', 2: 'Saturation', 3: 'Absolute Colorimetric',
  })]],
  pHYs: [[0, 4, 'PixelsPerUnitX'], [4, 4, 'PixelsPerUnitY'], [8, 1, 'PixelUnits', choice({ 0: 'Unknown', 1: 'meters' })]],
  acTL: [[0, 4, 'AnimationFrames'], [4, 4, 'AnimationPlays', choice({ 0: 'inf' }, String)]],
};

/** The standard suggests the dates of e-mail, and many write those of ISO 8601. */
function printTextDate(text: string): string {
  const date = /[a-z]{3}/i.test(text) ? parseDate(text) : undefined;
  if (!date?.hasTime) return xmpDateTime.print(text);
  const zone = date.offset === undefined ? '' : formatOffset(date.offset);
  return printDate([date.year, date.month, date.day, date.hour, date.minute, date.second]) + zone;
}

function addProfile(out: Collector, kind: string, bytes: Buffer): void {
  if (/^(exif|APP1)$/.test(kind)) addExif(out, bufferSource(bytes), { file: bufferSource(bytes), origin: 0 });
  else if (kind === 'xmp') addXmp(out, bytes);
  else if (/^ic[cm]$/.test(kind)) addIcc(out, bytes);
  else if (/^(iptc|8bim)$/.test(kind)) (bytes[0] === 0x1c ? addIptc : addPhotoshop)(out, bytes);
}

/** Gives the length of the text, which may be much more than that of its chunk. */
function addText(out: Collector, type: string, content: Buffer): number {
  const keyword = decodeString(content.subarray(0, 80));
  const rest = content.subarray(content.indexOf(0) + 1);
  const text = textOf(type, rest);
  const profile = keyword.match(/^Raw profile type (\w+)$/)?.[1];
  const word = keyword.replace(/\s+(.)/g, (_, letter) => letter.toUpperCase()).replace(/[^\w-]/g, '');
  const language = type === 'iTXt' ? decodeString(rest.subarray(2, 40)).replace(/[^\w-]/g, '') : '';
  const name = TEXT_NAMES.get(keyword) ?? word.charAt(0).toUpperCase() + word.slice(1);
  if (keyword === 'XML:com.adobe.xmp') addXmp(out, text);
  else if (profile) addProfile(out, profile, rawProfile(text));
  else if (/^(CreationTime|CreateDate|ModDate)$/.test(name))
    out.add(PNG, name, printTextDate(decodeString(text)), exifDateTime);
  else if (name) out.add(PNG, name + suffixOf(language), decodeString(text));
  return text.length;
}

function addColourProfile(out: Collector, content: Buffer): number {
  out.add(PNG, 'ProfileName', decodeString(content.subarray(0, 80)));
  // It is laid out as a zTXt chunk.
  const profile = textOf('zTXt', content.subarray(content.indexOf(0) + 1));
  addIcc(out, profile);
  return profile.length;
}

function addChunk(out: Collector, source: ByteSource, chunk: Box): number {
  const { type, start } = chunk;
  const layout = PNG_LAYOUTS[type];
  if (layout) out.addLayout(type === 'pHYs' ? placeOf('PNG', 'PNG-pHYs') : PNG, contentOf(source, chunk, 32), layout);
  else if (/^(tEXt|[zi]TXt)$/.test(type)) return addText(out, type, contentOf(source, chunk));
  else if (type === 'iCCP') return addColourProfile(out, contentOf(source, chunk));
  else if (type === 'eXIf') addProfile(out, 'exif', contentOf(source, chunk));
  else if (type === 'tIME' && chunk.end - start >= 7) {
    const time = Buffer.concat([contentOf(source, chunk, 7)], 7);
    out.add(PNG, 'ModifyDate', printDate([time.readUInt16BE(0), ...time.subarray(2)]), exifDateTime);
  }
  return 0;
}

export function addPng(out: Collector, source: ByteSource): void {
  let inflated = 0;
  for (const chunk of pngChunks(source, { start: SIGNATURE_BYTES, end: source.size })) {
    if (chunk.type === 'IEND') return;
    checkLimit(inflated, LIMITS.metadataBytes, 'bytes of text');
    out.guard(() => {
      inflated += addChunk(out, source, chunk);
    });
  }
}
