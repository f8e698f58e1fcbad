// The tree of a file's parts as it grows, and the bounds on the work that a file may cause.
import { type ByteSource, sliceSource } from '../containers/source.js';
import { LIMITS, pastLimit } from '../limits.js';
import { printable } from '../names/quoting.js';

export type FormatName =
  | 'JPEG'
  | 'TIFF'
  | 'BigTIFF'
  | 'ISO media'
  | 'JPEG 2000'
  | 'JPEG 2000 codestream'
  | 'PNG'
  | 'RIFF'
  | 'CRW'
  | 'MRW'
  | 'RAF'
  | 'X3F';

type FindingCode =
  | 'cut-short'
  | 'out-of-bounds'
  | 'loop'
  | 'overlap'
  | 'stray-bytes'
  | 'checksum'
  | 'malformed'
  | 'missing'
  | 'gap'
  | 'unknown-format'
  | 'limit';

export interface Finding {
  /** Healthy files have notes too. */
  level: 'note' | 'damage';
  code: FindingCode;
  message: string;
}

/** Offsets always count from the start of the file. */
export interface Range {
  offset: number;
  end: number;
}

export interface Part extends Range {
  name: string;
  /** As the file declares it. `end` is where the bytes that are really there end. */
  length: number;
  /** Short, and printable. */
  value: string;
  findings: Finding[];
  parts: Part[];
  depth: number;
  /** What is wrong in it is only noted, because cameras write such things, or no standard covers it. */
  isLenient: boolean;
  /** Its length is only a bound. Its dissector sets the true one, and leaves what follows to the caller. */
  isOpenEnded?: boolean;
  /** A directory's entry. The part is its value. */
  entry?: { tag: number; type: string; count: number; offset: number };
  /** Its first bytes, if they were asked for. */
  bytes?: Buffer;
}

type Dissector = (file: Dissection, part: Part) => void;

export interface Formats {
  identify(source: ByteSource): FormatName | undefined;
  dissectors: Record<FormatName, Dissector>;
}

/** Room for small files whose parts are read several times over. */
const FREE_BYTES = 4 * LIMITS.metadataBytes;
const LEAST_COST = 32;

export const plural = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString('en')} ${count === 1 ? one : many}`;

export function note(part: Part, code: FindingCode, message: string): void {
  part.findings.push({ level: 'note', code, message: printable(message) });
}

export function damage(part: Part, code: FindingCode, message: string): void {
  part.findings.push({ level: part.isLenient ? 'note' : 'damage', code, message: printable(message) });
}

export function describe(part: Part, ...words: (string | false | undefined)[]): void {
  part.value = printable(words.filter(Boolean).join(', '));
}

export function resize(part: Part, end: number): void {
  part.end = end;
  part.length = end - part.offset;
}

/** Each part before those inside it, with the names that lead to it. */
export function* everyPart(parent: Part, above = ''): Generator<[part: Part, path: string]> {
  for (const part of parent.parts) {
    yield [part, above + part.name];
    if (part.parts.length > 0) yield* everyPart(part, `${above}${part.name}/`);
  }
}

/** Every method throws once the file has asked for more than a limit allows. The tree so far stays good. */
export class Dissection implements ByteSource {
  readonly size: number;
  readonly root: Part;
  /** Previews that an EXIF block points to outside itself, for the JPEG file around it to list. */
  readonly outliers: Range[] = [];
  private readonly mostBytes: number;
  private bytesRead = 0;
  private count = 0;

  constructor(
    private readonly source: ByteSource,
    private readonly formats: Formats,
  ) {
    const { size } = source;
    this.size = size;
    this.mostBytes = Math.min(FREE_BYTES + 8 * size, LIMITS.probedBytes);
    this.root = {
      name: '',
      offset: 0,
      length: size,
      end: size,
      value: '',
      findings: [],
      parts: [],
      depth: 0,
      isLenient: false,
    };
  }

  read(offset: number, length: number): Buffer {
    const isThere = offset >= 0 && offset < this.size && length > 0;
    const bytes = isThere ? this.source.read(offset, length) : Buffer.alloc(0);
    this.bytesRead += Math.max(bytes.length, LEAST_COST);
    if (this.bytesRead > this.mostBytes) throw pastLimit(this.mostBytes, 'bytes to read');
    return bytes;
  }

  /** The start of a range, as far as it is there. */
  bytes({ offset, end }: Range, most: number = LIMITS.metadataBytes): Buffer {
    return this.read(offset, Math.min(end - offset, most));
  }

  /** Always `length` bytes, so that fields can be read without a check. Those that are not there are zero. */
  fields(range: Range, length: number): Buffer {
    return Buffer.concat([this.bytes(range, length)], length);
  }

  text(offset: number, length: number): string {
    return this.read(offset, length).toString('latin1');
  }

  slice({ offset, end }: Range): ByteSource {
    return sliceSource(this, offset, Math.max(0, end - offset));
  }

  /** Flags the new part if it does not fit `within`. */
  add(parent: Part, name: string, offset: number, length: number, value = '', within: Range = parent): Part {
    if (++this.count > LIMITS.probedParts) throw pastLimit(LIMITS.probedParts, 'parts');
    if (parent.depth >= LIMITS.probedDepth) throw pastLimit(LIMITS.probedDepth, 'levels of parts');
    const part: Part = {
      name: printable(name),
      offset,
      length,
      end: Math.max(offset, Math.min(offset + length, within.end)),
      value: printable(value),
      findings: [],
      parts: [],
      depth: parent.depth + 1,
      isLenient: parent.isLenient,
    };
    parent.parts.push(part);
    const excess = offset + length - within.end;
    if (excess <= 0 || length === 0) return part;
    const isLast = within.end === this.size;
    const bound = `the end of ${isLast ? 'the file' : 'its block'}`;
    if (offset >= within.end) damage(part, 'out-of-bounds', `lies beyond ${bound}`);
    else damage(part, isLast ? 'cut-short' : 'out-of-bounds', `runs ${plural(excess, 'byte')} past ${bound}`);
    return part;
  }

  identify(range: Range): FormatName | undefined {
    return this.formats.identify(this.slice(range));
  }

  /** Lists what is inside a part that is a file in its own right. Formats reach each other only through here. */
  open(part: Part, format = this.identify(part)): FormatName | undefined {
    if (format) this.formats.dissectors[format](this, part);
    return format;
  }
}
