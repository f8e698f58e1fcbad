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
const NAMED = /(?<=(?:latitude|longitude)[^\d<]{1,8})\d[\d,]*\.\d+|[+-]\d\d\.\d{3,}[+-]\d{3}\.\d{3,}/gi;
/** Those of a pair of doubles lie within this many bytes. */
const PAIR_BYTES = 32;

function degreesInXmp(nodes: readonly XmpNode[]): number[] {
  return nodes.flatMap(({ name, text = '', children }) =>
    /(lat|long)itude$/i.test(name) ? sexagesimal(text.match(/[\d.]+/g)?.map(Number) ?? []) : degreesInXmp(children),
  );
}

export function tracesOf({ exifBlocks, xmp }: Metadata): Traces {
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

/** Where the bytes hold a position, as numbers and as text. */
export function findPositions(bytes: Buffer, { degrees, stored }: Traces): { binary: Extent[]; texts: Extent[] } {
  const text = bytes.toString('latin1');
  const isKnown = ([digits]: RegExpMatchArray): boolean => degrees.some((one) => Math.abs(Number(digits) - one) < NEAR);
  const matches = [...text.matchAll(NAMED), ...(degrees.length > 0 ? [...text.matchAll(DECIMAL)].filter(isKnown) : [])];
  const doubles = degrees.flatMap((one) => doublesOf(bytes, one));
  return {
    binary: [
      ...stored.flatMap((needle) => occurrences(bytes, needle).map((at) => ({ at, size: needle.length }))),
      ...doubles.filter(({ at }) => doubles.some((other) => other.at !== at && Math.abs(other.at - at) <= PAIR_BYTES)),
    ],
    texts: matches
      .filter(([digits]) => /[1-9]/.test(digits))
      .map((match) => ({ at: match.index, size: match[0].length })),
  };
}

/** In place. A text keeps its form, so that the data around it can still be read. */
export function blotPositions(bytes: Buffer, traces: Traces): void {
  const { binary, texts } = findPositions(bytes, traces);
  for (const { at, size } of binary) bytes.subarray(at, at + size).fill(0);
  for (const { at, size } of texts)
    bytes.write(bytes.toString('latin1', at, at + size).replace(/\d/g, '0'), at, 'latin1');
}
