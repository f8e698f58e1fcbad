// Canon's CRW files: heaps, each of which ends with a table of its records and that table's offset (CIFF 1.0).
import { Tiff } from '../containers/tiff.js';
import { accountFor, sortParts } from './coverage.js';
import { type Dissection, damage, describe, type Part, plural } from './dissection.js';
import { GLIMPSE_BYTES, glimpse, hex, quotedBytes } from './values.js';

// biome-ignore format: a table
const NAMES: Record<number, string> = {
  2053: 'Description', 2058: 'MakeModel', 2059: 'FirmwareVersion', 2064: 'OwnerName', 2069: 'ImageType',
  2070: 'OriginalFileName', 2071: 'ThumbnailFileName', 4106: 'TargetImageType', 4124: 'BaseISO',
  4137: 'FocalLength', 4138: 'ShotInfo', 4141: 'CameraSettings', 4145: 'SensorInfo', 4152: 'AFInfo',
  6147: 'ImageFormat', 6148: 'RecordID', 6155: 'SerialNumber', 6158: 'TimeStamp', 6160: 'ImageInfo',
  6164: 'MeasuredEV', 6167: 'FileNumber', 6168: 'ExposureInfo', 6196: 'ModelID', 6197: 'DecoderTable',
  8197: 'RawData', 8199: 'JpgFromRaw', 8200: 'ThumbnailImage', 10244: 'ImageDescription', 10247: 'CameraObject',
  12290: 'ShootingRecord', 12291: 'MeasuredInfo', 12292: 'CameraSpecification', 12298: 'ImageProps',
  12299: 'ExifInformation',
};
const ROW_BYTES = 10;
/** The bits of a record's code: whether its value is in the table, and of which type it is. */
const [IN_TABLE, TYPE_BITS, ID_BITS] = [0x4000, 0x3800, 0x3fff];
const [TEXT, HEAPS] = [0x0800, [0x2800, 0x3000]];

function addHeap(file: Dissection, heap: Part, numbers: Tiff): void {
  // The table's place is at the very end, so nothing can be found in a heap that is cut short.
  const tableAt = heap.offset + numbers.long(Math.max(0, heap.end - 4));
  if (heap.end - heap.offset < 6 || tableAt + 6 > heap.end) {
    damage(heap, 'out-of-bounds', 'its last bytes do not lead to a table, so its end may be missing');
    return;
  }
  const count = numbers.unsigned(file.read(tableAt, 2), 0, 2);
  const table = file.add(heap, 'table', tableAt, 2 + count * ROW_BYTES, plural(count, 'record'));
  if (table.findings.length > 0) return;
  const claims = [table, file.add(heap, 'table offset', heap.end - 4, 4)];
  const rows = file.bytes(table);
  for (let row = 2; row < rows.length; row += ROW_BYTES) {
    const code = numbers.unsigned(rows, row, 2);
    const [length, at] = [numbers.unsigned(rows, row + 2, 4), numbers.unsigned(rows, row + 6, 4)];
    const name = NAMES[code & ID_BITS] ?? hex(code & ID_BITS, 4);
    const part =
      code & IN_TABLE ? file.add(table, name, tableAt + row + 2, 8) : file.add(heap, name, heap.offset + at, length);
    if (!(code & IN_TABLE)) claims.push(part);
    if (!(code & IN_TABLE) && HEAPS.includes(code & TYPE_BITS)) {
      if (part.offset === heap.offset && part.end === heap.end) damage(part, 'loop', 'it is the heap that holds it');
      else if (part.findings.length === 0) addHeap(file, part, numbers);
    } else if (file.identify(part) === 'JPEG') file.open(part);
    else describe(part, ((code & TYPE_BITS) === TEXT ? quotedBytes : glimpse)(file.bytes(part, GLIMPSE_BYTES)));
  }
  accountFor(file, heap, claims);
  sortParts(heap);
}

export function dissectCrw(file: Dissection, crw: Part): void {
  const isLittle = file.text(crw.offset, 2) === 'II';
  const numbers = new Tiff(file, isLittle);
  const { end } = file.add(
    crw,
    'header',
    crw.offset,
    numbers.long(crw.offset + 2),
    isLittle ? 'little-endian' : 'big-endian',
  );
  const heap = file.add(crw, 'heap', end, crw.end - end);
  addHeap(file, heap, numbers);
  // The last bytes of a file that is cut short may lead to zeros, which read as an empty table.
  if (heap.findings.length === 0 && !heap.parts.some(({ name }) => name === 'ImageProps'))
    damage(heap, 'missing', 'there is no ImageProps record, so its end may be missing');
}
