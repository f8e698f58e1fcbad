// Fujifilm's RAF files: a header that locates a JPEG picture, a table of records and the sensor's data.
import { accountFor, addGap, sortParts } from './coverage.js';
import { type Dissection, damage, describe, type Part, plural } from './dissection.js';
import { dimensions, GLIMPSE_BYTES, glimpse, hex, quotedBytes } from './values.js';

/** Where the header has each offset, which a length follows. Sensors with two kinds of pixels have a second set. */
const BLOCKS = [
  [84, 'preview'],
  [92, 'records'],
  [100, 'raw data'],
  [120, 'records'],
  [128, 'raw data'],
] as const;
const HEADER_BYTES = 148;
// biome-ignore format: a table
const SIZES = new Map([
  [0x0100, 'sensor size'], [0x0111, 'cropped size'], [0x0121, 'output size'],
]);

function addRecords(file: Dissection, table: Part): void {
  const count = file.fields(table, 4).readUInt32BE(0);
  describe(table, plural(count, 'record'));
  let offset = table.offset + 4;
  while (table.parts.length < count && offset + 4 <= table.end) {
    const head = file.fields({ offset, end: table.end }, 8);
    const part = file.add(table, hex(head.readUInt16BE(0), 4), offset, 4 + head.readUInt16BE(2));
    const size = SIZES.get(head.readUInt16BE(0));
    describe(
      part,
      size
        ? `${size} ${dimensions(head.readUInt16BE(6), head.readUInt16BE(4))}`
        : glimpse(file.bytes({ offset: offset + 4, end: part.end }, GLIMPSE_BYTES)),
    );
    offset = part.end;
  }
  if (table.parts.length >= count) addGap(file, table, { offset, end: table.end });
  else if (table.findings.length === 0)
    damage(table, 'cut-short', `it has room for only ${table.parts.length} of them`);
}

export function dissectRaf(file: Dissection, raf: Part): void {
  const head = file.fields(raf, HEADER_BYTES);
  const first = head.readUInt32BE(BLOCKS[0][0]);
  const length = first > 0 && first < HEADER_BYTES ? Math.max(first, BLOCKS[1][0]) : HEADER_BYTES;
  file.add(raf, 'header', raf.offset, length, quotedBytes(head.subarray(28, 60)));
  for (const [at, name] of BLOCKS) {
    const [offset, size] = [head.readUInt32BE(at), head.readUInt32BE(at + 4)];
    if (at + 8 > length || offset === 0 || size === 0) continue;
    const part = file.add(raf, name, raf.offset + offset, size);
    if (part.end === part.offset) continue;
    if (name === 'records') addRecords(file, part);
    else if (name === 'preview' && file.open(part) !== 'JPEG') damage(part, 'malformed', 'no JPEG picture starts here');
  }
  accountFor(file, raf, raf.parts);
  sortParts(raf);
}
