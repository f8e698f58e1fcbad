// Sigma's X3F files: sections, which a directory lists. The file's last four bytes lead to it.
import { accountFor, sortParts } from './coverage.js';
import { type Dissection, damage, describe, type Part, plural } from './dissection.js';
import { dimensions } from './values.js';

const ROW_BYTES = 12;
const IMAGE_HEAD_BYTES = 28;
const SIGNATURES: Record<string, string> = { IMAG: 'SECi', IMA2: 'SECi', PROP: 'SECp', CAMF: 'SECc' };

function describeSection(file: Dissection, part: Part): void {
  const head = file.fields(part, IMAGE_HEAD_BYTES);
  const signature = head.toString('latin1', 0, 4);
  if (signature !== (SIGNATURES[part.name] ?? signature)) damage(part, 'malformed', 'no such section starts here');
  else if (signature === 'SECp') describe(part, plural(head.readUInt32LE(8), 'property', 'properties'));
  else if (signature === 'SECc') describe(part, 'calibration');
  else if (signature === 'SECi') {
    describe(
      part,
      head.readUInt32LE(8) === 2 ? 'preview' : 'raw data',
      dimensions(head.readUInt32LE(16), head.readUInt32LE(20)),
    );
    const offset = part.offset + IMAGE_HEAD_BYTES;
    if (file.identify({ offset, end: part.end }) === 'JPEG')
      file.open(file.add(part, 'picture', offset, part.end - offset));
  }
}

export function dissectX3f(file: Dissection, x3f: Part): void {
  const head = file.fields(x3f, 8);
  const [major, minor] = [head.readUInt16LE(6), head.readUInt16LE(4)];
  // Versions 2.1 and 2.3 added to it. Later headers are not documented, and the rest of one shows as a gap.
  const length = major === 2 && minor === 0 ? 40 : major === 2 && minor < 3 ? 232 : 264;
  if (file.add(x3f, 'header', x3f.offset, length, `version ${major}.${minor}`).findings.length > 0) return;
  const at = x3f.offset + file.fields({ offset: x3f.end - 4, end: x3f.end }, 4).readUInt32LE(0);
  const start = file.fields({ offset: at, end: x3f.end }, ROW_BYTES);
  if (start.toString('latin1', 0, 4) !== 'SECd') {
    damage(x3f, 'missing', 'its last bytes do not lead to a directory, so its end may be missing');
    return;
  }
  const count = start.readUInt32LE(8);
  const rows = file.bytes(file.add(x3f, 'directory', at, ROW_BYTES * (1 + count), plural(count, 'section')));
  file.add(x3f, 'directory offset', x3f.end - 4, 4);
  for (let row = ROW_BYTES; row + ROW_BYTES <= rows.length; row += ROW_BYTES) {
    const name = rows.toString('latin1', row + 8, row + 12);
    const part = file.add(x3f, name, x3f.offset + rows.readUInt32LE(row), rows.readUInt32LE(row + 4));
    if (part.end > part.offset) describeSection(file, part);
  }
  accountFor(file, x3f, x3f.parts);
  sortParts(x3f);
}
