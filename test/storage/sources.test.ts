import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { describe, expect, onTestFinished, test } from 'vitest';
import { FetchedBytes, sizeOf } from '../../src/containers/async-source.js';
import { urlInput } from '../../src/pipeline/viewing/inputs.js';
import { StreamSource } from '../../src/storage/stream-source.js';
import { serve, withRanges } from '../support/server.js';

const BYTES = randomBytes(300_000);

async function open(url, timeoutMs = 20_000) {
  const source = await urlInput(url, { timeoutMs }).open();
  onTestFinished(() => source.close());
  return source;
}

async function expectWhole(source) {
  for (const at of [250_000, 0, 65_530, 299_990, 400_000])
    expect((await source.read(at, 30_000)).equals(BYTES.subarray(at, at + 30_000))).toBe(true);
  expect(await sizeOf(source)).toBe(BYTES.length);
}

describe('a URL', () => {
  test.each(
    Object.entries({
      'serves ranges': withRanges(BYTES),
      'sends less than was asked for': withRanges(BYTES, { most: 7000 }),
      'ignores ranges': (_, response) => response.writeHead(200, { 'content-length': BYTES.length }).end(BYTES),
      'tells no length': (_, response) => response.writeHead(200).end(BYTES),
      'serves ranges of an unknown whole': ({ headers }, response) =>
        headers.range
          ? response.writeHead(206, { 'content-range': 'bytes 0-9/*' }).end(BYTES.subarray(0, 10))
          : response.end(BYTES),
    }),
  )('is read from a server that %s', async (_, answer) => {
    await expectWhole(await open((await serve(answer)).url));
  });

  test('is empty if the server has no first byte', async () => {
    expect(await sizeOf(await open((await serve(withRanges(Buffer.alloc(0)))).url))).toBe(0);
  });

  test('follows redirects, and gives a password only to the server that it is for', async () => {
    const other = await serve(withRanges(BYTES));
    const first = await serve(({ url }, response) =>
      response.writeHead(302, { location: url === '/a' ? '/b' : other.url }).end(),
    );
    await expectWhole(await open(`${first.url.replace('//', '//me:secret@')}/a`));
    expect(first.requests.map(({ authorization }) => authorization)).toEqual(
      Array(2).fill(`Basic ${btoa('me:secret')}`),
    );
    expect(new Set(other.requests.map(({ authorization }) => authorization))).toEqual(new Set([undefined]));
  });

  test('is named without its password and keys', () => {
    const nameOf = (url) => urlInput(url, {}).name;
    expect(nameOf('http://me:secret@127.0.0.1/a.jpg?size=2&token=abc')).toBe('http://127.0.0.1/a.jpg?size=2&token=...');
    expect(nameOf('http://me:se/cret@127.0.0.1/a.jpg')).toBe('http://127.0.0.1/a.jpg');
  });

  const head = (status, headers) => (_, response) => response.writeHead(status, headers).end('no');
  const begun = (then) => (_, response) => {
    response.writeHead(200, { 'content-length': BYTES.length }).write('a', () => then(response));
  };
  const trickle = (response) => {
    const timer = setInterval(() => response.write('a'), 20);
    response.on('close', () => clearInterval(timer));
  };
  test.each([
    ['404 Not Found. Check the URL', head(404)],
    ['403 Forbidden. Check your access', head(403)],
    ['503 Service Unavailable. Try later', head(503)],
    ['redirects more than 10 times', head(301, { location: '/again' })],
    ['no http(s) URL', head(302, { location: 'file:///photo.jpg' })],
    ['another part of the file', head(206, { 'content-range': 'bytes 5-6/100' })],
    ['only in compressed form', head(200, { 'content-encoding': 'gzip' })],
    ['broke off', head(206, { 'content-range': 'bytes 0-99/100' })],
    ['broke off', begun((response) => response.destroy())],
    ['did not answer within 0.3 s', () => {}],
    ['did not answer within 0.3 s', begun(() => {})],
    ['did not answer within 0.3 s', begun(trickle)],
  ])('fails with "%s" (%#)', async (message, answer) => {
    const { url } = await serve(answer);
    await expect(open(url, message.includes('0.3') ? 300 : undefined)).rejects.toThrow(message);
  });

  test('fails if nobody listens', async () => {
    const { url, server } = await serve(() => {});
    await once(server.close(), 'close');
    await expect(open(url)).rejects.toThrow('refused the connection');
  });

  test('fails if the file changes between two requests', async () => {
    let version = 0;
    const { url } = await serve((...call) => withRanges(BYTES, { headers: { etag: `"${version++}"` } })(...call));
    await expect((await open(url)).read(200_000, 10)).rejects.toMatchObject({ code: 'changed' });
  });
});

describe('a stream', () => {
  function streamOf(bytes, step) {
    const source = new StreamSource(async () => {
      source.given += step;
      return source.given - step < bytes.length ? bytes.subarray(source.given - step, source.given) : undefined;
    });
    source.given = 0;
    onTestFinished(() => source.close());
    return source;
  }

  test('is taken in only as far as it is read, and can be read in any order', async () => {
    const source = streamOf(BYTES, 999);
    await source.read(1000, 10);
    expect([source.given, source.size]).toEqual([1998, undefined]);
    await expectWhole(source);
  });

  test('keeps its start when it outgrows memory', async () => {
    const bytes = Buffer.alloc(34 << 20, BYTES);
    const source = streamOf(bytes, 1 << 20);
    for (const at of [(33 << 20) + 5, 7, (32 << 20) - 50])
      expect(await source.read(at, 100)).toEqual(bytes.subarray(at, at + 100));
  });

  test('shows its end to a parser that starts there', async () => {
    const tail = await new FetchedBytes(streamOf(BYTES, 5000)).parse((source) => source.read(source.size - 4, 4));
    expect(tail).toEqual(BYTES.subarray(-4));
  });
});
