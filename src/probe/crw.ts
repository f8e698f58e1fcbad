// Canon's CRW files: heaps, each of which ends with a table of its records and that table's offset (CIFF 1.0).
import { Tiff } from '../containers/tiff.js';
import { accountFor, sortParts } from './coverage.js';
import { type Dissection, damage, describe, type Part, plural } from './dissection.js';
import { GLIMPSE_BYTES, glimpse, hex, quotedBytes } from './values.js';

// biome-ignore format: a table
const NAMES = new Map([
  [0x0805, 'Description'], [0x080a, 'MakeModel'], [0x080b, 'FirmwareVersion'], [0x0810, 'OwnerName'],
  [0x0815, 'ImageType'], [0x0816, 'OriginalFileName'], [0x0817, 'ThumbnailFileName'], [0x100a, 'TargetImageType'],
  [0x101c, 'BaseISO'], [0x1029, 'FocalLength'], [0x102a, 'ShotInfo'], [0x102d, 'CameraSettings'],
  [0x1031, 'SensorInfo'], [0x1038, 'AFInfo'], [0x1803, 'ImageFormat'], [0x1804, 'RecordID'], [0x180b, 'SerialNumber'],
  [0x180e, 'TimeStamp'], [0x1810, 'ImageInfo'], [0x1814, 'MeasuredEV'], [0x1817, 'FileNumber'],
  [0x1818, 'ExposureInfo'], [0x1834, 'ModelID'], [0x1835, 'DecoderTable'], [0x2005, 'RawData'], [0x2007, 'JpgFromRaw'],
  [0x2008, 'ThumbnailImage'], [0x2804, 'ImageDescription'], [0x2807, 'CameraObject'], [0x3002, 'ShootingRecord'],
  [0x3003, 'MeasuredInfo'], [0x3004, 'CameraSpecification'], [0x300a, 'ImageProps'], [0x300b, 'ExifInformation'],
]);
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
    const name = NAMES.get(code & ID_BITS) ?? hex(code & ID_BITS, 4);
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
