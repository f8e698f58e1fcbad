import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Folder, metadataOf } from '../support/folder.js';
import { harbour, SCAN } from '../support/library.js';
import { raw } from '../support/media.js';
import { photo, xmpPacket } from '../support/photo.js';

const FILES = { 'a.jpg': harbour({ orientation: 1 }), 'b.jpg': photo({ date: '2024:05:02 09:00:00', seed: 2 }) };
const SCANS = `{ name: 'SCAN', mimeType: 'image/x-scan', matches: (head) => head[0] === 83,
  read: async (source) => ({ DateTimeOriginal: Buffer.from(await source.read(6, 19)).toString(), Dpi: 4000 }) }`;

function inHome(folder, name, text) {
  const path = join(folder.home, name);
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, text);
  return path;
}

/** The option that loads it. */
const plugin = (folder, body, name = 'mine.mjs') => `--plugin ${inHome(folder, name, `export default ${body};`)}`;

describe('a code', () => {
  test('is made safe as a tag is, may be awaited, and has a fallback', () => {
    const folder = new Folder(FILES);
    const option = plugin(folder, `{ tags: ['Model'], codes: { up: async ({ tags }) => tags.Model && '../../x' } }`);
    expect(folder.settle(`${option} -e jpg -n %{up|none}`)).toEqual(['_._.._x.jpg', 'none.jpg']);
  });

  test('works in folders, in lists and in an import', () => {
    const folder = new Folder({ 'card/a.jpg': harbour({ orientation: 1 }) });
    const option = plugin(folder, '{ codes: { day: ({ time }) => Number(time.slice(8, 10)) } }');
    for (const command of ['list', 'show'])
      expect(folder.run(`${command} ${option} --format %{day}. card`).stdout).toBe('1.\n');
    expect(folder.run(`import ${option} card --to library -n d%{day}`).status).toBe(0);
    folder.run(`${option} card --nochg --aggr-mode template -a %{day}`);
    expect(folder.names()).toEqual([
      expect.stringMatching(/Images\/1\/a.jpg$/),
      expect.stringMatching(/^library.*d1.jpg$/),
    ]);
  });

  test('gives a value to set', () => {
    const folder = new Folder(FILES);
    const option = plugin(folder, `{ codes: { word: () => 'two words' } }`);
    expect(folder.run(`set ${option} --tag XMP:Label=%{word} b.jpg`).status).toBe(0);
    expect(metadataOf(folder.read('b.jpg')).xmp[0].text('xmp:Label')).toBe('two words');
  });

  test('may come from a CommonJS module', () => {
    const folder = new Folder(FILES);
    const path = inHome(folder, 'old #1.cjs', `module.exports = { codes: { word: () => 'w' } };`);
    expect(folder.settle(['--plugin', path, '--plugin', path, '.', '-n', '%{word}%d'])).toEqual(['w01.jpg', 'w02.jpg']);
  });
});

describe('a stage', () => {
  const STAGE = `{ stage: () => ({ name: 'same', folder: 'picks', tags: { 'XMP:Label': 'Green' }, note: 'picked' }) }`;

  test('moves whole groups without a collision, settles, and is undone without the plugin', () => {
    const folder = new Folder({ ...FILES, 'a.dng': raw(), 'a.xmp': xmpPacket() }).setTimes();
    const before = folder.tree();
    const command = `${plugin(folder, STAGE)} --all --recursive`;
    expect(folder.run(`${command} --dry-run`).stdout).toMatch(/picks\/same\.jpg.*picked/s);
    expect(folder.tree()).toEqual(before);
    const names = ['same.2.jpg', 'same.dng', 'same.jpg', 'same.xmp'];
    expect(folder.settle(command)).toEqual(names.map((name) => `picks/${name}`));
    expect(metadataOf(folder.read('picks/same.jpg')).xmp[0].text('xmp:Label')).toBe('Green');
    fs.rmSync(join(folder.home, 'mine.mjs'));
    expect(folder.run('undo').status).toBe(0);
    expect(folder.tree()).toEqual(before);
  });

  test('cannot lead out of the folder, or hide a file', () => {
    const folder = new Folder({ 'inner/a.jpg': harbour({ orientation: 1 }) });
    folder.run(`${plugin(folder, `{ stage: () => ({ name: '../.a', folder: '/../x/..' }) }`)} inner`);
    expect(folder.names()).toEqual(['inner/__/x/__/_._.a.jpg']);
  });

  test('yields to --no-rename and --no-tags', () => {
    const folder = new Folder({ 'b.jpg': FILES['b.jpg'] });
    folder.run(`${plugin(folder, STAGE)} . --no-rename --no-tags`);
    expect(folder.read('picks/b.jpg')).toEqual(FILES['b.jpg']);
  });
});

describe('a format reader', () => {
  test('gives dates and tags to templates and to --where, and the bytes stay', () => {
    const folder = new Folder({ ...FILES, 'slide.scan': SCAN });
    const option = plugin(folder, `{ formats: [${SCANS}] }`);
    const names = folder.settle(`${option} --all --where Dpi>3000 -n %Y_#SCAN:Dpi#_#FileType#`);
    expect(names).toEqual(['1987_4000_SCAN.scan', 'a.jpg', 'b.jpg']);
    expect(folder.read(names[0]).toString()).toBe(SCAN);
  });

  test('serves show, for a file and for standard input', () => {
    const folder = new Folder({ 'slide.scan': SCAN });
    const command = `show ${plugin(folder, `{ formats: [${SCANS}] }`)} --json --where Dpi=4000 -t MIMEType -t SCAN:Dpi`;
    const shown = JSON.parse(folder.run(`${command} slide.scan -`, { input: SCAN }).stdout);
    expect(shown).toEqual(
      ['slide.scan', '-'].map((SourceFile) => ({ SourceFile, MIMEType: 'image/x-scan', Dpi: 4000 })),
    );
  });

  test('is not asked about a JPEG file, and renames no document', () => {
    const folder = new Folder({ 'a.jpg': harbour({ orientation: 1 }), 'notes.txt': 'words' });
    const greedy = `{ formats: [{ name: 'ANY', mimeType: 'text/plain', matches: () => true, read: () => ({}) }] }`;
    expect(folder.settle(`${plugin(folder, greedy)} --all`)).toEqual(['20240501101500.jpg', 'notes.txt']);
  });
});

