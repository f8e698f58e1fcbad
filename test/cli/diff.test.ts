import { expect, test } from 'vitest';
import { turnBytes } from '../../src/lossless/turn.js';
import { Folder } from '../support/folder.js';
import { png } from '../support/media.js';
import { NO_PERL } from '../support/no-perl.js';
import { runBeside, serve, withRanges } from '../support/server.js';
import { THUMBNAIL, tagged } from '../support/shown.js';

const diff = (a, b, args = '', options = { env: NO_PERL }) => new Folder({ a, b }).run(`diff a b ${args}`, options);

/** With one bit changed, this far behind the last of the marker. */
function flipped(bytes, marker, distance) {
  const copy = Buffer.from(bytes);
  copy[copy.lastIndexOf(Buffer.from(marker, 'hex')) + distance] ^= 2;
  return copy;
}

test('copies are identical, whatever their names and times', () => {
  expect(diff(tagged(), tagged())).toEqual({ status: 0, stderr: '', stdout: 'The files are identical.\n' });
});

test('a mistyped tag is pointed out, since it never differs', () => {
  expect(diff(tagged(), tagged({ model: 'EOS R5' }), '--tag Modle', {}).stderr).toMatch(/Did you mean Model\?/);
});

test('changed, added and removed tags are listed', () => {
  const [a, b] = [tagged({ comment: 'old' }), tagged({ model: 'EOS R5' })];
  expect(diff(a, b)).toEqual({
    status: 1,
    stderr: '',
    stdout: expect.stringMatching(
      /^--- a\n\+\+\+ b\n(?=.*- File.Comment = old\n).*- EXIF.Model = EOS R6\n\+ EXIF.Model = EOS R5\n.*2 tags differ. The picture data is the same.\n$/s,
    ),
  });
  expect(JSON.parse(diff(b, a, '--json --ignore Model').stdout)).toEqual({
    a: 'a',
    b: 'b',
    picture: 'same',
    tags: [{ tag: 'File:Comment', a: null, b: 'old' }],
  });
  expect(diff(a, b, '-t ISO').status).toBe(0);
  expect(diff(a, b, '-q')).toEqual({ status: 1, stdout: '', stderr: '' });
});

test('binary tags of one length are told apart', () => {
  const { stdout } = diff(tagged(), tagged({ thumbnail: flipped(THUMBNAIL, 'ffdb', 9) }));
  expect(stdout).toMatch(/^\+ EXIF.ThumbnailImage = .*\n1 tag differs. The picture data is the same/m);
});

test.each([
  ['same', 0, 'coded anew', turnBytes(tagged(), 1, 'compact')],
  ['turned', 1, 'turned', turnBytes(tagged(), 6)],
  ['turned', 1, 'mirrored', turnBytes(tagged(), 2)],
  ['different', 1, 'another', tagged({ seed: 2 })],
  ['different', 1, 'quantised otherwise', flipped(tagged(), 'ffdb', 9)],
  ['unknown', 1, 'cut short', tagged().subarray(0, -20)],
])('the picture data is %s, with exit code %i, if it is %s', (picture, code, _, bytes) => {
  for (const files of [
    [tagged(), bytes],
    [bytes, tagged()],
  ]) {
    const { status, stdout } = diff(...files, '--json -t Model');
    expect([status, JSON.parse(stdout).picture]).toEqual([code, picture]);
  }
  expect(diff(tagged(), bytes, '--no-picture -t Model').status).toBe(0);
});

test('other formats are compared through ExifTool', () => {
  const pictureOf = (a, b) => JSON.parse(diff(a, b, '--json', {}).stdout).picture;
  expect(pictureOf(png(), png({ tEXt: 'Title\0Rome' }))).toBe('same');
  expect(pictureOf(png(), png({ IDAT: 'more' }))).toBe('different');
  expect(diff('one text\n', 'two text\n', '', {})).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('could not be compared'),
  });
});

test('a side may be a folder, a stream or a URL', async () => {
  const folder = new Folder({ 'a.jpg': tagged(), 'copy/a.jpg': tagged({ iso: 100 }) });
  expect(folder.run('diff a.jpg copy').stdout).toContain('+++ copy/a.jpg\n- EXIF.ISO = 400\n+ EXIF.ISO = 100');
  const { url } = await serve(withRanges(tagged({ model: 'EOS R5' })));
  const { stdout } = await runBeside(folder, ['diff', '-', url], (child) => child.stdin.end(tagged()));
  expect(stdout).toContain('1 tag differs. The picture data is the same.');
});

test.each(['a', 'a a a', 'a gone', '. .', 'a empty'])('diff %s is trouble', (args) => {
  const { status, stdout, stderr } = new Folder({ a: tagged(), empty: '' }).run(`diff ${args}`);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringMatching(/two files|^gone: no such|^empty: .*empty/)]);
});
