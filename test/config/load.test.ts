import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parseLine } from '../../src/config/file.js';
import { Configuration } from '../../src/config/load.js';
import { defaultSettings, OPTION_LIST } from '../../src/config/options.js';
import { Folder, PROJECT } from '../support/folder.js';
import { photo } from '../support/photo.js';
import { SAVED_FORMS, uncommented } from '../support/text.js';

function load(files) {
  const folder = new Folder(files);
  return Configuration.load([{ name: 'config-file', text: folder.at('main.conf') }]);
}

test.each([
  ["name template = '%Y # %m;%d'", '%Y # %m;%d'],
  ['Name   TEMPLATE="%Y" # the year', '%Y'],
  ['name-template = %Y_#Model#_%#  # with the camera', '%Y_#Model#_%#'],
  ['name template = #Model|no name# ; a comment', '#Model|no name#'],
  ["user comment = 'it's \\n 100%'", "it's \\n 100%"],
  ['user comment = true', 'true'],
  ['user comment = "1.50"', '1.50'],
  ["Tag = Artist [EXIF]: 'A; B #1'\t# who", "Artist [EXIF]: 'A; B #1'"],
  ['contact sheet background = #FFEEDD', '#FFEEDD'],
  ['aggregation delta = 900# seconds', '900'],
])('the line %j has the value %j', (line, text) => {
  expect(parseLine(line).text).toBe(text);
});

test.each([
  ['1 Yes True On Enable yes', true],
  ['0 No False Off Disable NO', false],
])('each of %s is %s', (words, value) => {
  for (const word of words.split(' ')) expect(load({ 'main.conf': `mtime = ${word}` }).settings.mtime).toBe(value);
});

test.each(Object.entries(SAVED_FORMS))('a file saved as %s gives the same settings', (_, save) => {
  const { settings } = load({ 'main.conf': save("user comment = 'Zoë’s café' # note\nmtime = No\n") });
  expect([settings['user-comment'].value, settings.mtime]).toEqual(['Zoë’s café', false]);
});

test.each([
  ['\nname templat = x', /main\.conf:2: "name templat" is not a key\. Did you mean name template\?/],
  ['mtime = perhaps', /main\.conf:1: expected Yes or No, got "perhaps"/],
  ['\n\nmtime', /main\.conf:3: expected "key = value"/],
  ["user comment = 'open", /main\.conf:1: the quote in 'open is never closed/],
  ['name template = %Y%q', /main\.conf:1: column 3: %q is not a code/],
  ["color = warning: 'mauve'", /main\.conf:1: expected a colour/],
  ['include = other.conf', /other\.conf:1: the includes form a cycle/],
])('%j is an error with file and line', (text, message) => {
  expect(() => load({ 'main.conf': text, 'other.conf': 'include = ./main.conf' })).toThrow(message);
});

test('an include counts at its place, and may come twice; a missing one is a warning', () => {
  const { settings, warnings } = load({
    'main.conf': 'counter start = 1\ninclude = sub/a.conf\ncounter step = 5\ninclude = gone.conf\ninclude = sub/b.conf',
    'sub/a.conf': 'counter start = 2\ncounter step = 2\ninclude = b.conf',
    'sub/b.conf': 'Tag = Artist: x',
  });
  expect([settings['counter-start'], settings['counter-step'], settings.tag.length]).toEqual([2, 5, 2]);
  expect(warnings).toEqual([expect.stringMatching(/main\.conf:4: cannot read gone\.conf/)]);
});

describe('renrot.conf.example', () => {
  const example = fs.readFileSync(join(PROJECT, 'renrot.conf.example'), 'utf8');

  test('changes nothing as it stands', () => {
    expect(load({ 'main.conf': example }).settings).toEqual({ ...defaultSettings(), 'config-file': expect.anything() });
  });

  test('has every key, and loads with each uncommented', () => {
    const text = uncommented(example);
    const keys = text.split('\n').flatMap((line) => parseLine(line)?.name ?? []);
    expect(keys.sort()).toEqual(OPTION_LIST.map(([name]) => name).sort());
    expect(load({ 'main.conf': text }).settings['aggr-delta']).toBe(600);
  });
});

describe('the command', () => {
  const IN_ORDER = ['.renrotrc', '.renrot/.renrotrc', '.renrot/renrot.conf', '.config/renrot/renrot.conf'];

  function withHome(files) {
    const folder = new Folder({ 'a.jpg': photo(), ...files });
    folder.home = folder.path;
    return folder;
  }
  const nameFrom = (folder, args = '', env = {}) => folder.json(`--dry-run a.jpg ${args}`, { env })[0].target;

  test.each([1, 2, 3, 4])('lets the last of the first %i usual files win', (count) => {
    const folder = withHome(
      Object.fromEntries(IN_ORDER.slice(0, count).map((name, at) => [name, `name template = n${at + 1}`])),
    );
    expect(nameFrom(folder)).toBe(`n${count}.jpg`);
  });

  test('follows XDG_CONFIG_HOME and ~, lets -c replace the list, and an option win over all', () => {
    const folder = withHome({
      '.renrotrc': 'lowercase extension = Yes\nname template = rc',
      'xdg/renrot/renrot.conf': 'include = ~/more',
      more: 'name template = more',
      own: 'mtime = No',
    });
    expect(nameFrom(folder, '', { XDG_CONFIG_HOME: folder.at('xdg') })).toBe('more.jpg');
    expect(nameFrom(folder, '-c own')).toBe('20240501101500.jpg');
    expect(nameFrom(folder, '-n option -c more')).toBe('option.jpg');
  });

  test('--print-config says where each value is from, and its output loads to the same values', () => {
    const folder = withHome({
      '.renrotrc': "\nname template = '#Model# %Y'\nTag = Artist: 'A # B'\ncolor = error: 'bold red'",
    });
    const { stdout } = folder.run('--print-config --no-mtime --aggr-opts mode=delta');
    expect(stdout).toMatch(/^name template = '#Model# %Y' +# .*\.renrotrc:2$/m);
    expect(stdout).toMatch(/^mtime = No +# command line$/m);
    expect(stdout).toMatch(/^trim = Yes +# default$/m);
    folder.write('printed', stdout);
    const values = (text) =>
      text
        .replace(/ {2,}# .*/g, '')
        .split('\n')
        .filter((line) => !line.startsWith('#'));
    expect(values(folder.run('--print-config -c printed').stdout)).toEqual(values(stdout));
  });

  test("every preset does what --list-presets shows, and a user's own is found", () => {
    const folder = withHome({ '.config/renrot/presets/mine.conf': '# Mine\nname template = mine_%Y' });
    const listed = folder.run('--list-presets').stdout;
    expect(listed).toMatch(/^mine +Mine\n.* -> mine_2024\.JPG$/m);
    expect(listed).toMatch(/^days .*\n.* -> 2024\/2024-05-01\/20240501_101542\.JPG$/m);
    expect(nameFrom(folder, '--preset days')).toBe('2024/2024-05-01/20240501_101500.jpg');
    expect(nameFrom(folder, '-n x --preset mine')).toBe('x.jpg');
    expect(folder.run('--preset dais a.jpg')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('Did you mean days?'),
    });
  });
});
