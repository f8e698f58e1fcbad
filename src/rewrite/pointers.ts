// Offsets that reach across the picture, and must be corrected when it or a header changes size.
import { type Jpeg, MARKER } from '../containers/jpeg.js';
import { readMpfIndex } from '../containers/mpf.js';
import { bufferSource } from '../containers/source.js';
import { movedOffset, type Splice } from '../containers/splice.js';
import { type Entry, type Tiff, TYPE } from '../containers/tiff.js';
import { readMakerNote } from '../metadata/exif/maker-note.js';
import { Exif, IFD_NAMES, TAG } from '../metadata/exif/read.js';
import { exifBlockStart } from '../metadata/jpeg-metadata.js';

/** Maker-note tags whose first number is the offset of data that is not a picture. */
const DATA_OFFSETS = [
  { make: /^Canon/, tags: [0x0083, 0x00d0], fromFileStart: true },
  { make: /^SONY/i, tags: [0x2044], fromFileStart: false },
];
/** Longer lists are measurements. */
const MAX_OFFSET_LIST = 16;
const FIRST_TABLES: readonly number[] = [MARKER.DQT, MARKER.DHT, MARKER.DRI, MARKER.SOF0];

/** Minolta's previews have a wrong first byte. Within picture data, only a zero or a restart marker follows 0xFF. */
function startsPicture({ bytes, segments, pictureEnd }: Jpeg, at: number): boolean {
  const isInSegment = segments.some(({ marker, start, end }) => marker >= MARKER.APP0 && at > start && at < end);
  const mayBeThere = at >= pictureEnd || (isInSegment && bytes[at] === 0xff);
  const marker = bytes[at + 3] ?? 0;
  const isFirstMarker = marker >= MARKER.APP0 ? marker !== 0xff : FIRST_TABLES.includes(marker);
  return mayBeThere && bytes[at + 1] === MARKER.SOI && bytes[at + 2] === 0xff && isFirstMarker;
}

/**
 * Corrects `exifSplice` in place. Makers agree on no tag for a preview's offset, so any number counts as one if a
 * JPEG picture starts exactly there.
 */
export function correctExifPointers(jpeg: Jpeg, exifSplice: Splice, splices: readonly Splice[]): void {
  const blockStart = exifBlockStart({ ...exifSplice, marker: MARKER.APP1 });
  const block = exifSplice.bytes.subarray(blockStart - exifSplice.start);
  const exif = Exif.open(bufferSource(block));
  if (!exif || exifSplice.start === exifSplice.end) return;
  const make = exif.text('IFD0', TAG.Make) ?? '';
  const corrections = new Map<number, () => void>();

  const consider = (tiff: Tiff, at: number, origin: number, fits: (target: number) => boolean): void => {
    const target = origin + tiff.long(at);
    if (target < exifSplice.end || !fits(target) || corrections.has(at)) return;
    const moved = movedOffset(target, splices) - movedOffset(origin, splices);
    corrections.set(at, () => tiff.writeUnsigned(block, at, 4, moved));
  };
  const inTrailer = (size: number) => (target: number) =>
    target >= jpeg.pictureEnd && target + size <= jpeg.bytes.length;
  const atPicture = (target: number): boolean => startsPicture(jpeg, target);

  const visit = (tiff: Tiff, entry: Entry, isMakers: boolean): void => {
    const origin = blockStart + tiff.base;
    if (!tiff.holds(entry)) {
      consider(tiff, entry.fieldAt, origin, (target) => inTrailer(entry.size)(target) || atPicture(target));
      return;
    }
    if (entry.type !== TYPE.LONG || entry.count > MAX_OFFSET_LIST) return;
    const rule = isMakers && DATA_OFFSETS.find((one) => one.make.test(make) && one.tags.includes(entry.tag));
    if (rule) consider(tiff, entry.valueAt, rule.fromFileStart ? 0 : origin, inTrailer(1));
    for (let at = entry.valueAt; at < entry.valueAt + entry.size; at += 4) {
      if (tiff.base + tiff.long(at) < block.length) continue;
      for (const tried of isMakers ? [origin, blockStart, 0] : [origin]) consider(tiff, at, tried, atPicture);
    }
  };
  const directories = [...IFD_NAMES.map((name) => exif.directory(name)), ...exif.laterDirectories()];
  for (const entry of directories.flatMap((directory) => directory?.entries ?? [])) visit(exif.tiff, entry, false);
  const makerNote = readMakerNote(exif);
  if (makerNote) for (const entry of makerNote.entries) visit(makerNote.tiff, entry, true);
  for (const correct of corrections.values()) correct();
}

/** An index that was already wrong about a picture is left as it is. */
export function correctMpfIndex(jpeg: Jpeg, splices: readonly Splice[]): Splice[] {
  const index = readMpfIndex(jpeg);
  const [first, ...others] = index?.pictures ?? [];
  const present = others.filter(({ start }) => start >= jpeg.pictureEnd && start < jpeg.bytes.length);
  if (!index || !first || (present.length === 0 && first.length !== jpeg.pictureEnd)) return [];
  const long = (at: number, value: number): Splice => {
    const bytes = Buffer.alloc(4);
    index.tiff.writeUnsigned(bytes, 0, 4, value);
    return { start: at, end: at + 4, bytes };
  };
  const origin = movedOffset(index.origin, splices);
  return [
    long(first.rowAt + 4, movedOffset(jpeg.pictureEnd, splices)),
    ...present.map(({ rowAt, start }) => long(rowAt + 8, movedOffset(start, splices) - origin)),
  ];
}

/** AFCP, a trailer of press software, ends with the offset of its directory, whose rows hold offsets too. */
export function correctAfcpTrailer({ bytes, pictureEnd }: Jpeg, splices: readonly Splice[]): Splice[] {
  const FOOTER = 12;
  const footer = bytes.length - FOOTER;
  const signature = footer >= pictureEnd ? bytes.toString('latin1', footer, footer + 4) : '';
  if (signature !== 'AXS!' && signature !== 'AXS*') return [];
  const isBigEndian = signature === 'AXS!';
  const read = (at: number, width: number): number =>
    isBigEndian ? bytes.readUIntBE(at, width) : bytes.readUIntLE(at, width);
  const start = read(footer + 4, 4);
  if (start < pictureEnd || start + 12 > footer || bytes.toString('latin1', start, start + 4) !== signature) return [];
  const rows = Array.from({ length: read(start + 6, 2) }, (_, index) => start + 12 + 12 * index + 8);
  return [footer + 4, ...rows.filter((at) => at + 4 <= footer && read(at, 4) >= start && read(at, 4) <= footer)].map(
    (at) => {
      const field = Buffer.alloc(4);
      field.writeUInt32BE(movedOffset(read(at, 4), splices));
      return { start: at, end: at + 4, bytes: isBigEndian ? field : field.reverse() };
    },
  );
}
