import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { parseExpression } from '../../src/cli/grep.js';
import { assignment } from '../../src/names/shell.js';
import { Folder } from '../support/folder.js';
import { NO_PERL } from '../support/no-perl.js';
import { usesReference } from '../support/reference.js';
import { HOSTILE, tagged } from '../support/shown.js';

const two = () => new Folder({ 'a.jpg': tagged(), 'b.jpg': tagged({ model: 'D40' }) });

test.each([
  ['Model a.jpg', 'EXIF.Model = EOS R6\nXMP.Model = Other\n'],
  ['-i model --not xmp --not eos', 'b.jpg:EXIF.Model = D40\n'],
  ['XResolution a.jpg', 'EXIF.XResolution = 300\nIFD1.XResolution = 72\n'],
  ['--numeric Orientation a.jpg', 'EXIF.Orientation = 6\n'],
  ['-t 0x0110 b.jpg', '<0x0110=272> EXIF.Model = D40\n'],
  ['-il d40', 'b.jpg\n'],
  ['--files-without-match D40', 'a.jpg\n'],
  ['-q D40 gone.jpg . -e jpg', ''],
  ['--var Model a.jpg', "EXIF_Model='EOS R6'\nXMP_Model='Other'\n"],
  ['--export D40', "export SourceFile='b.jpg'\nexport EXIF_Model='D40'\n"],
])('grep %s', (args, stdout) => {
  expect(two().run(`grep ${args}`, { env: NO_PERL })).toMatchObject({ status: 0, stdout });
});

test.each([
  ['Nikon', 1, /^$/],
  ['-q Nikon', 1, /^$/],
  ['Canon a.jpg gone.jpg', 2, /^gone.jpg: no such file/],
  ['(', 2, /no regular expression: unterminated group/],
  ['-v Canon', 2, /--not PATTERN/],
  ['-iv Canon', 2, /--not PATTERN/],
  ['-L Canon', 2, /--files-without-match/],
  ['-l --var Canon', 2, /do not go together/],
  ['', 2, /needs a pattern/],
])('grep %s exits with %i', (args, status, message) => {
  expect(two().run(`grep ${args}`)).toMatchObject({ status, stderr: expect.stringMatching(message) });
});

test.each([
  ['^[[:upper:]][[:alpha:]]+ [[:digit:]]{2}$', 'Éa 12', 'éa 12'],
  ['\\<ISO\\>', 'a ISO b', 'AutoISO'],
  ['a\\-b\\"[\\-x]', 'a-b"-', 'a-b"y'],
  ['^[]a]{x}]$', ']{x}]', 'b{x}]'],
  ['\\d\\.\\p{L}', '1.写', '1x写'],
  ['e\u0301', '\u00e9', 'e'],
])('the pattern %s', (pattern, match, other) => {
  expect([match, other].map((text) => parseExpression(pattern, false, false).test(text))).toEqual([true, false]);
});

test('a fixed pattern has no special signs', () => {
  expect(['F(1.4', 'f(1x4'].map((text) => parseExpression('f(1.4', true, true).test(text))).toEqual([true, false]);
});

describe.each(['sh', 'bash', ...(usesReference ? ['zsh', 'zsh -o rcquotes'] : [])])('sourced in %s', (command) => {
  const [program, ...flags] = command.split(' ');
  const source = (folder, script) =>
    spawnSync(program, [...flags, '-c', `. ./vars; ${script}`], { ...folder.options(), encoding: 'utf8' });

  test('every value is set as it is, from one line of plain text', () => {
    const values = [...HOSTILE, '', "'", "''a", 'end\n\n', '-n\t\\0101'];
    const lines = values.map((value, at) => assignment(`V${at}`, value, at % 2 === 0));
    expect(lines.join('')).not.toMatch(/\p{Cc}/u);
    const folder = new Folder({ vars: lines.join('\n') });
    const { stdout, stderr } = source(folder, `printf '%s\\0' ${values.map((_, at) => `"$V${at}"`).join(' ')}`);
    expect([stdout.split('\0').slice(0, -1), stderr, folder.names()]).toEqual([values, '', ['vars']]);
  });

  test("a file's name and tags reach another program", () => {
    const name = "$(touch pwned)'\n.jpg";
    const folder = new Folder({ [name]: tagged({ comment: HOSTILE[2] }) });
    folder.write('vars', folder.run('grep --export .').stdout);
    const { stdout, stderr } = source(folder, 'printenv SourceFile File_Comment IPTC_Keywords');
    expect([stdout, stderr, folder.names()]).toEqual([`${name}\n${HOSTILE[2]}\nsea, 2024\n`, '', [name, 'vars']]);
  });
});
