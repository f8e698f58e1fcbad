import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { RenrotError, readMetadata } from '../../src/index.js';
import { Folder } from '../support/folder.js';
import { DATED_FILES } from '../support/formats.js';
import { harbour, PAGE, serve } from '../support/library.js';
import { ascii, iptcSegment, photo, rational, xmpPacket } from '../support/photo.js';
import { encodePicture, randomPicture } from '../support/picture.js';

const contentOf = ({ tags }) => tags.filter(({ subgroup }) => subgroup !== 'System');
const sourceOf = (bytes) => ({ size: bytes.length, read: async (at, length) => bytes.subarray(at, at + length) });

describe('sources', () => {
  test('all kinds give the same tags', async () => {
    const bytes = harbour();
    const path = new Folder({ 'a b.jpg': bytes }).at('a b.jpg');
    const origin = await serve((_, response) => response.end(bytes));
    const expected = contentOf(await readMetadata(path));
    expect(expected.map(({ name }) => name)).toEqual(expect.arrayContaining(['Model', 'Title']));
    const view = new Uint8Array([1, 2, 3, ...bytes, 4]).subarray(3, -1);
    for (const source of [pathToFileURL(path), new URL(`${origin}/a.jpg`), bytes, view, sourceOf(bytes)])
      expect(contentOf(await readMetadata(source))).toEqual(expected);
  });

  test.each(['TIFF-based raw', 'RAF', 'CR3'])('%s is read from bytes', async (format) => {
    const metadata = await readMetadata(DATED_FILES[format], { tags: ['EXIF:DateTimeOriginal'] });
    expect(metadata.get('DateTimeOriginal').printed).toBe('2024:05:01 10:15:00');
  });

  test('a byte source is asked for little, never past its end, and may use its buffer again', async () => {
    const bytes = harbour({ padding: 60_000, trailer: Buffer.alloc(8 << 20) });
    const buffer = Buffer.alloc(1 << 20);
    let asked = 0;
    const read = (at, length) => {
      expect(at + length).toBeLessThanOrEqual(bytes.length);
      asked += length;
      return buffer.fill(0).subarray(0, bytes.copy(buffer, 0, at, at + length));
    };
    expect(contentOf(await readMetadata({ size: bytes.length, read }))).toEqual(contentOf(await readMetadata(bytes)));
    expect(asked).toBeLessThan(1 << 19);
  });

  test.each([
    ['throws', () => Promise.reject(new Error('bucket gone')), 'io', 'the source: bucket gone'],
    ['gives too little', () => new Uint8Array(3), 'io', /gave 3 bytes, and the size is 100/],
    ['gives text', () => 'abc', 'usage', /source.read: expected a Uint8Array/],
  ])('a byte source that %s is an error', async (_, read, code, message) => {
    await expect(readMetadata({ size: 100, read })).rejects.toMatchObject({
      code,
      message: expect.stringMatching(message),
    });
  });

  test('text is never fetched', async () => {
    let requests = 0;
    const origin = await serve((_, response) => response.end(String(++requests)));
    await expect(readMetadata(`${origin}/a.jpg`)).rejects.toThrow('give new URL(text)');
    expect(requests).toBe(0);
  });

  test("a server's refusal names the URL without its password", async () => {
    const origin = await serve((_, response) => response.writeHead(404).end());
    const url = Object.assign(new URL(`${origin}/a.jpg`), { username: 'me', password: 'hush' });
    await expect(readMetadata(url)).rejects.toThrow(`${origin}/a.jpg: the server answered 404`);
  });

  test('an abort ends the wait for a source or a server, with its reason', async () => {
    for (const kind of ['source', 'server']) {
      const stopper = new AbortController();
      const stall = () => new Promise(() => stopper.abort('enough'));
      const source = kind === 'server' ? new URL(await serve(stall)) : { size: 9, read: stall };
      await expect(readMetadata(source, { signal: stopper.signal })).rejects.toBe('enough');
    }
  });
});

