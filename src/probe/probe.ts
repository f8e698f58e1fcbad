// A file's structure, whatever state it is in.
import { type Container, formatOf, promiseOf } from '../containers/formats.js';
import type { ByteSource } from '../containers/source.js';
import { attempt, RenrotError } from '../errors.js';
import { dissectCodestream } from './codestream.js';
import { dissectCrw } from './crw.js';
import { Dissection, damage, everyPart, type FormatName, type Formats, note, type Part } from './dissection.js';
import { dissectIso } from './iso.js';
import { dissectJpeg } from './jpeg.js';
import { dissectMrw } from './mrw.js';
import { dissectPng } from './png.js';
import { dissectRaf } from './raf.js';
import { dissectRiff } from './riff.js';
import { dissectTiff } from './tiff.js';
import { addTrailer } from './trailer.js';
import { dissectX3f } from './x3f.js';

export interface Structure {
  format?: FormatName;
  root: Part;
  isDamaged: boolean;
  /** Why the walk stopped early. The file may well be sound. */
  unfinished?: string;
}

export interface Request {
  /** A file that is named like a picture, and starts like none, is damaged. */
  name?: string;
  /** How many of its first bytes each part keeps. */
  keptBytes?: number;
  /** How many levels of parts are kept. All are examined. */
  depth?: number;
}

const CONTAINERS: Partial<Record<Container, FormatName>> = {
  jpeg: 'JPEG',
  tiff: 'TIFF',
  raf: 'RAF',
  heif: 'ISO media',
  movie: 'ISO media',
};

/** Those that `formatOf` does not tell apart, or knows only in part. */
const SIGNATURES: readonly [RegExp, FormatName][] = [
  [/^(II\+\0|MM\0\+)/, 'BigTIFF'],
  [/^(II|MM)....HEAPCCDR/s, 'CRW'],
  [/^\0MRM/, 'MRW'],
  [/^FOVb/, 'X3F'],
  [/^\x89PNG/, 'PNG'],
  [/^RIFF/, 'RIFF'],
  [/^\0\0\0\fjP {2}/, 'JPEG 2000'],
  [/^\xff\x4f\xff\x51/, 'JPEG 2000 codestream'],
  [/^\0...ftyp|^\0\0\0\fJXL /s, 'ISO media'],
];

const FORMATS: Formats = {
  identify(source) {
    const head = source.read(0, 16).toString('latin1');
    return (
      SIGNATURES.find(([pattern]) => pattern.test(head))?.[1] ?? CONTAINERS[formatOf(source)?.container ?? 'other']
    );
  },
  dissectors: {
    JPEG: dissectJpeg,
    TIFF: dissectTiff,
    BigTIFF: dissectTiff,
    'ISO media': dissectIso,
    'JPEG 2000': dissectIso,
    'JPEG 2000 codestream': dissectCodestream,
    PNG: dissectPng,
    RIFF: dissectRiff,
    CRW: dissectCrw,
    MRW: dissectMrw,
    RAF: dissectRaf,
    X3F: dissectX3f,
  },
};

/** Drops the parts inside, and keeps what was found in them. */
function fold(parent: Part): void {
  for (const [{ offset, findings }, path] of everyPart(parent))
    for (const finding of findings)
      parent.findings.push({ ...finding, message: `${path} at ${offset}: ${finding.message}` });
  parent.parts = [];
}

/** Of a part that holds others, only the bytes before them. */
function keepBytes(source: ByteSource, root: Part, most: number): void {
  for (const [part] of everyPart(root)) {
    const inner = part.parts[0]?.offset ?? part.end;
    const length = Math.min(most, (inner >= part.offset ? Math.min(inner, part.end) : part.end) - part.offset);
    part.bytes = Buffer.from(length > 0 && part.offset >= 0 ? source.read(part.offset, length) : []);
  }
}

/** Damage is part of the answer, and no error. */
export function probe(source: ByteSource, { name = '', keptBytes = 0, depth }: Request = {}): Structure {
  const file = new Dissection(source, FORMATS);
  const { root } = file;
  const format = file.identify(root);
  const stop = attempt(() => {
    if (format) return file.open(root, format);
    if (source.size === 0) return (promiseOf(name) ? damage : note)(root, 'cut-short', 'the file is empty');
    if (formatOf(source) || !promiseOf(name))
      return note(
        file.add(root, 'data', 0, source.size),
        'unknown-format',
        'probe does not know this format, and checked nothing',
      );
    damage(root, 'malformed', 'it does not start as a picture or video does');
    return addTrailer(file, root, 0);
  });
  const unfinished = stop instanceof RenrotError ? `not examined to its end: ${stop.message}` : undefined;
  if (unfinished) note(root, 'limit', unfinished);
  const parts = [root, ...[...everyPart(root)].map(([part]) => part)];
  const isDamaged = parts.some(({ findings }) => findings.some(({ level }) => level === 'damage'));
  for (const part of parts) if (part.depth === depth) fold(part);
  if (keptBytes > 0) keepBytes(source, root, keptBytes);
  return { format, root, isDamaged, unfinished };
}
