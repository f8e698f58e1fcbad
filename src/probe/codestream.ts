// The markers of a JPEG 2000 codestream (T.800 annex A).
import { addGap, addStray } from './coverage.js';
import { type Dissection, damage, describe, type Part, plural, type Range } from './dissection.js';
import { dimensions, GLIMPSE_BYTES, hex, quotedBytes } from './values.js';

// biome-ignore format: a table
const NAMES = new Map([
  [0x4f, 'SOC'], [0x50, 'CAP'], [0x51, 'SIZ'], [0x52, 'COD'], [0x53, 'COC'], [0x55, 'TLM'], [0x56, 'PRF'],
  [0x57, 'PLM'], [0x58, 'PLT'], [0x59, 'CPF'], [0x5c, 'QCD'], [0x5d, 'QCC'], [0x5e, 'RGN'], [0x5f, 'POC'],
  [0x60, 'PPM'], [0x61, 'PPT'], [0x63, 'CRG'], [0x64, 'COM'], [0x90, 'SOT'], [0x93, 'SOD'], [0xd9, 'EOC'],
]);
const WITHOUT_LENGTH = /^(SOC|SOD|EOC)$/;
const ORDERS = ['LRCP', 'RLCP', 'RPCL', 'PCRL', 'CPRL'];
/** SOT with its fixed length. Coded data cannot hold it. */
const TILE_START = Buffer.from([0xff, 0x90, 0, 10]);
const SEARCHED_BYTES = 1 << 20;

function summary(name: string, head: Buffer): string | undefined {
  const long = (at: number): number => head.readUInt32BE(at);
  if (name === 'SIZ')
    return `${dimensions(long(2) - long(10), long(6) - long(14))}, ${plural(head.readUInt16BE(34), 'component')}`;
  if (name === 'COD')
    return `${ORDERS[head.readUInt8(1)] ?? 'unknown'} order, ${plural(head.readUInt16BE(2), 'layer')}, ${plural(head.readUInt8(5), 'level')}`;
  if (name === 'SOT') return `tile ${head.readUInt16BE(0)}, part ${head[6]}`;
  return name === 'COM' && head[1] === 1 ? quotedBytes(head.subarray(2)) : undefined;
}

function skipStray(file: Dissection, stream: Part, range: Range): number {
  const found = file.bytes(range, SEARCHED_BYTES).indexOf(TILE_START, 1);
  const end = found < 0 ? range.end : range.offset + found;
  addStray(file, stream, { ...range, end }, 'marker');
  return end;
}

export function dissectCodestream(file: Dissection, stream: Part): void {
  const { end } = stream;
  // A tile-part of length 0 runs up to the end marker.
  const dataEnd = file.text(end - 2, 2) === '\xff\xd9' ? end - 2 : end;
  let tileEnd = dataEnd;
  for (let offset = stream.offset; offset < end; ) {
    const head = file.fields({ offset, end }, 4);
    const marker = head[0] === 0xff ? head.readUInt8(1) : 0;
    const name = NAMES.get(marker) ?? hex(0xff00 | marker, 4);
    const isAlone = WITHOUT_LENGTH.test(name) || (marker >= 0x30 && marker <= 0x3f);
    if (marker < 0x30 || marker === 0xff || (!isAlone && head.readUInt16BE(2) < 2)) {
      offset = skipStray(file, stream, { offset, end });
      continue;
    }
    const part = file.add(stream, name, offset, isAlone ? 2 : 2 + head.readUInt16BE(2));
    const fields = file.fields({ offset: offset + 4, end: part.end }, GLIMPSE_BYTES);
    describe(part, summary(name, fields));
    if (name === 'EOC') {
      addGap(file, stream, { offset: part.end, end }, 'data after the end marker');
      return;
    }
    if (name === 'SOT') tileEnd = fields.readUInt32BE(2) === 0 ? dataEnd : offset + fields.readUInt32BE(2);
    offset = name === 'SOD' ? file.add(stream, 'tile data', part.end, Math.max(0, tileEnd - part.end)).end : part.end;
  }
  damage(stream, 'cut-short', 'the codestream has no end marker');
}
