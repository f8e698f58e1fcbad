// The boxes of ISO media files (HEIF, AVIF, MOV, MP4, CR3) and of JPEG 2000 files.
import { isoHead } from '../containers/boxes.js';
import { formatOf } from '../containers/formats.js';
import { openExif } from './blocks.js';
import { type Chunk, fillWithChunks, type Scheme, walkChunks } from './chunks.js';
import { addGap } from './coverage.js';
import { type Dissection, damage, describe, type Part, type Range, resize } from './dissection.js';
import { preambleOf, summaryOf, UUID } from './iso-boxes.js';
import { addItems, type Contents, checkTracks } from './iso-contents.js';
import { dissectTiff } from './tiff.js';
import type { TagSpace } from './tiff-entries.js';
import { addSamsungTrailer, addTrailer } from './trailer.js';
import { GLIMPSE_BYTES, hex } from './values.js';

const BOXES: Scheme = {
  noun: 'box',
  head: isoHead,
  typeAt: 4,
  possible: /^[ -~©]{4}$/,
  common:
    /ftyp|moo[vf]|mdat|meta|free|uuid|trak|mdia|minf|stbl|udta|[mt][vkd]hd|hdlr|st(?:s[dzcs]|ts|co)|co64|iloc|iinf|iprp|ipco|jp2[hc]|mpvd|sefd/g,
};
/** QuickTime's keyed lists have numbers for types, and makers use any bytes in their user data. */
const ANY_BOXES: Scheme = { ...BOXES, possible: /[^\0]/ };
/** Canon's CR3 files keep each directory in a TIFF block of its own. */
const TIFF_BOXES = new Map<string, [directory: string, TagSpace]>([
  ['CMT1', ['IFD0', 'main']],
  ['CMT2', ['ExifIFD', 'main']],
  ['CMT3', ['IFD', 'maker']],
  ['CMT4', ['GPS', 'GPS']],
]);
/** What each box must hold: one of each list. Zeros in their place would otherwise pass for padding. */
const NEEDED = new Map([
  ['moov', [['mvhd', 'cmov', 'rmra']]],
  ['trak', [['mdia']]],
  ['mdia', [['minf']]],
  ['stbl', [['stsd'], ['stco', 'co64']]],
]);
/** Boxes that hold a JPEG picture, after a head of their own. */
const PICTURE_BOXES = /^(THMB|PRVW|CNDA|NCTH|NCVW|thmb|PREV)$/;

function addPayload(file: Dissection, { part, type, content }: Chunk, head: Buffer): void {
  const add = (name: string, { offset, end }: Range): Part => file.add(part, name, offset, Math.max(0, end - offset));
  const directory = TIFF_BOXES.get(type);
  if (type === 'jp2c') file.open(add('codestream', content), 'JPEG 2000 codestream');
  else if (type === UUID.exif || type === UUID.geoTiff) openExif(file, part, content);
  else if (directory) openExif(file, part, content, (block) => dissectTiff(file, block, ...directory));
  else if (type === 'mpvd') file.open(add('video', content));
  else if (type === 'sefd') addSamsungTrailer(file, part, content);
  else if (PICTURE_BOXES.test(type)) {
    const at = head.indexOf('\xff\xd8\xff', 0, 'latin1');
    if (at >= 0) file.open(add('picture', { ...content, offset: content.offset + at }), 'JPEG');
  }
}

function requireBoxes(parent: Part, lists: readonly string[][]): void {
  for (const types of lists)
    if (!parent.parts.some(({ name }) => types.includes(name)))
      damage(parent, 'missing', `there is no ${types[0]} box`);
}

function visit(file: Dissection, contents: Contents, parent: string, chunk: Chunk): void {
  const { part, type, content } = chunk;
  const head = file.fields(content, GLIMPSE_BYTES);
  contents.set(part, content);
  if (!BOXES.possible.test(type.slice(0, 4))) part.name = hex(Buffer.from(type, 'latin1').readUInt32BE(0), 8);
  describe(part, summaryOf(type, parent, head));
  const preamble = preambleOf(type, parent, head);
  if (preamble === undefined) {
    addPayload(file, chunk, head);
    return;
  }
  const inside = { offset: content.offset + preamble, end: content.end };
  const onBox = (inner: Chunk): void => visit(file, contents, type, inner);
  if (type !== 'udta' && type !== 'ilst' && parent !== 'stsd' && parent !== 'ilst') {
    fillWithChunks(file, part, inside, BOXES, onBox);
    if (part.findings.length === 0) requireBoxes(part, NEEDED.get(type) ?? []);
    return;
  }
  // Makers put all sorts of things here.
  part.isLenient = true;
  addGap(
    file,
    part,
    { offset: walkChunks(file, part, inside, ANY_BOXES, onBox), end: inside.end },
    'no box starts here',
  );
}

function neededBoxes(file: Dissection, media: Part): string[][] {
  const first = file.text(media.offset + 4, 4);
  if (first === 'JXL ') return [['jxlc', 'jxlp']];
  if (first === 'jP  ')
    return [
      ['jp2h', 'jpch', 'moov'],
      ['jp2c', 'ftbl', 'mdat'],
    ];
  return formatOf(file.slice(media))?.container === 'heif' ? [['meta', 'moov', 'mini']] : [['moov', 'moof', 'meta']];
}

export function dissectIso(file: Dissection, media: Part): void {
  const contents: Contents = new Map();
  const end = walkChunks(file, media, media, BOXES, (chunk) => visit(file, contents, '', chunk));
  requireBoxes(media, neededBoxes(file, media));
  addItems(file, media, contents);
  checkTracks(file, media, contents);
  if (media.isOpenEnded) resize(media, end);
  else addTrailer(file, media, end);
}
