import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { alignColumns } from '../../src/cli/columns.js';
import { native } from '../../src/names/bytes.js';
import { Folder } from '../support/folder.js';
import { NO_PERL } from '../support/no-perl.js';
import { ascii, photo } from '../support/photo.js';
import { encodePicture, randomPicture } from '../support/picture.js';
import { shell } from '../support/shell.js';

const sized = (width, height, options = {}) =>
  photo({ picture: encodePicture(randomPicture({ width, height, densities: [0, 0.05] })), ...options });
const namesIn = (folder, args) => folder.run(`list -0 ${args}`).stdout.split('\0').slice(0, -1);

const threeSizes = () =>
  new Folder({
    'b10.jpg': sized(16, 96, { date: '2021:01:01 10:00:00', trailer: Buffer.alloc(900) }),
    'B2.jpg': sized(48, 64, { orientation: 6, ifd0: { 271: ascii('NIKON CORPORATION'), 272: ascii('NIKON D40') } }),
    'a.jpg': sized(32, 16, { date: null }),
    'notes.txt': 'no picture',
  }).setTimes();

describe('output', () => {
  test('the table has format, size as shown, date and camera', () => {
    const { stdout, stderr, status } = threeSizes().run('list');
    expect([status, stderr]).toEqual([0, '']);
    expect(stdout.replace(/ +\d+ bytes/g, '  SIZE').split('\n')).toEqual([
      'a.jpg    # JPEG  32x16  SIZE  -                    -',
      'B2.jpg   # JPEG  64x48  SIZE  2024-05-01 10:15:00  NIKON D40',
      'b10.jpg  # JPEG  16x96  SIZE  2021-01-01 10:00:00  -',
      '',
    ]);
  });

  test('wide characters and accents keep the columns straight', async () => {
    const rows = ['写真', 'e\u0301', 'abcde'].map((name) => [name, 'x']);
    expect(await alignColumns(rows, [{}, {}])).toEqual(['写真   x', 'e\u0301      x', 'abcde  x']);
  });

  test('JSON and CSV have the same fields', () => {
    const bytes = photo({ offset: '+02:00', ifd0: { 272: ascii('=1+1') } });
    const folder = new Folder({ 'a,b.jpg': bytes });
    const [time, timeSource] = ['2024-05-01T10:15:00+02:00', 'EXIF:DateTimeOriginal'];
    expect(folder.json('list')).toEqual([
      { path: 'a,b.jpg', format: 'JPEG', width: 48, height: 32, bytes: bytes.length, time, timeSource, model: '=1+1' },
    ]);
    expect(folder.run('list --csv').stdout).toBe(
      `path,format,width,height,bytes,time,timeSource,make,model\r\n"a,b.jpg",JPEG,48,32,${bytes.length},${time},${timeSource},,'=1+1\r\n`,
    );
  });

  test('a template gets what describes the file, and no ExifTool is needed', () => {
    const folder = new Folder({ 'in/a.jpg': photo({ orientation: 6 }) });
    const template = '%c #Directory#/#FileName# #FileType#\\t#ImageSize# #ShownWidth# #FileBytes# %Y #Model|none#';
    expect(folder.run(['list', 'in', '--format', template], { env: NO_PERL })).toEqual({
      status: 0,
      stdout: `1 in/a.jpg JPEG\t48x32 32 ${folder.stat('in/a.jpg').size} 2024 none\n`,
      stderr: '',
    });
  });

  test('a closed pipe ends quietly, and a full disk does not', () => {
    const folder = threeSizes();
    expect(shell(folder, 'renrot list | true')).toMatchObject({ status: 0, stderr: '' });
    if (fs.existsSync('/dev/full'))
      expect(shell(folder, 'renrot list >/dev/full')).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('disk is full'),
      });
  });

  test.each([
    ['--json --csv', 'do not go together'],
    ['--loadable --unloadable', 'do not go together'],
    ['--min-dimension wide', 'a width and a height'],
    ['--format %z', 'is not a code'],
    ['--exec cp {} out', 'in quotes'],
  ])('%s is refused', (args, message) => {
    expect(new Folder().run(`list ${args}`)).toEqual({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining(message),
    });
  });
});

describe('choice and order', () => {
  test.each([
    ['--reverse', 'b10 B2 a'],
    ['--sort time', 'a b10 B2'],
    ['--sort mtime', 'B2 a b10'],
    ['--sort size', 'a B2 b10'],
    ['--sort width', 'b10 a B2'],
    ['--sort height --reverse', 'b10 B2 a'],
    ['--sort pixels', 'a b10 B2'],
    ['--min-dimension 64x0', 'B2'],
    ['--max-dimension 0x48', 'a B2'],
    ['--min-dimension 17x16 --max-dimension 63', 'a'],
  ])('%s gives %s', (args, stems) => {
    expect(namesIn(threeSizes(), args)).toEqual(stems.split(' ').map((stem) => `${stem}.jpg`));
  });

  test('files that do not decode are told from those that do', () => {
    const whole = photo({ picture: encodePicture(randomPicture({ width: 160, height: 160 })) });
    const broken = {
      'data-cut.jpg': whole.subarray(0, -3000),
      'empty.cr2': '',
      'empty.jpg': '',
      'head-cut.jpg': whole.subarray(0, 40),
      'text.jpg': 'hello',
      'text.png': 'hello',
    };
    const folder = new Folder({ ...broken, 'good.jpg': whole, 'notes.txt': 'hello' });
    expect(namesIn(folder, '--unloadable')).toEqual(Object.keys(broken));
    expect(folder.run('list --loadable -0')).toEqual({ status: 0, stdout: 'good.jpg\0', stderr: '' });
    expect(folder.run('list --unloadable gone.jpg')).toMatchObject({ status: 1, stdout: '' });
    expect(folder.run('list')).toMatchObject({ status: 1, stderr: expect.stringContaining('empty.jpg: the file is') });
    const fed = shell(folder, 'renrot list --unloadable | renrot list --unloadable -0 --sub-fileset -');
    expect(fed.stdout).toBe(`${Object.keys(broken).join('\0')}\0`);
  });

  test.each(['2024:05:01 10:15:00', null])('copies are found even if turned or tagged, with the date %s', (date) => {
    const original = photo({ orientation: 6, date });
    const copies = ['a (1)', 'tagged', 'turned', 'turned-again'].map((stem) => [`${stem}.jpg`, original]);
    const folder = new Folder({
      'a.jpg': original,
      ...Object.fromEntries(copies),
      'burst.jpg': photo({ orientation: 6, date, seed: 2 }),
    });
    folder.run('--no-rename --no-rotate -t Artist:Me tagged.jpg');
    folder.run('--no-backup -n upright turned.jpg');
    folder.run('--no-backup --no-rename -r 180 turned-again.jpg');
    const found = folder.json('list --duplicates').map(({ path, duplicateOf }) => `${path}=${duplicateOf}`);
    const turnedByAngle = date ? ['turned-again.jpg=a.jpg'] : [];
    expect(found).toEqual(['a (1).jpg=a.jpg', 'tagged.jpg=a.jpg', ...turnedByAngle, 'upright.jpg=a.jpg']);
  });
});

