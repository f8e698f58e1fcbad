import { describe, expect, test } from 'vitest';
import { Folder } from '../support/folder.js';
import { NO_PERL } from '../support/no-perl.js';
import { ascii, photo, short, xmpPacket } from '../support/photo.js';

const shot = (model, iso, day, more = {}) =>
  photo({
    seed: day,
    date: `2024:05:0${day} 10:15:00`,
    ifd0: { 272: ascii(model) },
    exif: { 34855: short(iso) },
    ...more,
  });

const card = (more = {}) =>
  new Folder({
    'a.jpg': shot('Canon EOS R6', 3200, 1),
    'b.jpg': shot('Canon EOS R6', 100, 2),
    'c.jpg': shot('No #1; really', 6400, 3),
    ...more,
  });
const listed = (folder, ...args) =>
  folder
    .run(['list', '-0', ...args])
    .stdout.split('\0')
    .slice(0, -1);

describe('choosing', () => {
  test('the main job changes only the files that meet the condition, and undo takes it back', () => {
    const folder = card();
    const before = folder.tree();
    const args = ['-e', 'jpg', '--where', 'ISO >= 1600 and Model ~ "EOS"'];
    expect(folder.settle(args)).toEqual(['20240501101500.jpg', 'b.jpg', 'c.jpg']);
    expect(folder.tree().slice(1)).toEqual(before.slice(1));
    expect(folder.run('undo').status).toBe(0);
    expect(folder.tree()).toEqual(before);
  });

  test('conditions add up, also for named files', () => {
    expect(listed(card(), 'a.jpg', 'b.jpg', '--where', 'ISO > 100', '--where', 'DateTimeOriginal = 2024-05')).toEqual([
      'a.jpg',
    ]);
  });

  test('standard tags need no Perl', () => {
    const { stdout, stderr } = card().run(['list', '-0', '--where', 'ISO = 100'], { env: NO_PERL });
    expect([stdout, stderr]).toEqual(['b.jpg\0', '']);
  });

  test('tags of the file system count', () => {
    expect(listed(card(), '--where', 'FileName ~ "^[bc]" and FileSize < 1MB')).toEqual(['b.jpg', 'c.jpg']);
  });

  test('a folder is spelled as show prints it', () => {
    const folder = card({ 'in/d.jpg': shot('X', 100, 4) });
    for (const condition of ['Directory = in', 'Directory != .', 'SourceFile ~ "^in/"', 'FilePath ~ "^/.*/in/d.jpg$"'])
      expect(listed(folder, '--recursive', '--where', condition)).toEqual(['in/d.jpg']);
  });

  test('a sidecar goes with its photo or stays with it, whatever it holds', () => {
    const folder = card({
      'a.xmp': xmpPacket(),
      'b.xmp': xmpPacket(),
      'notes.txt': 'hello',
      'junk.bin': Buffer.alloc(99, 7),
    });
    expect(folder.settle(['--all', '--where', 'not ISO = 100 and not Model ~ really'])).toEqual([
      '20240501101500.jpg',
      '20240501101500.xmp',
      'b.jpg',
      'b.xmp',
      'c.jpg',
      'junk.bin',
      'notes.txt',
    ]);
  });

  test('an import takes only those files, and with --move leaves the others on the card', () => {
    const [source, library] = [card(), new Folder()];
    expect(source.run(['import', '.', '--to', library.path, '--move', '--where', 'ISO = 100']).status).toBe(0);
    expect(library.names()).toEqual(['2024/2024-05-02/20240502101500.jpg']);
    expect(source.names()).toEqual(['a.jpg', 'c.jpg']);
  });

  test('a file that cannot be read is reported, and meets no condition, not even a negative one', () => {
    const folder = card({ 'empty.jpg': '' });
    const { status, stderr } = folder.run(['-e', 'jpg', '--where', 'not Model']);
    expect([status, folder.names()]).toEqual([1, ['a.jpg', 'b.jpg', 'c.jpg', 'empty.jpg']]);
    expect(stderr).toMatch(/empty\.jpg.*the file is empty/);
  });

  test('a tag that damage may hide does not count as missing', () => {
    const rated = xmpPacket('xmp:Rating="5"');
    const broken = photo({ date: '2024:05:04 10:15:00', xmp: `${String(rated).split('xmp:Rating')[0]}<<` });
    const folder = card({ 'cut.jpg': shot('X', 100, 4).subarray(0, 40), 'xmp.jpg': broken });
    const { status, stdout, stderr } = folder.run(['show', '--format', '%n', '--where', 'not Rating']);
    expect([status, stdout]).toEqual([1, 'a\nb\nc\n']);
    expect(stderr.match(/^\S+(?=: --where cannot tell whether it has Rating)/gm)).toEqual(['cut.jpg', 'xmp.jpg']);
    expect(listed(folder, 'xmp.jpg', '--where', 'DateTimeOriginal != 2020 and not IPTC:City')).toEqual(['xmp.jpg']);
  });

  test.each([
    'Model = "No #1; really"',
    "Model = 'No #1; really'  # a comment",
    `'Model = "No #1; really"'`,
    String.raw`Model ~ "#\d;" ; a comment`,
    'Model = “No #1; really”',
    'ISO = #ISO# and ISO > 3200',
  ])('the configuration takes where = %s', (condition) => {
    expect(listed(card({ 'my.conf': `where = ${condition}\n` }), '-e', 'jpg', '-c', 'my.conf')).toEqual(['c.jpg']);
  });
});

describe('refusals touch nothing', () => {
  test.each([
    ['ISO >=', /--where: .*expected a value/s, {}],
    ['not Ratng', /--where: Ratng is not a known tag\. Did you mean Rating\?/, {}],
    ['not EXFI:ISO', /EXFI:ISO is in no known group\. Did you mean EXIF\?/, {}],
    ['not Zzyzxqqq', /write XMP:Zzyzxqqq/, {}],
    ['ShutterCount > 5', /ShutterCount cannot be read.*Perl/, NO_PERL],
  ])('%s', (condition, message, env) => {
    const folder = card();
    const before = folder.state();
    const { status, stderr } = folder.run(['-e', 'jpg', '--where', condition], { env });
    expect(stderr).toMatch(message);
    expect([status, folder.state()]).toEqual([2, before]);
  });

  test('a real tag that no file has is no mistake', () => {
    expect(
      listed(card(), '--where', 'not (Nikon:ShutterCount or XMP:Zzyzxqqq or Title-fr or Track2:Duration)'),
    ).toHaveLength(3);
  });
});
