// PNG's chunks (PNG third edition, section 5).
import zlib from 'node:zlib';
import { pngHead } from '../containers/boxes.js';
import { openExif } from './blocks.js';
import { type Chunk, type Scheme, walkChunks } from './chunks.js';
import { addStray } from './coverage.js';
import { type Dissection, damage, describe, type Part, type Range } from './dissection.js';
import { addTrailer } from './trailer.js';
import { dimensions, GLIMPSE_BYTES, hex, quotedBytes } from './values.js';

const SIGNATURE = '\x89PNG\r\n\x1a\n';
const CRC_BYTES = 4;
const STEP_BYTES = 1 << 20;
const COLOURS: Record<number, string> = { 0: 'grey', 2: 'RGB', 3: 'palette', 4: 'grey and alpha', 6: 'RGBA' };

const PNG: Scheme = {
  noun: 'chunk',
  head: pngHead,
  typeAt: 4,
  possible: /^[A-Za-z]{4}$/,
  common: /IHDR|PLTE|IDAT|IEND|tEXt|[zi]TXt|eXIf|iCCP|sRGB|gAMA|cHRM|pHYs|tIME|tRNS|bKGD|[af]cTL|fdAT/g,
  tailBytes: CRC_BYTES,
  isFlat: true,
  last: 'IEND',
};

function crcOf(file: Dissection, { offset, end }: Range): number {
  let crc = 0;
  for (let at = offset; at < end; at += STEP_BYTES) crc = zlib.crc32(file.bytes({ offset: at, end }, STEP_BYTES), crc);
  return crc;
}

function summary(file: Dissection, { type, content }: Chunk): string | undefined {
  if (type === 'IHDR') {
    const head = file.fields(content, 13);
    const size = dimensions(head.readUInt32BE(0), head.readUInt32BE(4));
    return `${size}, ${head[8]} bits, ${COLOURS[head.readUInt8(9)] ?? 'unknown colours'}${head[12] ? ', interlaced' : ''}`;
  }
  return /^(tEXt|[zi]TXt|iCCP)$/.test(type) ? quotedBytes(file.bytes(content, GLIMPSE_BYTES)) : undefined;
}

function visit(file: Dissection, chunk: Chunk): void {
  const { part, type, content } = chunk;
  const isWhole = part.end === part.offset + part.length;
  const stored = isWhole ? file.fields({ offset: content.end, end: part.end }, CRC_BYTES).readUInt32BE(0) : undefined;
  describe(part, summary(file, chunk), stored !== undefined && `CRC ${hex(stored, 8)}`);
  // Node has had crc32 since 20.15.
  const actual = isWhole && 'crc32' in zlib ? crcOf(file, { ...content, offset: content.offset - 4 }) : stored;
  if (actual !== stored) damage(part, 'checksum', `its bytes have the CRC ${hex(actual ?? 0, 8)}`);
  if (type === 'eXIf') openExif(file, part, content);
}

export function dissectPng(file: Dissection, png: Part): void {
  const signature = file.add(png, 'signature', png.offset, SIGNATURE.length);
  if (!SIGNATURE.startsWith(file.bytes(signature).toString('latin1')))
    damage(signature, 'malformed', 'its line ends have been changed, as by a transfer in text mode');
  const offset = walkChunks(file, png, { offset: signature.end, end: png.end }, PNG, (chunk) => visit(file, chunk));
  const has = (type: string): boolean => png.parts.some(({ name }) => name === type);
  for (const type of ['IHDR', 'IDAT', 'IEND']) if (!has(type)) damage(png, 'missing', `there is no ${type} chunk`);
  if (has('IEND')) addTrailer(file, png, offset);
  else addStray(file, png, { offset, end: png.end }, PNG.noun);
}