const ODD_NAMES = [
  '-rf',
  'a b',
  ' lead',
  'two\nlines',
  'cr\r',
  '#1',
  'a #1',
  "it's",
  '"q"',
  "$'x'",
  'b\\n',
  '$&;*',
  '写真',
];
const oddNames = [...ODD_NAMES, ...(process.platform === 'linux' ? ['caf\udce9', 'caf\udce9\n'] : [])];

function oddFolder(below = '') {
  const folder = new Folder({ [`${below}a`]: 'a bystander' });
  for (const name of oddNames) fs.writeFileSync(native(folder.at(`${below}${name}.jpg`)), photo());
  return folder;
}

describe('feeding --sub-fileset', () => {
  const sourcesOf = ({ stdout }) => stdout.split('\n').flatMap((line) => (line ? JSON.parse(line).source : []));
  const all = oddNames.map((name) => `${name}.jpg`).sort();
  const main = 'renrot --sub-fileset - --dry-run --json';

  test.each(['', '-0', "--format '#SourceFile#'", "--format '#Directory#/#FileName#'", "-0 --format '#FilePath#'"])(
    'list %s names every file',
    (args) => {
      const result = shell(oddFolder(), `renrot list ${args} | ${main}`);
      expect([result.status, sourcesOf(result).sort()]).toEqual([0, all]);
    },
  );

  test('--duplicates names all but one', () => {
    const sources = sourcesOf(shell(oddFolder(), `renrot list --duplicates | ${main}`));
    expect(sources.sort()).toEqual(all.filter((name) => name !== ' lead.jpg'));
  });

  test('with -d, the reader may work in either folder', () => {
    const folder = oddFolder('in/');
    expect(sourcesOf(shell(folder, `renrot list -d in | ${main} -d in`)).sort()).toEqual(all);
    expect(sourcesOf(shell(folder, `renrot list -d in | ${main}`)).sort()).toEqual(all.map((name) => `in/${name}`));
  });

  test('a first name of one letter is not taken for UTF-16', () => {
    const folder = new Folder({ a: photo(), 'b.jpg': photo() });
    expect(sourcesOf(shell(folder, `renrot list -0 | ${main}`))).toEqual(['a', 'b.jpg']);
  });

  test('an empty list chooses nothing', () => {
    const folder = threeSizes();
    const before = folder.state();
    expect(shell(folder, 'renrot list --min-dimension 999 | renrot -e jpg --sub-fileset -').status).toBe(0);
    expect(folder.state()).toEqual(before);
  });
});

describe('--exec', () => {
  test.each([[['cp {} "the copies"']], [['cp', '{}', 'the copies', ';']]])('%j gets each name whole', (words) => {
    const folder = oddFolder();
    fs.mkdirSync(folder.at('the copies'));
    expect(folder.run(['list', '--exec', ...words])).toEqual({ status: 0, stdout: '', stderr: '' });
    for (const name of oddNames) expect(fs.readFileSync(native(folder.at(`the copies/${name}.jpg`)))).toEqual(photo());
  });

  test('without {} the file comes last, and a dry run only shows that', () => {
    const folder = new Folder({ 'a b.jpg': photo() });
    expect(folder.run('list --exec rm --dry-run').stdout).toBe("rm './a b.jpg'\n");
    expect(folder.names()).toEqual(['a b.jpg']);
  });

  test('a failing program gives 1, after it has seen every file', () => {
    const { status, stdout, stderr } = threeSizes().run([
      'list',
      '--exec',
      `sh -c 'echo "$1"; [ "$1" != ./a.jpg ]' sh`,
    ]);
    expect([status, stdout, stderr]).toEqual([1, './a.jpg\n./B2.jpg\n./b10.jpg\n', 'a.jpg: sh ended with status 1\n']);
  });

  test.each([
    ['no-such-program', /^renrot: --exec: cannot run no-such-program: there is no such program[^\n]*\n$/],
    ['cat {} > out', /no shell/],
    ['sh -c "cat {}"', /as code/],
    ["echo 'a", /quote/],
    ['{}', /a program/],
  ])('%s is one clear error', (command, message) => {
    const { status, stderr } = threeSizes().run(['list', '--exec', command]);
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});
