// The boxes of ISO media files (HEIF, AVIF, MOV, MP4, CR3) and of JPEG 2000 files.
import { isoHead } from '../containers/boxes.js';
import { formatOf } from '../containers/formats.js';
import { openExif } from './blocks.js';
import { type Chunk, fillWithChunks, type Scheme, walkChunks } from './chunks.js';
import { addGap } from './coverage.js';
import { type Dissection, damage, describe, type Part, type Range, resize } from './dissection.js';
import { preambleOf, summaryOf, UUID } from './iso-boxes.js';
import { addItems, type Contents, checkTracks } from './iso-contents.js';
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
const TIFF_BOXES = /^CMT[1-4]$/;
/** Boxes that hold a JPEG picture, after a head of their own. */
const PICTURE_BOXES = /^(THMB|PRVW|CNDA|NCTH|NCVW|thmb|PREV)$/;

function addPayload(file: Dissection, { part, type, content }: Chunk, head: Buffer): void {
  const add = (name: string, { offset, end }: Range): Part => file.add(part, name, offset, Math.max(0, end - offset));
  if (type === 'jp2c') file.open(add('codestream', content), 'JPEG 2000 codestream');
  else if (type === UUID.exif || type === UUID.geoTiff) openExif(file, part, content);
  else if (TIFF_BOXES.test(type)) openExif(file, part, content, type);
  else if (type === 'mpvd') file.open(add('video', content));
  else if (type === 'sefd') addSamsungTrailer(file, part, content);
  else if (PICTURE_BOXES.test(type)) {
    const at = head.indexOf('\xff\xd8\xff', 0, 'latin1');
    if (at >= 0) file.open(add('picture', { ...content, offset: content.offset + at }), 'JPEG');
  }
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

/** Of each list, a file needs one. */
function neededBoxes(file: Dissection, media: Part): string[][] {
  if (file.text(media.offset + 4, 4) === 'jP  ')
    return [
      ['jp2h', 'jpch', 'moov'],
      ['jp2c', 'ftbl', 'mdat'],
    ];
  return formatOf(file.slice(media))?.container === 'heif' ? [['meta', 'moov', 'mini']] : [['moov', 'moof', 'meta']];
}

export function dissectIso(file: Dissection, media: Part): void {
  const contents: Contents = new Map();
  const end = walkChunks(file, media, media, BOXES, (chunk) => visit(file, contents, '', chunk));
  for (const types of neededBoxes(file, media))
    if (!media.parts.some(({ name }) => types.includes(name))) damage(media, 'missing', `there is no ${types[0]} box`);
  addItems(file, media, contents);
  checkTracks(file, media, contents);
  if (media.isOpenEnded) resize(media, end);
  else addTrailer(file, media, end);
}
