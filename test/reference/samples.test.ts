// The real camera files, against jpegtran and ExifTool.
import fs from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parseJpeg } from '../../src/containers/jpeg.js';
import { turnBytes } from '../../src/lossless/turn.js';
import { verify } from '../../src/rewrite/reverse.js';
import { rewriteJpeg } from '../../src/rewrite/rewrite.js';
import { hashOf } from '../support/faults.js';
import { Folder, metadataOf } from '../support/folder.js';
import { encodePicture, LAYOUTS, randomPicture } from '../support/picture.js';
import { exiftoolTags, JPEGTRAN_FLAGS, sample, sampleJpegs, tool, usesReference } from '../support/reference.js';

const NOT_INTACT = {
  'odd/cut-short.jpg': /ends early/,
  'odd/height-zero-in-frame.jpg': /height of 0/,
  'phone/pixel-motion-photo-shortened.jpg': /ends early/,
  'phone/samsung-motion-photo-shortened.jpg': /ends early/,
};
const TURNS = [2, 3, 4, 5, 6, 7, 8];
/** Its gain map is 1020 pixels high, and would lose four that the picture keeps. */
const MISALIGNING = { 'phone/ultra-hdr.jpg': [3, 4, 6, 7] };

/** The tags that a turn is meant to change, and those that only say where something lies in the file. */
const MEANT_TO_CHANGE = new RegExp(
  `^(SourceFile|${[
    '(IFD0|IFD1|XMP-tiff):(Orientation|ImageWidth|ImageHeight)',
    '(ExifIFD|XMP-exif):ExifImage(Width|Height)',
    'File:(ImageWidth|ImageHeight|EncodingProcess|YCbCrSubSampling)',
    'Composite:(ImageSize|Megapixels)',
    'IFD1:Thumbnail(Offset|Length|Image)',
    'XMP-RenRot:RenRotFileNameOriginal',
    'MPImage\\d:(MPImageStart|MPImageLength|MPImage\\d|PreviewImage)',
    'XMP-G?Container:DirectoryItemLength',
    'Google:GainMapImage',
    // ExifTool names these as it meets them, and so differently in each file.
    'Google:HDRPlusMakerNote_.*',
    'XMP-mwg-rs:Region(Area|AppliedToDimensions)[XYWH]',
    'Minolta:PreviewImageStart',
  ].join('|')})$`,
);

const jpegtran = (bytes, turn) => tool('jpegtran', [...JPEGTRAN_FLAGS[turn], '-trim'], bytes);
const pixels = (bytes) => tool('djpeg', [], bytes);
const dataBytes = (bytes) => parseJpeg(bytes).scans.reduce((sum, { end, dataEnd }) => sum + dataEnd - end, 0);

function otherTags(tags) {
  const entries = Object.entries(tags).map(([key, value]) => [key.replace(/:(Copy\d+)?:/, ':'), value]);
  return entries
    .filter(([key]) => !MEANT_TO_CHANGE.test(key))
    .map((entry) => JSON.stringify(entry))
    .sort();
}

function thumbnailOf(bytes) {
  const { exif } = metadataOf(bytes);
  const extent = exif?.thumbnail();
  return extent && exif.tiff.source.read(extent.at, extent.size);
}