describe('values', () => {
  const bytes = harbour({
    gps: { 1: ascii('S'), 2: rational(33, 1, 51, 1, 3546, 100) },
    segments: [iptcSegment([[0x219, 'alone']])],
  });
  const fraction = (numerator, denominator) => ({ type: 'rational', numerator, denominator });
  const list = (...items) => ({ type: 'list', items });

  test('a tag has its groups, its value and both forms', async () => {
    expect((await readMetadata(bytes)).get('exposuretime')).toEqual({
      name: 'ExposureTime',
      group: 'EXIF',
      subgroup: 'ExifIFD',
      value: fraction(1, 250),
      printed: '1/250',
      numeric: '0.004',
    });
  });

  test.each([
    ['GPS:GPSLatitude', { type: 'number', number: 33.85985 }],
    ['GPSLatitude', { type: 'number', number: -33.85985 }],
    ['IPTC:Keywords', list({ type: 'text', text: 'alone' })],
    ['Title', { type: 'languages', texts: { 'x-default': 'Harbour', de: 'Hafen' } }],
  ])('%s is typed', async (name, value) => {
    expect((await readMetadata(bytes)).get(name).value).toEqual(value);
  });

  test('a date has as much as its tag states', async () => {
    const xmp = xmpPacket('xmp:CreateDate="2024-05-01T10:15:07.5-03:30" photoshop:DateCreated="1987-07"');
    const { get } = await readMetadata(photo({ xmp }));
    const time = { hour: 10, minute: 15, second: 7.5, offsetMinutes: -210 };
    expect(get('XMP:CreateDate').value).toEqual({ type: 'date', year: 2024, month: 5, day: 1, ...time });
    expect(get('XMP:DateCreated').value).toEqual({ type: 'date', year: 1987, month: 7 });
  });

  test('bytes come only on request', async () => {
    const thumbnail = encodePicture(randomPicture({ width: 16, height: 16 }));
    const path = new Folder({ 'a.jpg': photo({ thumbnail }) }).at('a.jpg');
    const plain = (await readMetadata(path)).get('ThumbnailImage');
    expect([plain.value, plain.bytes]).toEqual([{ type: 'bytes', length: thumbnail.length }, undefined]);
    const { tags } = await readMetadata(path, { binary: true });
    expect(tags.find(({ name }) => name === 'ThumbnailImage').bytes).toEqual(new Uint8Array(thumbnail));
  });

  test('`tags` narrows the reading', async () => {
    const names = async (tags) => (await readMetadata(bytes, { tags })).tags.map(({ name }) => name);
    expect(await names(['model', 'GPS:GPSLat*'])).toEqual(['Model', 'GPSLatitudeRef', 'GPSLatitude']);
    expect(await names([])).toEqual([]);
  });

  test('other formats come through ExifTool', async () => {
    const { get } = await readMetadata(Buffer.from(PAGE));
    expect([get('MIMEType').printed, get('Title').value]).toEqual(['text/html', { type: 'text', text: 'Slides' }]);
  });

  test('a date is a date if it comes from ExifTool too', async () => {
    const page = '<html>\n<head>\n<meta name="dc.date" content="2020:02:03 10:15:00+01:00">\n</head>\n</html>\n';
    const clock = { year: 2020, month: 2, day: 3, hour: 10, minute: 15, second: 0 };
    expect((await readMetadata(Buffer.from(page))).get('Date').value).toEqual({
      type: 'date',
      ...clock,
      offsetMinutes: 60,
    });
  });

  test('a file that is cut short gives a warning', async () => {
    expect((await readMetadata(bytes.subarray(0, 300))).warnings).not.toEqual([]);
  });
});

test('an error names the file, and has a code', async () => {
  const folder = new Folder({ 'empty.jpg': '', 'inner/a.jpg': photo() });
  for (const [name, code, cause] of [
    ['gone.jpg', 'io', 'no such file'],
    ['empty.jpg', 'empty', 'the file is empty'],
    ['inner', 'io', 'it is a folder'],
  ]) {
    const error = await readMetadata(folder.at(name)).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(RenrotError);
    expect(error).toMatchObject({ code, message: expect.stringContaining(`${folder.at(name)}: ${cause}`) });
  }
});

test.each([
  [undefined, {}, 'source: expected a path'],
  [new ArrayBuffer(8), {}, 'source: expected a path'],
  [new URL('data:,a'), {}, 'expected an http, https or file URL'],
  [{ size: -1, read() {} }, {}, 'source.size'],
  [photo(), { tag: ['Model'] }, 'tags'],
  [photo(), { tags: 'Model' }, 'tags: expected a list'],
  [photo(), { tags: ['a b'] }, 'tags: expected a tag'],
  [photo(), { timeout: 0 }, 'timeout: expected'],
  [photo(), { signal: true }, 'signal: expected an AbortSignal'],
])('bad arguments are refused (%#)', async (source, options, message) => {
  await expect(readMetadata(source, options)).rejects.toMatchObject({
    code: 'usage',
    message: expect.stringContaining(message),
  });
});
