// Finds a position in bytes whose format we do not know: maker notes, other programs' segments, trailers.
import type { Extent } from '../../metadata/exif/read.js';
import type { Metadata } from '../../metadata/jpeg-metadata.js';
import { sexagesimal } from '../../metadata/tags/forms.js';
import type { XmpNode } from '../../metadata/xmp/read.js';

/** What a file's own tags say of where it was taken. */
export interface Traces {
  /** Coordinates in degrees, without their signs. */
  degrees: number[];
  /** The same as EXIF stores them, in both byte orders. */
  stored: Buffer[];
}

/** The latitudes and longitudes in the GPS directory. */
export const COORDINATE_TAGS = [0x02, 0x04, 0x14, 0x16];
/** About 20 metres. */
const NEAR = 2e-4;
const DECIMAL = /(?<![\d.])\d{1,3}\.\d{4,}/g;
/** A number after its name, in any text format; and a pair as ISO 6709 writes it. */
const NAMED =
  /(?<=(?:latitude|longitude|geo:lat|geo:lon)[^\d<]{1,8})\d[\d,]*\.\d{2,}|[+-]\d\d\.\d{3,}[+-]\d{3}\.\d{3,}/gi;
/** Degrees, minutes and perhaps seconds. Their signs may be in any encoding, or entities. */
const WITH_MINUTES =
  /(?<![\d.])(\d{1,3})(?:\xc2?[\xb0\xba]| deg) ?(\d\d?(?:\.\d+)?)(?:(?:&#?\w+;|['\x80-\xff]{1,3}) ?(\d\d?(?:\.\d+)?))?/dg;
/** Western text in UTF-16, of either byte order, as Windows writes its tags. */
const WIDE_TEXT = /(?:[ -~\xb0\xba]\0){5,4096}[ -~]?/g;
/** A converter's brush strokes are thousands of small decimals. One below this counts only beside another coordinate. */
const SMALL = 10;
const PAIR_CHARACTERS = 64;
/** Those of a pair of doubles lie within this many bytes. */
const PAIR_BYTES = 32;

function degreesInXmp(nodes: readonly XmpNode[]): number[] {
  return nodes.flatMap(({ name, text = '', children }) =>
    /(lat|long)itude$/i.test(name) ? sexagesimal(text.match(/[\d.]+/g)?.map(Number) ?? []) : degreesInXmp(children),
  );
}

export function tracesOf({ exifBlocks, xmp }: Pick<Metadata, 'exifBlocks' | 'xmp'>): Traces {
  const entries = exifBlocks.flatMap((exif) =>
    COORDINATE_TAGS.flatMap((tag) => exif.entry('GPS', tag) ?? []).map((entry) => ({
      degrees: sexagesimal(exif.tiff.numbers(entry).map((part) => part || 0)),
      bytes: Buffer.from(exif.tiff.bytes(entry)),
    })),
  );
  // Whole degrees are in every file, by chance.
  const isTelling = (degrees: number): boolean => Math.abs(degrees - Math.round(degrees)) > NEAR;
  return {
    degrees: [
      ...entries.map(({ degrees }) => degrees),
      ...xmp.flatMap(({ properties }) => degreesInXmp(properties)),
    ].filter(isTelling),
    stored: entries
      .filter(({ degrees, bytes }) => isTelling(degrees) && bytes.length === 24)
      .flatMap(({ bytes }) => [bytes, Buffer.from(bytes).swap32()]),
  };
}

export function occurrences(bytes: Buffer, needle: Buffer | string): number[] {
  const found: number[] = [];
  for (let at = bytes.indexOf(needle); at >= 0; at = bytes.indexOf(needle, at + 1)) found.push(at);
  return found;
}

/** A double's upper half, which fixes it to a few metres, with either sign and in either byte order. */
function doublesOf(bytes: Buffer, degrees: number): Extent[] {
  return [degrees, -degrees].flatMap((signed) => {
    const big = Buffer.alloc(8);
    big.writeDoubleBE(signed);
    const upper = big.subarray(0, 4);
    const starts = [
      ...occurrences(bytes, upper),
      ...occurrences(bytes, Buffer.from(upper).reverse()).map((at) => at - 4),
    ];
    return starts.filter((at) => at >= 0).map((at) => ({ at, size: 8 }));
  });
}

const extentOf = (match: RegExpExecArray): Extent => ({ at: match.index, size: match[0].length });

function positionsInText(text: string, degrees: readonly number[]): Extent[] {
  const named = [...text.matchAll(NAMED)].filter(([digits]) => /[1-9]/.test(digits)).map(extentOf);
  if (degrees.length === 0) return named;
  const isKnown = (number: number): boolean => degrees.some((one) => Math.abs(number - one) < NEAR);
  const decimals = [...text.matchAll(DECIMAL)].filter(([digits]) => isKnown(Number(digits)));
  const arePair = (one: RegExpExecArray, other: RegExpExecArray | undefined): boolean =>
    other !== undefined &&
    Math.abs(other.index - one.index) <= PAIR_CHARACTERS &&
    Math.abs(Number(other[0]) - Number(one[0])) > 2 * NEAR;
  const telling = decimals.filter(
    (one, at) => Number(one[0]) >= SMALL || arePair(one, decimals[at - 1]) || arePair(one, decimals[at + 1]),
  );
  // Each number by itself, since an entity between them has digits too.
  const parts = [...text.matchAll(WITH_MINUTES)]
    .filter(([, ...numbers]) => isKnown(sexagesimal(numbers.map((number) => Number(number ?? 0)))))
    .flatMap(({ indices = [] }) =>
      indices.slice(1).flatMap((span) => (span ? { at: span[0], size: span[1] - span[0] } : [])),
    );
  return [...named, ...telling.map(extentOf), ...parts];
}

/** Where the bytes hold a position, as numbers and as text. */
export function findPositions(bytes: Buffer, { degrees, stored }: Traces): { binary: Extent[]; texts: Extent[] } {
  const text = bytes.toString('latin1');
  const doubles = degrees.flatMap((one) => doublesOf(bytes, one));
  const wide = [...text.matchAll(WIDE_TEXT)].flatMap(({ 0: run, index }) =>
    positionsInText(run.replaceAll('\0', ''), degrees).map(({ at, size }) => ({
      at: index + 2 * at,
      size: 2 * size - 1,
    })),
  );
  return {
    binary: [
      ...stored.flatMap((needle) => occurrences(bytes, needle).map((at) => ({ at, size: needle.length }))),
      ...doubles.filter(({ at }) => doubles.some((other) => other.at !== at && Math.abs(other.at - at) <= PAIR_BYTES)),
    ],
    texts: [...positionsInText(text, degrees), ...wide],
  };
}

/** In place. A text keeps its form, so that the data around it can still be read. */
export function blotPositions(bytes: Buffer, traces: Traces): void {
  const { binary, texts } = findPositions(bytes, traces);
  for (const { at, size } of binary) bytes.subarray(at, at + size).fill(0);
  for (const { at, size } of texts)
    bytes.write(bytes.toString('latin1', at, at + size).replace(/\d/g, '0'), at, 'latin1');
}