describe.runIf(usesReference)('the samples', () => {
  test('are there', () => {
    expect(sampleJpegs()).toEqual(expect.arrayContaining(['camera/nikon-d40.jpg', ...Object.keys(NOT_INTACT)]));
  });

  test.each(sampleJpegs().filter((name) => !NOT_INTACT[name]))(
    '%s turns as with jpegtran and keeps its tags',
    (name) => {
      const original = fs.readFileSync(sample(name));
      const folder = new Folder();
      for (const turn of TURNS) {
        const { pieces, actions, reversal } = rewriteJpeg(original, { turn, originalName: 'first.jpg' });
        const [ours, theirs] = [Buffer.concat(pieces), jpegtran(original, turn)];
        folder.write(`${turn}.jpg`, ours);
        if (turn === 6) verify(original, ours, reversal);
        if (MISALIGNING[name]?.includes(turn)) {
          expect([actions, pixels(ours).equals(pixels(original))]).toEqual([['original-name'], true]);
          continue;
        }
        expect(pixels(ours).equals(pixels(theirs))).toBe(true);
        expect(dataBytes(ours)).toBeLessThanOrEqual(1.01 * dataBytes(theirs));
        if (thumbnailOf(original)) {
          expect(actions).toContain('thumbnail');
          expect(pixels(thumbnailOf(ours)).equals(pixels(jpegtran(thumbnailOf(original), turn)))).toBe(true);
        }
      }
      const [before, ...after] = exiftoolTags([sample(name), ...TURNS.map((turn) => folder.at(`${turn}.jpg`))]);
      const extras = (tags) =>
        Object.entries(tags)
          .filter(
            ([key, value]) =>
              /^(MPImage\d:.*Image\d?|Google:.*GainMapImage)$/.test(key) && value.startsWith('base64:/9j/'),
          )
          .map(([, value]) => Buffer.from(value.slice(7), 'base64'));
      for (const [index, tags] of after.entries()) {
        const expected = extras(before).map((extra) =>
          MISALIGNING[name]?.includes(TURNS[index]) ? extra : jpegtran(extra, TURNS[index]),
        );
        expect(extras(tags).map((extra) => hashOf(pixels(extra)))).toEqual(
          expected.map((extra) => hashOf(pixels(extra))),
        );
        if (/hdr\.jpg|gain-map|lx7/.test(name)) expect(expected).not.toEqual([]);
        expect(otherTags(tags)).toEqual(otherTags(before));
        expect(Object.values(tags)).toContain('first.jpg');
      }
    },
  );

  test('all of them come back from a mixed run, to the byte', () => {
    const folder = new Folder(Object.fromEntries(sampleJpegs().map((name) => [name, fs.readFileSync(sample(name))])));
    const before = folder.tree();
    expect(folder.run('-e jpg --recursive -t Artist:me -g --aggr-mode template').stdout).toContain(
      `${sampleJpegs().length} changed`,
    );
    expect(folder.run('undo').status).toBe(0);
    expect(folder.tree()).toEqual(before);
  });

  test.each(Object.entries(NOT_INTACT))('%s is not turned, and the cause is named', (name, cause) => {
    const folder = new Folder({ 'a.jpg': fs.readFileSync(sample(name)) });
    expect(folder.run('-r 90 --no-rename a.jpg').stderr).toMatch(cause);
    expect(folder.names()).toEqual(['a.jpg']);
    const tail = (bytes) => bytes.subarray(metadataOf(bytes).header.segments.at(-1).start);
    expect(tail(folder.read('a.jpg')).equals(tail(fs.readFileSync(sample(name))))).toBe(true);
  });
});

describe.runIf(usesReference)('generated pictures', () => {
  test("turn to jpegtran's very bytes, for any size, layout, restart interval and progression", () => {
    const side = fc.integer({ min: 32, max: 120 });
    const pictures = fc.record({
      width: side,
      height: side,
      layout: fc.constantFrom(...Object.keys(LAYOUTS)),
      seed: fc.nat(1e6),
    });
    const codings = fc.subarray([['-progressive'], ['-optimize'], ['-restart', '1'], ['-restart', '3B']]);
    const data = (bytes) => bytes.subarray(parseJpeg(bytes).scans[0].end).toString('hex');
    const property = fc.property(pictures, codings, fc.constantFrom(...TURNS), (spec, coding, turn) => {
      const jpeg = tool('jpegtran', coding.flat(), encodePicture(randomPicture(spec)));
      expect(data(turnBytes(jpeg, turn))).toBe(data(jpegtran(jpeg, turn)));
    });
    fc.assert(property, { seed: 6, numRuns: 300 });
  });
});
