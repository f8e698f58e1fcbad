// The structure of maker notes, so that edits respect what they point to. Their meaning is ExifTool's business.
import { type Directory, type Entry, Tiff, TYPE, typeBytes } from '../../containers/tiff.js';
import { type Exif, TAG } from './read.js';

interface Layout {
  signature: string;
  /** Where the directory starts in the note. */
  start: number;
  /** Where in the note its offsets count from. Without this, from the start of the EXIF block. */
  origin?: number;
}

/** The first match counts. Canon, Minolta, Samsung and others have no signature. */
const LAYOUTS: readonly Layout[] = [
  { signature: 'Nikon\0\x02', start: 18, origin: 10 },
  { signature: 'OLYMPUS\0', start: 12, origin: 0 },
  { signature: 'OM SYSTEM\0', start: 16, origin: 0 },
  { signature: 'FUJIFILM', start: 12, origin: 0 },
  { signature: 'PENTAX \0', start: 10, origin: 0 },
  { signature: 'RICOH\0II', start: 8, origin: 0 },
  { signature: 'RICOH\0MM', start: 8, origin: 0 },
  { signature: 'Apple iOS\0', start: 14, origin: 0 },
  ...['SONY', 'VHAB', 'Panasonic'].map((signature) => ({ signature, start: 12 })),
  ...['SIGMA', 'FOVEON'].map((signature) => ({ signature, start: 10 })),
  ...['Nikon', 'OLYMP', 'EPSON', 'SANYO', 'MINOL', 'CAMER', 'LEICA', 'RICOH', 'Ricoh', 'AGFA'].map((signature) => ({
    signature,
    start: 8,
  })),
  ...['AOC\0', 'QVC\0'].map((signature) => ({ signature, start: 6 })),
  { signature: '', start: 0 },
];

/** Entries that lead to a directory with a preview's offset: Nikon's, Samsung's and Olympus's. */
export const SUBDIRECTORY_TAGS = [0x0011, 0x0035, 0x2020];

/** Real notes have a few hundred at most. Text that is read as a count gives thousands. */
const MOST_ENTRIES = 1000;

export interface MakerNote {
  /** Reads the EXIF block with the note's own byte order and origin. */
  tiff: Tiff;
  entries: Entry[];
}

export function plausibleDirectory(tiff: Tiff, at: number): Directory | undefined {
  if (tiff.unsigned(tiff.source.read(at, 2), 0, 2) > MOST_ENTRIES) return undefined;
  const directory = tiff.directory(at);
  const known = directory?.entries.filter(({ type }) => typeBytes(type) > 0).length ?? 0;
  return directory?.isWhole && known > 0.8 * directory.entries.length ? directory : undefined;
}

type Located = { tiff: Tiff; directory: Directory };

function located(tiff: Tiff, at: number): Located | undefined {
  const directory = plausibleDirectory(tiff, at);
  return directory && { tiff, directory };
}

const valuesFollowTable = ({ at, size, entries }: Directory): boolean =>
  entries.some((entry) => entry.size > 4 && entry.valueAt === at + size);

/** The directory of the note that starts at this offset, with the note's own byte order and origin. */
export function noteDirectory({ source, littleEndian }: Tiff, at: number): Located | undefined {
  const head = source.read(at, 12).toString('latin1');
  if (head.startsWith('II*\0') || head.startsWith('MM\0*')) {
    const tiff = new Tiff(source, head.startsWith('II'), at);
    return located(tiff, at + tiff.long(at + 4));
  }
  const { start, origin } = LAYOUTS.find(({ signature }) => head.startsWith(signature)) as Layout;
  const inOrder = (order: boolean, base = origin === undefined ? 0 : at + origin): Located | undefined =>
    located(new Tiff(source, order, base), at + start);
  const usual = inOrder(littleEndian) ?? inOrder(!littleEndian);
  if (!usual || valuesFollowTable(usual.directory)) return usual;
  // Leica and Samsung count from the note's start in some models, and no signature tells which.
  const own = inOrder(usual.tiff.littleEndian, at);
  return own && valuesFollowTable(own.directory) ? own : usual;
}

/** Undefined if there is no maker note, or it is not laid out as a TIFF directory. */
export function readMakerNote(exif: Exif): MakerNote | undefined {
  const note = exif.entry('ExifIFD', TAG.MakerNote);
  if (!note) return undefined;
  if (exif.tiff.source.read(note.valueAt, 4).toString('latin1') === 'STMN') {
    // Samsung's older notes have no directory, and the preview's offset after their version.
    const at = note.valueAt + 8;
    return { tiff: exif.tiff, entries: [{ tag: 0, type: TYPE.LONG, count: 1, fieldAt: at, valueAt: at, size: 4 }] };
  }
  const found = noteDirectory(exif.tiff, note.valueAt);
  if (!found) return undefined;
  const { tiff, directory } = found;
  const nested = directory.entries
    .filter(({ tag, type }) => SUBDIRECTORY_TAGS.includes(tag) || type === TYPE.IFD)
    .flatMap(({ fieldAt }) => plausibleDirectory(tiff, tiff.base + tiff.long(fieldAt))?.entries ?? []);
  return { tiff, entries: [...directory.entries, ...nested] };
}
