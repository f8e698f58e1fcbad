// RIFF's chunks and lists, as WebP (RFC 9649) and AVI use them.
import { riffHead } from '../containers/boxes.js';
import { describeIcc, openExif } from './blocks.js';
import { type Chunk, fillWithChunks, type Scheme, walkChunks } from './chunks.js';
import { type Dissection, damage, describe, type Part, plural } from './dissection.js';
import { addTrailer } from './trailer.js';
import { dimensions, GLIMPSE_BYTES, glimpse } from './values.js';

const RIFF: Scheme = {
  noun: 'chunk',
  head: riffHead,
  typeAt: 0,
  possible: /^[ -~]{4}$/,
  common: /RIFF|LIST|JUNK|idx1|avih|str[hf]|VP8[ LX]|ALPH|ANIM|ANMF|ICCP|EXIF|XMP |fmt |data/g,
};
/** An AVI file of over 1 GB goes on in further RIFF chunks. */
const TOP: Scheme = { ...RIFF, possible: /^RIFF$/, common: /RIFF/g };
const FRAME_HEAD_BYTES = 16;
const FOURTEEN_BITS = 0x3fff;

const SUMMARIES: Record<string, (head: Buffer) => string> = {
  'VP8 ': (head) => `lossy, ${dimensions(head.readUInt16LE(6) & FOURTEEN_BITS, head.readUInt16LE(8) & FOURTEEN_BITS)}`,
  VP8L: (head) => {
    const bits = head.readUInt32LE(1);
    return `lossless, ${dimensions((bits & FOURTEEN_BITS) + 1, ((bits >> 14) & FOURTEEN_BITS) + 1)}`;
  },
  VP8X: (head) => dimensions(head.readUIntLE(4, 3) + 1, head.readUIntLE(7, 3) + 1),
  avih: (head) =>
    `${dimensions(head.readUInt32LE(32), head.readUInt32LE(36))}, ${plural(head.readUInt32LE(16), 'frame')}`,
  strh: (head) =>
    head
      .toString('latin1', 0, 8)
      .replaceAll('\0', '')
      .replace(/^.{4}(?=.)/, '$& '),
  ICCP: describeIcc,
  JUNK: () => 'padding',
  idx1: () => 'index',
};

function visit(file: Dissection, { part, type, content }: Chunk): void {
  const descend = (offset: number): void =>
    fillWithChunks(file, part, { offset, end: content.end }, RIFF, (chunk) => visit(file, chunk));
  if (part.name === 'RIFF' || part.name === 'LIST') {
    // The frames are not walked: each would cost a read.
    describe(part, type.trimEnd(), type === 'movi' && 'frames and sound');
    if (type !== 'movi') descend(content.offset);
  } else if (type === 'ANMF') descend(content.offset + FRAME_HEAD_BYTES);
  else if (type === 'EXIF') openExif(file, part, content);
  else if (/^I[A-Z]{3}$/.test(type) && type !== 'ICCP') describe(part, glimpse(file.bytes(content, GLIMPSE_BYTES)));
  else describe(part, SUMMARIES[type]?.(file.fields(content, 40)));
}

export function dissectRiff(file: Dissection, riff: Part): void {
  const end = walkChunks(file, riff, riff, TOP, (chunk) => visit(file, chunk));
  if (riff.parts.length === 0) damage(riff, 'malformed', 'its first chunk has no length that makes sense');
  addTrailer(file, riff, end);
}
