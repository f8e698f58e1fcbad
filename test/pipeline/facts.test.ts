import sharp from 'sharp';
import { expect, test } from 'vitest';
import { bufferSource } from '../../src/containers/source.js';
import { readShape } from '../../src/metadata/formats/shape.js';
import { readFacts } from '../../src/pipeline/facts.js';
import { Folder } from '../support/folder.js';
import { box, MOVIE_START } from '../support/media.js';
import { integers, photo } from '../support/photo.js';

const words = (...values) => integers(values, 4);
const noExifTool = { reachable: (path) => path, run: () => Promise.reject(new Error('no ExifTool')) };
const drawn = () => sharp({ create: { width: 48, height: 32, channels: 3, background: 'red' } });

function track(handler, matrix, width, height) {
  const header = box('tkhd', Buffer.alloc(40), words(...matrix, 0, 0, 0, 0, 1 << 30, width << 16, height << 16));
  return box('trak', header, box('mdia', box('hdlr', words(0, 0), handler)));
}
const video = Buffer.concat([
  MOVIE_START,
  box('moov', track('soun', [1 << 16, 0, 0, 0], 0, 0), track('vide', [0, 1 << 16, 0, 0xffff0000], 48, 32)),
]);

/** Item 1 is a tile. Item 2 is the picture, cropped to 46x32 and then turned. */
const heic = Buffer.concat([
  box('ftyp', 'heic\0\0\0\0mif1'),
  box(
    'meta',
    words(0),
    box('pitm', words(0), '\0\x02'),
    box(
      'iprp',
      box(
        'ipco',
        box('ispe', words(0, 512, 512)),
        box('ispe', words(0, 48, 32)),
        box('clap', words(46, 1, 32, 1, 0, 1, 0, 1)),
        box('irot', '\x03'),
      ),
      box('ipma', words(0, 2), '\0\x01\x01\x01', '\0\x02\x03\x02\x83\x84'),
    ),
  ),
]);

test.each([
  ['a.jpg', 'JPEG', 32, 48, () => photo({ orientation: 6 })],
  ['misnamed.nef', 'JPEG', 48, 32, () => photo()],
  ['a.png', 'PNG', 48, 32, () => drawn().png().toBuffer()],
  ['lossy.webp', 'WEBP', 48, 32, () => drawn().webp().toBuffer()],
  ['lossless.webp', 'WEBP', 48, 32, () => drawn().webp({ lossless: true }).toBuffer()],
  ['turned.webp', 'WEBP', 32, 48, () => drawn().withMetadata({ orientation: 8 }).webp().toBuffer()],
  ['a.tif', 'TIFF', 32, 48, () => drawn().withMetadata({ orientation: 6 }).tiff().toBuffer()],
  ['a.arw', 'ARW', 48, 32, () => drawn().tiff().toBuffer()],
  ['a.avif', 'AVIF', 32, 48, () => drawn().withMetadata({ orientation: 6 }).avif().toBuffer()],
  ['a.heic', 'HEIC', 32, 46, () => heic],
  ['a.mp4', 'MP4', 32, 48, () => video],
])('%s is %s, shown as %ix%i', async (name, format, width, height, make) => {
  const path = new Folder({ [name]: await make() }).at(name);
  const facts = await readFacts([path], noExifTool);
  expect(facts.get(path)).toEqual({ format, stored: { width: 48, height: 32 }, shown: { width, height } });
});

test.each([
  ['heif', heic],
  ['movie', video],
  ['jpeg', photo()],
])('a %s file cut at any length gives its true size or none', (container, bytes) => {
  for (let length = 0; length < bytes.length; length++) {
    const { stored } = readShape(bufferSource(bytes.subarray(0, length)), container, '');
    expect([undefined, { width: 48, height: 32 }]).toContainEqual(stored);
  }
});
