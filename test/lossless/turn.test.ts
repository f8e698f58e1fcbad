import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { parseJpeg } from '../../src/containers/jpeg.js';
import { RenrotError } from '../../src/errors.js';
import { turnBytes } from '../../src/lossless/turn.js';
import { encodePicture, LAYOUTS, pixelsOf, randomPicture, seededRandom, segment, upright } from '../support/picture.js';

const TURNS = [2, 3, 4, 5, 6, 7, 8];
const side = fc.integer({ min: 32, max: 100 });
const pictures = fc.record({
  width: side,
  height: side,
  layout: fc.constantFrom(...Object.keys(LAYOUTS)),
  seed: fc.nat(1e6),
});
const codings = fc.record({
  restart: fc.constantFrom(0, 0, 1, 2, 3, 7, 500),
  interleaved: fc.boolean(),
  wideQuant: fc.boolean(),
});

function codeOf(work) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(RenrotError);
    return error.code;
  }
}

function withByte(bytes, at, value) {
  return Buffer.from(bytes).fill(value, at, at + 1);
}

describe('turning', () => {
  test('gives the pixels of the naively turned coefficients, for any size, layout and restart interval', async () => {
    const property = fc.asyncProperty(pictures, codings, fc.constantFrom(...TURNS), async (spec, coding, turn) => {
      const picture = randomPicture(spec);
      const turned = turnBytes(encodePicture(picture, coding), turn);
      // Byte for byte, because huge coefficients saturate and could hide behind equal pixels.
      expect(turned.equals(turnBytes(encodePicture(upright(picture, turn), coding), 1))).toBe(true);
      expect(await pixelsOf(turned)).toBe(await pixelsOf(encodePicture(upright(picture, turn))));
    });
    await fc.assert(property, { seed: 2, numRuns: 250 });
  });

  test('gives the same bytes by the fast and the plain path, and the same picture with tailored tables', () => {
    const property = fc.property(pictures, codings, fc.constantFrom(...TURNS), (spec, coding, turn) => {
      const jpeg = encodePicture(randomPicture(spec), { ...coding, interleaved: true });
      const fast = turnBytes(jpeg, turn);
      expect(turnBytes(jpeg, turn, 'plain').equals(fast)).toBe(true);
      const compact = turnBytes(jpeg, turn, 'compact');
      expect(compact.length).toBeLessThan(fast.length);
      expect(turnBytes(compact, 1).equals(fast)).toBe(true);
    });
    fc.assert(property, { seed: 3, numRuns: 150 });
  });

  test.each(['4:4:4', '4:2:0'])(
    'gives one result for a progressive %s picture and its baseline twin',
    async (chromaSubsampling) => {
      const source = encodePicture(randomPicture({ width: 203, height: 117, densities: [0, 0, 0, 0.05] }));
      const encode = (options) =>
        sharp(source)
          .jpeg({ quality: 92, chromaSubsampling, ...options })
          .toBuffer();
      const baseline = await encode({});
      for (const options of [{ progressive: true }, { optimiseScans: true }]) {
        const progressive = await encode(options);
        expect(parseJpeg(progressive).scans.length).toBeGreaterThan(2);
        for (const turn of TURNS) {
          expect(await pixelsOf(turnBytes(progressive, turn))).toBe(await pixelsOf(turnBytes(baseline, turn)));
        }
      }
    },
  );

  test('finds room for a picture that the standard tables suit far worse than its own', () => {
    const picture = randomPicture({ width: 256, height: 256, layout: 'grey' });
    for (const block of picture.planes[0].rows.flat()) block.fill(600);
    const compact = turnBytes(encodePicture(picture), 1, 'compact');
    const turned = turnBytes(compact, 6);
    expect(turned.length).toBeGreaterThan(2 * compact.length);
    expect(turned.equals(turnBytes(encodePicture(upright(picture, 6)), 1))).toBe(true);
  });

  test('keeps a comment that stands between scans', () => {
    const jpeg = encodePicture(randomPicture(), { interleaved: false });
    const at = parseJpeg(jpeg).scans[1].start;
    const comment = segment(0xfe, 'between');
    expect(turnBytes(Buffer.concat([jpeg.subarray(0, at), comment, jpeg.subarray(at)]), 6).includes(comment)).toBe(
      true,
    );
  });

  test('assumes the standard Huffman tables if a frame has none', () => {
    const jpeg = turnBytes(encodePicture(randomPicture()), 1);
    const { start, end } = parseJpeg(jpeg).segments.find(({ marker }) => marker === 0xc4);
    expect(turnBytes(Buffer.concat([jpeg.subarray(0, start), jpeg.subarray(end)]), 6)).toEqual(turnBytes(jpeg, 6));
  });

  test.each([
    ['zeros', [0, 0, 0]],
    ['fill bytes', [0xff, 0xff]],
    ['a last restart marker', [0xff, 0xd1]],
  ])('accepts %s before the end marker', (_, extra) => {
    const jpeg = encodePicture(randomPicture(), { restart: 3 });
    const padded = Buffer.concat([jpeg.subarray(0, -2), Buffer.from(extra), jpeg.subarray(-2)]);
    expect(turnBytes(padded, 6)).toEqual(turnBytes(jpeg, 6));
  });
});

