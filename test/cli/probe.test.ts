import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { LIMITS } from '../../src/limits.js';
import { BIN, Folder } from '../support/folder.js';
import { box, MOVIE_START } from '../support/media.js';
import { ascii, exifBlock, photo } from '../support/photo.js';
import { runBeside, serve, withRanges } from '../support/server.js';
import { joined, SMALL, SOUND } from '../support/structures.js';

const CUT = SOUND.TIFF.subarray(0, -2);
const objectsOf = ({ stdout }) =>
  stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
const pathsOf = (folder, args) => objectsOf(folder.run(`probe --json ${args}`)).map(({ path }) => path);

test('the tree has offsets, lengths and findings, and damage makes the exit code 1', () => {
  const folder = new Folder({ 'a.tif': CUT });
  const before = folder.state();
  expect(folder.run('probe a.tif')).toEqual({
    status: 1,
    stderr: '',
    stdout: `a.tif: TIFF, 62 bytes
Offset  Length  Part
     0       8  header  big-endian
     8      30  IFD0  2 entries
    38       8    StripOffsets  0x0111 LONG[2]  54 58
    46       8    StripByteCounts  0x0117 LONG[2]  4 6
    54       4    strip  1 of 2
    58       6    strip  2 of 2
                    ! damage: runs 2 bytes past the end of the file
`,
  });
  expect(folder.state()).toEqual(before);
});

test('a stream and a URL are probed like the file, and leave no copy', async () => {
  const folder = new Folder({ 'a.tif': CUT });
  const [expected] = objectsOf(folder.run('probe --json a.tif'));
  const piped = folder.run('probe --json -', { input: CUT });
  expect([piped.status, objectsOf(piped)]).toEqual([1, [{ ...expected, path: '-' }]]);
  expect(folder.run('probe -', { input: '' })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/it is empty/),
  });
  const path = `${(await serve(withRanges(CUT))).url}/a.tif`;
  expect(objectsOf(await runBeside(folder, ['probe', '--json', path]))).toEqual([{ ...expected, path }]);
  expect(fs.readdirSync(folder.home)).toEqual([]);
});

test('--list has the same fields on every line', () => {
  const rows = new Folder({ 'a.tif': CUT })
    .run('probe --list')
    .stdout.split('\n')
    .map((line) => line.split('\t'));
  expect(rows[0]).toEqual(['a.tif', '0', '62', '/', '', '', 'TIFF', '']);
  expect(rows[3]).toEqual(['a.tif', '38', '8', '/IFD0/StripOffsets', '0x0111', 'LONG[2]', '54 58', '']);
  expect(rows[6]).toEqual([
    'a.tif',
    '58',
    '6',
    '/IFD0/strip',
    '',
    '',
    '2 of 2',
    'damage: runs 2 bytes past the end of the file',
  ]);
});

test('--json has an object a file', () => {
  const [cut, sound] = objectsOf(new Folder({ 'a.tif': CUT, 'b.jpg': SMALL }).run('probe --json'));
  expect(sound).toMatchObject({ path: 'b.jpg', format: 'JPEG', bytes: SMALL.length, damaged: false, findings: [] });
  expect(cut.damaged).toBe(true);
  expect(cut.parts[1].parts[0]).toEqual({
    name: 'StripOffsets',
    offset: 38,
    length: 8,
    value: '54 58',
    entry: { tag: 273, type: 'LONG', count: 2, offset: 10 },
  });
  expect(cut.parts[1].parts[3].findings).toEqual([
    { level: 'damage', code: 'cut-short', message: 'runs 2 bytes past the end of the file' },
  ]);
});

test('--hex adds bytes to each form', () => {
  const folder = new Folder({ 'a.tif': SOUND.TIFF });
  expect(folder.run('probe --hex').stdout).toMatch(/strip {2}2 of 2\n +0000003a: 7473 6563 6f6e +tsecon\n$/);
  expect(folder.run('probe --hex --list').stdout).toMatch(/\t747365636f6e\n$/);
  expect(objectsOf(folder.run('probe --hex --json'))[0].parts[0].hex).toBe('4d4d002a00000008');
});

