// Colour profiles for pictures that name their colour space and embed none (ICC.1:2001-04, a matrix and three curves).
import type { JpegHeader } from '../containers/jpeg.js';
import { attempt } from '../errors.js';
import { jpegProfile } from '../metadata/icc/read.js';
import { profileSegments } from '../metadata/icc/write.js';
import type { Metadata } from '../metadata/jpeg-metadata.js';

const INTEROP_INDEX = 0x0001;
const D50 = [0.9642, 1, 0.8249];

/** The XYZ of red, green and blue, adapted to D50, and the exponent of the curve. */
// biome-ignore format: a table
const SPACES = {
  adobeRgb: { gamma: 563 / 256, primaries: [[0.60974, 0.31111, 0.01947], [0.20528, 0.62567, 0.06087], [0.14919, 0.06322, 0.74457]] },
  displayP3: { gamma: 2.2, primaries: [[0.51512, 0.2412, -0.00105], [0.29198, 0.69225, 0.04189], [0.1571, 0.06657, 0.78407]] },
  bt2020: { gamma: 2.2, primaries: [[0.67348, 0.27904, -0.00194], [0.16566, 0.67534, 0.02998], [0.12505, 0.04561, 0.79684]] },
};

function words(...values: (number | string)[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  for (const [at, value] of values.entries()) {
    if (typeof value === 'string') bytes.write(value, 4 * at, 'latin1');
    else bytes.writeInt32BE(value, 4 * at);
  }
  return bytes;
}

export function buildProfile(space: keyof typeof SPACES): Buffer {
  const { gamma, primaries } = SPACES[space];
  const fixed = (values: readonly number[]): number[] => values.map((value) => Math.round(value * 0x10000));
  const xyz = (values: readonly number[] = []): Buffer => words('XYZ ', 0, ...fixed(values));
  const curve = words('curv', 0, 1, Math.round(gamma * 256) << 16);
  const tags: [string, Buffer][] = [
    ['wtpt', xyz(D50)],
    ...[...'rgb'].flatMap((channel, at): [string, Buffer][] => [
      [`${channel}XYZ`, xyz(primaries[at])],
      [`${channel}TRC`, curve],
    ]),
  ];
  let size = 132 + 12 * tags.length;
  const rows = tags.map(([name, { length }]) => {
    size += length;
    return words(name, size - length, length);
  });
  const head = words(size, 0, 0x02100000, 'mntr', 'RGB ', 'XYZ ', 0, 0, 0, 'acsp', 0, 0, 0, 0, 0, 0, 0, ...fixed(D50));
  return Buffer.concat([Buffer.concat([head], 128), words(tags.length), ...rows, ...tags.map(([, data]) => data)]);
}

/** A picture is still worth showing if its profile is incomplete. */
export function embeddedProfile(header: JpegHeader): Buffer | undefined {
  const profile = attempt(() => jpegProfile(header));
  return profile instanceof Error ? undefined : profile;
}

/** Cameras that are set to Adobe RGB say so only in this tag (DCF 2.0 section 4.5.4). */
export const namedProfile = ({ exifBlocks: [exif] }: Metadata): Buffer | undefined =>
  exif?.text('InteropIFD', INTEROP_INDEX) === 'R03' ? buildProfile('adobeRgb') : undefined;

export const withProfile = (jpeg: Buffer, profile: Buffer): Buffer =>
  Buffer.concat([jpeg.subarray(0, 2), ...profileSegments(profile), jpeg.subarray(2)]);