describe('a picture smaller than one MCU', () => {
  test('is transposed, but not mirrored wrongly', () => {
    const jpeg = encodePicture(randomPicture({ width: 10, height: 40, densities: [1] }));
    expect(codeOf(() => turnBytes(jpeg, 2))).toBe('off-grid');
    expect(codeOf(() => turnBytes(jpeg, 6))).toBeUndefined();
  });

  test('is turned if it is its own mirror image', async () => {
    const create = (width, height) =>
      sharp({ create: { width, height, channels: 3, background: 'teal' } })
        .jpeg()
        .toBuffer();
    expect(await pixelsOf(turnBytes(await create(5, 7), 7))).toBe(await pixelsOf(await create(7, 5)));
  });
});

describe('bad picture data', () => {
  const jpeg = encodePicture(randomPicture({ densities: [0.1] }), { restart: 2 });
  const { scans, segments } = parseJpeg(jpeg);
  const frameAt = segments.find(({ marker }) => marker === 0xc0).start;

  test.each(['fast', 'plain'])('is refused when cut at any length, with or without an end marker (%s)', (method) => {
    for (let length = 3; length < jpeg.length - 2; length++) {
      expect(codeOf(() => turnBytes(jpeg.subarray(0, length), 6, method))).toBe('cut-short');
      const closed = Buffer.concat([jpeg.subarray(0, length), jpeg.subarray(-2)]);
      expect(codeOf(() => turnBytes(closed, 6, method))).toMatch(/cut-short|damaged/);
    }
  });

  test('is refused with restart markers out of step, or data left over', () => {
    const restartAt = jpeg.indexOf(Buffer.of(0xff, 0xd0), scans[0].end);
    expect(codeOf(() => turnBytes(withByte(jpeg, restartAt + 1, 0xd3), 6))).toBe('damaged');
    const surplus = Buffer.concat([jpeg.subarray(0, -2), Buffer.from('more'), jpeg.subarray(-2)]);
    expect(codeOf(() => turnBytes(surplus, 6))).toBe('damaged');
  });

  test.each([
    [1, 0xc9, /arithmetic/],
    [1, 0xc3, /lossless/],
    [4, 12, /12-bit/],
    [6, 0, /height of 0/],
  ])('names the coding that it cannot turn (byte %i is %i)', (at, value, cause) => {
    expect(() => turnBytes(withByte(jpeg, frameAt + at, value), 6)).toThrow(cause);
  });

  test('is refused before memory is spent on a size that the data cannot fill', () => {
    expect(codeOf(() => turnBytes(Buffer.from(jpeg).fill(0x4e, frameAt + 5, frameAt + 9), 6))).toBe('cut-short');
  });

  test('is never turned into another picture than a decoder sees in it', async () => {
    const random = seededRandom(9);
    let accepted = 0;
    for (let round = 0; round < 400; round++) {
      const at = scans[0].end + Math.floor(random() * (scans[0].dataEnd - scans[0].end));
      const mutant = withByte(jpeg, at, jpeg[at] ^ (1 << Math.floor(random() * 8)));
      if (codeOf(() => turnBytes(mutant, 3))) continue;
      accepted++;
      expect(await pixelsOf(turnBytes(turnBytes(mutant, 3), 3))).toBe(await pixelsOf(mutant));
    }
    expect(accepted).toBeGreaterThan(50);
    expect(accepted).toBeLessThan(350);
  });
});
