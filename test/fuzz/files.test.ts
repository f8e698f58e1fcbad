// Damaged files through every parser and the kernel: a result or a coded error, and never a wrong picture called good.
import fc from 'fast-check';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { parseJpeg, parsePicture } from '../../src/containers/jpeg.js';
import { attempt, RenrotError } from '../../src/errors.js';
import { readFrame } from '../../src/lossless/frame.js';
import { turnBytes } from '../../src/lossless/turn.js';
import { assignKeywords, assignTag } from '../../src/metadata/tags/assign.js';
import { TAGS } from '../../src/metadata/tags/tag.js';
import { readPhoto } from '../../src/pipeline/read.js';
import { applyDelta } from '../../src/rewrite/delta.js';
import { reverse, verify } from '../../src/rewrite/reverse.js';
import { rewriteJpeg } from '../../src/rewrite/rewrite.js';
import { Folder } from '../support/folder.js';
import { check, FUZZ_TIMEOUT, mutationsOf } from '../support/fuzz.js';
import {
  ascii,
  containerXmp,
  directory,
  iptcSegment,
  long,
  opaque,
  photo,
  rational,
  samsungTrailer,
  short,
  withMpfPictures,
  xmpPacket,
} from '../support/photo.js';
import { encodePicture, randomPicture, segment } from '../support/picture.js';

const small = (options, coding) =>
  encodePicture(randomPicture({ width: 32, height: 16, densities: [0, 0.05], ...options }), coding);
const gainMap = small({ layout: 'grey', width: 16, height: 8 });
const FILES = {
  camera: photo({
    picture: small({ layout: '4:2:2' }, { restart: 1 }),
    orientation: 6,
    littleEndian: true,
    thumbnail: small({ width: 16 }),
    ifd0: { 271: ascii('Canon'), 315: ascii('Somebody') },
    exif: {
      33434: rational(1, 160),
      37500: (at) => opaque(directory({ 136: long(900), 3: short(1, 2, 3) }, at, true)),
      37510: opaque('ASCII\0\0\0Hello'),
      40962: short(32),
    },
    gps: { 1: ascii('N'), 2: rational(48, 1, 30, 1, 0, 1) },
    segments: [
      iptcSegment([
        [0x0219, 'sea'],
        [0x0237, '20240501'],
      ]),
      segment(0xfe, 'comment'),
    ],
  }),
  phone: Buffer.concat([
    withMpfPictures(
      (index) =>
        photo({
          picture: small(),
          orientation: 8,
          xmp: containerXmp([['GainMap', 'image/jpeg', gainMap.length]], 1),
          segments: [index],
        }),
      [[0, gainMap]],
    ),
    samsungTrailer({ MotionPhoto_Data: 'mpv2\0\0\x07\0\0\0\0\x01' }),
  ]),
  edited: photo({
    picture: small({}, { interleaved: false }),
    date: null,
    xmp: xmpPacket(
      'tiff:Orientation="6" xmp:CreateDate="2024-05-01T10:15" xmlns:m="http://ns.microsoft.com/photo/1.2/t/Region#"',
      '<m:Rectangle>0.1, 0.2, 0.3, 0.4</m:Rectangle><dc:subject><rdf:Bag><rdf:li>sea</rdf:li></rdf:Bag></dc:subject>',
    ),
  }),
  progressive: await sharp(small()).jpeg({ progressive: true }).toBuffer(),
};
const TAG_EDITS = [
  ...assignKeywords(['é'], false),
  ...['Artist', 'UserComment', 'Title', 'CreatorCity', 'Comment'].flatMap((name) =>
    assignTag({ name }, 'A longer text than before'),
  ),
  ...assignTag({ name: 'GPSLatitude' }, '-1.5'),
];

/** Undefined if libjpeg finds fault with it. */
const decoded = (jpeg) =>
  sharp(jpeg, { failOn: 'warning', ignoreIcc: true })
    .raw()
    .toBuffer({ resolveWithObject: true })
    .catch(() => undefined);

/** An error that is not ours passes through `attempt`, and fails the test. */
async function exercise(folder, bytes, turn) {
  folder.write('a.jpg', bytes);
  const reading = attempt(() =>
    readPhoto(folder.at('a.jpg'), { tags: TAGS.map(({ name }) => ({ name })), tagEdits: TAG_EDITS, turn }),
  );
  const tags = reading.photo?.tagEdits;
  const result = attempt(() => rewriteJpeg(bytes, { turn, tags, originalName: 'a.jpg' }));
  if (result instanceof RenrotError || !result.pieces) return 'refused';
  const after = Buffer.concat(result.pieces);
  verify(bytes, after, result.reversal);
  if (!result.reversal.turn) {
    expect(applyDelta(after, result.reversal.delta).equals(bytes)).toBe(true);
    return 'tagged';
  }
  // libjpeg is the judge: it must see in the picture turned back what it saw in the original.
  const back = reverse(after, result.reversal, (candidate) => candidate.equals(bytes));
  const [was, is] = [await decoded(bytes), await decoded(back)];
  const { width, height } = result.reversal.turn.trimmed;
  if (was && width + height === 0) expect(is?.data.equals(was.data)).toBe(true);
  expect(readFrame(parseJpeg(back))).toMatchObject(result.reversal.turn.pictures[0].keep);
  for (const { to } of result.reversal.turn.pictures)
    expect(() => turnBytes(parsePicture(after, to).bytes, 1)).not.toThrow();
  return 'turned';
}

describe.each(Object.entries(FILES))('a %s file', FUZZ_TIMEOUT, (_, whole) => {
  test('cut at any length is never turned without all of its picture', async () => {
    const folder = new Folder();
    const { pictureEnd } = parseJpeg(whole);
    expect(await exercise(folder, whole, 6)).toBe('turned');
    for (let length = 0; length < whole.length; length++) {
      const outcome = await exercise(folder, whole.subarray(0, length), 6);
      if (length < pictureEnd) expect([length, outcome]).toEqual([length, 'refused']);
    }
  });

  test('with random bytes changed, added and removed', async () => {
    const folder = new Folder();
    const outcomes = new Set();
    const property = fc.asyncProperty(mutationsOf(whole), fc.integer({ min: 2, max: 8 }), async (mutated, turn) => {
      outcomes.add(await exercise(folder, mutated, turn));
    });
    await check(property, 600);
    expect([...outcomes].sort()).toEqual(['refused', 'tagged', 'turned']);
  });
});