describe('a faulty plugin is named, and no file is touched', () => {
  const late = (what) => `({ path }) => { if (path.endsWith('b.jpg')) ${what} }`;

  test.each([
    ['{ codes: ', /cannot be loaded: .*(token|input)/],
    ['undefined', /no default export/],
    [`(await import('./gone.mjs'))`, /cannot be loaded: .*gone\.mjs/],
    ['await new Promise(() => {})', /cannot be loaded: .*never settles/],
    ['() => {}', /expected an object, got a function/],
    ['{ stages() {} }', /"stages" is not a key.*stage/],
    ['{ codes: { Y: () => 1 } }', /%Y is a built-in code/],
    [`{ codes: { word: ${late(`throw new Error('boom')`)} } }`, /%\{word\} failed on .*b\.jpg: boom/],
    ['{ codes: { word: () => ({}) } }', /expected text, a number or undefined, got an object/],
    ['{ codes: { word: () => new Promise(() => {}) } }', /%\{word\} failed on .*never settles/],
    [`{ stage: ${late('throw null')} }`, /its stage failed on .*b\.jpg: null/],
    [`{ stage: async () => { throw new Error('late') } }`, /expected an object, got a promise/],
    [`{ stage: () => ({ tags: { ISO: 'high' } }) }`, /ISO: expected/],
    [`{ stage: () => ({ tags: { Nonsense: 1 } }) }`, /Nonsense: it is not one of the tags/],
    [`{ formats: [{ ...${SCANS}, mimeType: undefined }] }`, /formats\[0\]\.mimeType/],
    [`{ formats: [{ ...${SCANS}, read: (source) => source.read(-1, 1) }] }`, /reader of SCAN failed on .*slide\.scan/],
  ])('%s', (body, message) => {
    const folder = new Folder({ ...FILES, 'slide.scan': SCAN });
    const before = folder.state();
    const { status, stderr } = folder.run(
      `${plugin(folder, body)} --all -n ${body.includes('word') ? '%{word}' : '%d'}`,
    );
    expect(stderr).toContain(`renrot: plugin ${join(folder.home, 'mine.mjs')}: `);
    expect(stderr).toMatch(message);
    expect([status, folder.state()]).toEqual([2, before]);
  });

  test('a missing file, a missing code and a code that two plugins have', () => {
    const folder = new Folder(FILES);
    const [one, other] = ['one.mjs', 'other.mjs'].map((name) => plugin(folder, '{ codes: { word: () => 1 } }', name));
    for (const [args, message] of [
      ['--plugin gone.mjs', /plugin .*gone\.mjs: cannot be loaded: no such file/],
      ['-n %{word}', /%\{word\} is not a code.*--plugin/],
      [`${one} -n %{wrod}`, /%\{wrod\} is not a code.*word/],
      [`${one} ${other}`, /plugin .*other\.mjs: %\{word\} is a code of plugin .*one\.mjs/],
    ])
      expect(folder.run(`. ${args}`)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect(folder.names()).toEqual(Object.keys(FILES));
  });
});

describe('a configuration file', () => {
  const MARKING = `import fs from 'node:fs'; fs.writeFileSync('loaded', ''); export default { stage() {} };`;
  const USUAL = ['.renrotrc', 'renrot.conf', '.renrot/renrot.conf', '.config/renrot/renrot.conf', 'local.conf'];
  const card = () => {
    const folder = new Folder({ ...FILES, 'mark.mjs': MARKING });
    for (const name of USUAL) folder.write(name, `plugin = '${folder.at('mark.mjs')}'\n`);
    return folder;
  };
  const wasLoaded = (folder) => folder.names().includes('loaded');

  test('in a photo folder loads no plugin, whatever HOME is', () => {
    const folder = card();
    for (const env of [{}, { HOME: '.' }, { HOME: '' }, { XDG_CONFIG_HOME: '.config' }])
      folder.run('-e jpg --dry-run', { env });
    expect(wasLoaded(folder)).toBe(false);
  });

  test('that an include finds in the photo folder loads none, and says so', () => {
    const folder = card();
    inHome(folder, '.renrotrc', 'include = local.conf\n');
    expect(folder.run('-e jpg')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('local.conf:1: no plugin'),
    });
    expect(wasLoaded(folder)).toBe(false);
  });

  test("of the user's own names plugins beside itself, and never in the photo folder", () => {
    const folder = card();
    inHome(folder, '.renrotrc', 'plugin = mark.mjs\n');
    expect([folder.run('-e jpg').status, wasLoaded(folder)]).toEqual([2, false]);
    inHome(folder, 'mark.mjs', MARKING);
    expect([folder.run('-e jpg').status, wasLoaded(folder)]).toEqual([0, true]);
  });

  test('that is named with -c does load its plugin', () => {
    const folder = card();
    expect([folder.run('-c local.conf -e jpg').status, wasLoaded(folder)]).toEqual([0, true]);
  });
});
