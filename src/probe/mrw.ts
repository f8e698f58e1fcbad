// Minolta's MRW files: one block that holds the others, and then the sensor's data.
import type { Head } from '../containers/boxes.js';
import { openExif } from './blocks.js';
import { fillWithChunks, type Scheme } from './chunks.js';
import { type Dissection, damage, describe, type Part } from './dissection.js';
import { dimensions } from './values.js';

const head: Head = (bytes, at) => {
  const end = at + 8 + bytes.readUInt32BE(4);
  return [{ type: bytes.toString('latin1', 1, 4), start: at + 8, end }, end];
};
const BLOCKS: Scheme = {
  noun: 'block',
  head,
  typeAt: 0,
  possible: /^\0[A-Z]{3}$/,
  common: /\0(?:PRD|TTW|WBG|RIF|PAD)/g,
};
const MEANINGS: Record<string, string> = { TTW: 'Exif', WBG: 'white balance', RIF: 'camera settings', PAD: 'padding' };

export function dissectMrw(file: Dissection, mrw: Part): void {
  const blocks = file.add(mrw, 'MRM', mrw.offset, 8 + file.fields(mrw, 8).readUInt32BE(4));
  let needed = 1;
  fillWithChunks(file, blocks, { offset: mrw.offset + 8, end: blocks.end }, BLOCKS, ({ part, type, content }) => {
    part.name = type;
    describe(part, MEANINGS[type]);
    if (type === 'TTW') openExif(file, part, content);
    if (type !== 'PRD') return;
    const sensor = file.fields(content, 17);
    const [height, width, bits] = [sensor.readUInt16BE(8), sensor.readUInt16BE(10), sensor.readUInt8(16)];
    describe(part, `sensor ${dimensions(width, height)}`, `${bits} bits`);
    needed = Math.floor((width * height * bits) / 8);
  });
  if (blocks.findings.length > 0) return;
  const data = file.add(mrw, 'raw data', blocks.end, mrw.end - blocks.end);
  if (data.length < needed) damage(data, 'cut-short', `the sensor's pixels need ${needed} bytes`);
}
