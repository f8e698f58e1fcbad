import { join } from 'node:path';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { parseJpeg } from '../src/containers/jpeg.js';
import { readFrame } from '../src/lossless/frame.js';
import { Folder, metadataOf } from './support/folder.js';
import { photo, xmpPacket, xmpSegment } from './support/photo.js';
import { segment } from './support/picture.js';

function claiming(width, height) {
  const bytes = photo({ orientation: 6 });
  const at = readFrame(parseJpeg(bytes)).segment.start + 5;
  bytes.writeUInt16BE(height, at);
  bytes.writeUInt16BE(width, at + 2);
  return bytes;
}

function withScans(count) {
  const bytes = photo({ orientation: 6 });
  const [{ start, dataEnd }] = parseJpeg(bytes).scans;
  return Buffer.concat([
    bytes.subarray(0, start),
    ...Array(count).fill(bytes.subarray(start, dataEnd)),
    bytes.subarray(dataEnd),
  ]);
}

const sideways = (options) => photo({ orientation: 6, ...options });

test.each([
  ['more than 500,000,000 pixels', claiming(65_000, 65_000)],
  ['picture data ends early', claiming(20_000, 20_000)],
  ['more than 100 scans', withScans(101)],
  ['more than 10,000 segments', sideways({ segments: Array(10_001).fill(segment(0xe9, 'x')) })],
  ['more than 32 EXIF or XMP blocks', sideways({ segments: Array(33).fill(xmpSegment(xmpPacket())) })],
  [
    'more than 200 levels in its XMP data',
    sideways({ xmp: xmpPacket('', `${'<dc:a>'.repeat(300)}${'</dc:a>'.repeat(300)}`) }),
  ],
])('a file with %s keeps its bytes, and the cause is named', (cause, original) => {
  const folder = new Folder({ 'a.jpg': original });
  expect(folder.run('a.jpg --no-original-name').stderr).toContain(cause);
  expect(folder.names().map((name) => folder.read(name).equals(original))).toEqual([true]);
});

test('a size that the file cannot fill is refused from the header, in a dry run too', () => {
  expect(new Folder({ 'a.jpg': claiming(20_000, 20_000) }).run('a.jpg --dry-run').stderr).toContain(
    'not turned: the picture data ends early',
  );
});

test('no XML entity is expanded or fetched', () => {
  const folder = new Folder({ secret: 'a secret' });
  const entities = `<!DOCTYPE x [<!ENTITY a "boom"><!ENTITY b "&a;&a;"><!ENTITY c SYSTEM "file://${folder.at('secret')}">]>`;
  const xmp = xmpPacket('', '<xmp:Label>&b;&c;</xmp:Label>').replace('<x:xmpmeta', `${entities}$&`);
  folder.write('a.jpg', photo({ xmp }));
  folder.run('a.jpg -n #XMP:Label#');
  expect(folder.names()).toEqual(['&b_&c_.jpg', 'secret']);
  expect(metadataOf(folder.read('&b_&c_.jpg')).xmp[0].source).toContain('>&b;&c;<');
});

describe('a configuration', () => {
  const chain = (count, copies) =>
    Object.fromEntries(
      Array.from({ length: count + 1 }, (_, at) => [at, at < count ? `include = ${at + 1}\n`.repeat(copies) : '']),
    );

  test.each([
    ['more than 16 levels of includes', chain(20, 1)],
    ['more than 256 includes', chain(10, 9)],
    ['more than 67,108,864 bytes', { 0: 'include = /dev/zero' }],
  ])('with %s is refused', (cause, files) => {
    expect(new Folder(files).run('-c 0 --print-config')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(cause),
    });
  });
});

test('a search stops 200 folders deep, and says so', () => {
  const folder = new Folder({ [join('d/'.repeat(201), 'a.jpg')]: photo(), 'b.jpg': photo() });
  expect(folder.run('-e jpg --recursive')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('1 changed'),
    stderr: expect.stringContaining('more than 200 levels'),
  });
});

test.each([
  [16_320, 12_240],
  [65_500, 1024],
])('a picture of %i by %i pixels is turned and verified', async (width, height) => {
  const picture = await sharp({ create: { width, height, channels: 3, background: 'teal' }, limitInputPixels: false })
    .jpeg({ optimiseCoding: false })
    .toBuffer();
  const folder = new Folder({ 'a.jpg': photo({ picture, orientation: 6 }) });
  expect(folder.run('a.jpg --no-rename --verify')).toMatchObject({ status: 0, stderr: '' });
  expect(readFrame(parseJpeg(folder.read('a.jpg')))).toMatchObject({ width: height, height: width });
});
