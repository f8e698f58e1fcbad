// Where a maker note's directories are, and what their offsets count from.
import { type Directory, type Entry, Tiff, TYPE } from '../containers/tiff.js';
import { noteDirectory, plausibleDirectory, SUBDIRECTORY_TAGS } from '../metadata/exif/maker-note.js';

type Found = { tiff: Tiff; directory: Directory };

/** Older cameras store them as values. */
const isOlympusDirectory = (tag: number): boolean => tag >= 0x2010 && tag <= 0x2050;

export const mayLeadToDirectory = ({ tag, type, size }: Entry): boolean =>
  size >= 4 && (type === TYPE.IFD || SUBDIRECTORY_TAGS.includes(tag) || isOlympusDirectory(tag));

function read(tiff: Tiff, at: number): Found | undefined {
  const directory = plausibleDirectory(tiff, at);
  return directory && { tiff, directory };
}

const valuesFollowTable = ({ at, size, entries }: Directory): boolean =>
  entries.some((entry) => entry.size > 4 && entry.valueAt === at + size);

export function findNoteDirectory(outer: Tiff, { valueAt, size }: Entry): Found | undefined {
  if (size <= 2) return undefined;
  const { source } = outer;
  const head = source.read(valueAt, 4).toString('latin1');
  if (head === 'II*\0' || head === 'MM\0*') {
    const tiff = new Tiff(source, head === 'II*\0', valueAt);
    return read(tiff, valueAt + tiff.long(valueAt + 4));
  }
  const found = noteDirectory(outer, valueAt);
  if (!found || valuesFollowTable(found.directory)) return found;
  // Leica and Samsung count from the note's start in some models, and no signature tells which.
  const own = read(new Tiff(source, found.tiff.littleEndian, valueAt), found.directory.at);
  return own && valuesFollowTable(own.directory) ? own : found;
}