test('--depth hides parts, and no finding', () => {
  const { stdout, status } = new Folder({ 'a.tif': CUT }).run('probe --depth 1');
  expect([status, stdout]).toEqual([
    1,
    expect.stringMatching(/IFD0 {2}2 entries\n +! damage: strip at 58: runs 2 bytes/),
  ]);
});

test('-q prints only damage', () => {
  const folder = new Folder({ 'a.tif': CUT, 'b.jpg': joined(SMALL, 'trailer'), 'c.jpg': '' });
  expect(folder.run('probe -q b.jpg')).toEqual({ status: 0, stdout: '', stderr: '' });
  expect(folder.run('probe -q').stdout).toBe(
    'a.tif: IFD0/strip at 58: runs 2 bytes past the end of the file\nc.jpg: the file is empty\n',
  );
  expect(pathsOf(folder, '-q')).toEqual(['a.tif', 'c.jpg']);
});

test('a folder gives its photos and videos, and any file can be named', () => {
  const folder = new Folder({ 'a.jpg': SMALL, nameless: SOUND.MP4, 'notes.txt': 'words', link: { linksTo: 'a.jpg' } });
  expect(pathsOf(folder, '.')).toEqual(['a.jpg', 'link', 'nameless']);
  expect(pathsOf(folder, '-e txt')).toEqual(['notes.txt']);
  expect(pathsOf(folder, 'link')).toEqual(['link']);
  const { status, stdout } = folder.run('probe notes.txt');
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/unknown format, 5 bytes[^!]*! note: .* checked nothing/),
  ]);
});

test('--where chooses', () => {
  const folder = new Folder({ 'a.jpg': photo(), 'b.jpg': photo({ ifd0: { 271: ascii('Canon') } }) });
  expect(pathsOf(folder, '--where Make')).toEqual(['b.jpg']);
});

test('a file that cannot be examined is named, and the others are done', () => {
  const deep = Array.from({ length: LIMITS.probedDepth + 1 }).reduce((inner) => box('moov', inner), '');
  const folder = new Folder({ 'a.jpg': SMALL, 'deep.mp4': joined(MOVIE_START, deep) });
  spawnSync('mkfifo', [folder.at('pipe')]);
  folder.write('link', { linksTo: 'pipe' });
  expect(folder.run('probe link')).toMatchObject({ status: 1, stderr: 'link: not probed: it is not a regular file\n' });
  const { status, stdout, stderr } = folder.run('probe gone.jpg pipe deep.mp4 a.jpg');
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^a\.jpg: JPEG/)]);
  expect(stderr).toMatch(/^deep\.mp4: not examined to its end.*\ngone\.jpg: no such file.*\npipe: not probed.*\n$/);
});

test.each(['', '--list', '--json', '--hex', '-q'])('names and text from a file stay text in "%s"', (form) => {
  const text = 'a\x1b[2J\u009b\u202e\t\nb';
  const folder = new Folder({
    [`${text}.tif`]: exifBlock({ ifd0: { 271: ascii(text), 272: ascii('cut short') } }).subarray(0, -2),
  });
  const { stdout } = folder.run(`probe ${form}`);
  expect(stdout).toContain('[2J');
  expect(stdout).not.toMatch(/[^ -~\t\n]|\t\nb/);
});

test('a reader that goes away is no fault', () => {
  const folder = new Folder({ 'a.mp4': joined(SOUND.MP4, Buffer.alloc(80_000, box('free'))) });
  fs.copyFileSync(folder.at('a.mp4'), folder.at('b.mp4'));
  const line = ['-o', 'pipefail', '-c', '"$0" "$1" probe | head -1', process.execPath, BIN];
  expect(spawnSync('bash', line, { ...folder.options(), encoding: 'utf8' })).toMatchObject({ status: 0, stderr: '' });
});

test.each(['--list --json', '--depth 0'])('%s is refused', (args) => {
  expect(new Folder().run(`probe ${args}`)).toMatchObject({ status: 2, stdout: '' });
});
