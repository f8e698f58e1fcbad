// What `renrot set` writes into real camera files, as ExifTool and exiv2 read it.
import fs from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hashOf } from '../support/faults.js';
import { Folder } from '../support/folder.js';
import { pictureData, plainKey, valuesOf } from '../support/read-back.js';
import { exiftoolTags, sample, sampleJpegs, tool, usesReference } from '../support/reference.js';

const MINUTES = 600_000;
/** Damaged on purpose, so that no tag goes into them. */
const DAMAGED = ['odd/cut-short.jpg'];
const JPEGS = sampleJpegs().filter((name) => !DAMAGED.includes(name));
const MEDIA = [
  'canonraw.cr2',
  'dng.dng',
  'panasonic.rw2',
  'fujifilm.raf',
  'canonraw.cr3',
  'img-2927.heic',
  'issue-649.avif',
  'samplewithexifdata.png',
  'htc-desire.webp',
  'epson-perfectionv800.tiff',
  'with-gps.mov',
  'with-gps.mp4',
].map((name) => `formats/${name}`);

/** What is typed, then ExifTool's tag and numeric value, then exiv2's key and stored value. */
// biome-ignore format: a table
const OWN = [
  ['Artist=Zoë 写真', 'IFD0:Artist', 'Zoë 写真', 'Exif.Image.Artist', 'Zoë 写真'],
  ['DateTimeOriginal=2024-05-01 10:15:00+02:00', 'ExifIFD:DateTimeOriginal', '2024:05:01 10:15:00', 'Exif.Photo.DateTimeOriginal', '2024:05:01 10:15:00'],
  [undefined, 'ExifIFD:OffsetTimeOriginal', '+02:00', 'Exif.Photo.OffsetTimeOriginal', '+02:00'],
  ['LensModel=50mm', 'ExifIFD:LensModel', '50mm', 'Exif.Photo.LensModel', '50mm'],
  ['ExposureTime=1/250', 'ExifIFD:ExposureTime', 0.004, 'Exif.Photo.ExposureTime', '1/250'],
  ['GPSPosition=-33.75, 18.5', 'GPS:GPSLatitude', 33.75, 'Exif.GPSInfo.GPSLatitude', '33/1 45/1 0/1'],
  [undefined, 'GPS:GPSLatitudeRef', 'S', 'Exif.GPSInfo.GPSLatitudeRef', 'S'],
  ['GPSAltitude=-12.5', 'GPS:GPSAltitudeRef', 1, 'Exif.GPSInfo.GPSAltitude', '25/2'],
  ['GPSHPositioningError=3', 'GPS:GPSHPositioningError', 3, 'Exif.GPSInfo.GPSHPositioningError', '3/1'],
  ['GPSProcessingMethod=MANUAL', 'GPS:GPSProcessingMethod', 'MANUAL', 'Exif.GPSInfo.GPSProcessingMethod', 'charset=Ascii MANUAL'],
  ['IPTC:City=Łódź', 'IPTC:City', 'Łódź', 'Iptc.Application2.City', 'Łódź'],
  ['Title=<Sea> & "sky"', 'XMP-dc:Title', '<Sea> & "sky"', 'Xmp.dc.title', 'lang="x-default" <Sea> & "sky"'],
  ['XMP:Subject=Rome', 'XMP-dc:Subject', 'Rome', 'Xmp.dc.subject', 'Rome'],
  ['XMP:GPSLongitude=-18.5', 'XMP-exif:GPSLongitude', -18.5, 'Xmp.exif.GPSLongitude', '18,30.0'],
  ['XMP:GPSDateTime=2024-05-01T08:15:00Z', 'XMP-exif:GPSDateTime', '2024:05:01 08:15:00+00:00', 'Xmp.exif.GPSTimeStamp', '2024-05-01T08:15:00+00:00'],
  ['CameraID=A|B', 'XMP-RenRot:CameraID', 'A|B', 'Xmp.RenRot.CameraID', 'A|B'],
];
const FOREIGN = [
  ['XMP:Event=Trip', 'XMP-iptcExt:Event', 'Trip', 'Xmp.iptcExt.Event', 'lang="x-default" Trip'],
  ['Humidity=40', 'ExifIFD:Humidity', 40, 'Exif.Photo.Humidity', '40/1'],
];
const IN_MEDIA = OWN.filter(([typed]) => /^(Title|XMP:)/.test(typed ?? ''));
const IN_EXIF = OWN.filter(([, tag]) => /^(IFD0|ExifIFD|GPS):/.test(tag));

/** Places in the file, which follow whatever grows before them. */
const OFFSETS = /(Start|Offset|CTBO)$/;
const STANDARD =
  /^(SourceFile|ExifTool|File|IFD\d|ExifIFD|GPS|InteropIFD|SubIFD\d*|IPTC\d*|XMP|Composite|Photoshop|JFIF|MP|QuickTime|Track\d|Keys|ItemList|UserData|Meta|RIFF|PNG|RAF)/;

function copies(samples) {
  const folder = new Folder(Object.fromEntries(samples.map((name) => [basename(name), fs.readFileSync(sample(name))])));
  return { folder: folder.setTimes(), names: samples.map((name) => basename(name)) };
}

const read = (folder, names, ...flags) =>
  exiftoolTags(
    names.map((name) => folder.at(name)),
    ...flags,
  );
const makerTags = (tags) =>
  Object.entries(tags)
    .filter(([key]) => !STANDARD.test(key) && !OFFSETS.test(key))
    .map(([key, value]) => `${plainKey(key)} ${hashOf(JSON.stringify(value))}`)
    .sort();
const warningsOf = (tags) =>
  Object.entries(tags).flatMap(([key, text]) =>
    /:(Warning|Error)$/.test(key) ? String(text).replace(/ \[x\d+\]$/, '') : [],
  );

function exiv2Tags(path) {
  const lines = tool('exiv2', ['-q', '-Pkv', path]).toString().split('\n');
  return Object.fromEntries(lines.map((line) => line.match(/^(\S*)\s*(.*)$/s).slice(1)));
}

/** Runs the command, and checks all that must stay. Gives the files that it changed. */
function change(samples, args) {
  const { folder, names } = copies(samples);
  const survey = () => read(folder, names, '-n', '-validate', '-all');
  const [tree, before] = [folder.tree(), survey()];
  const results = folder
    .run(['set', '--json', ...args, ...names])
    .stdout.trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const after = survey();
  for (const [at, name] of names.entries()) {
    const known = warningsOf(before[at]);
    expect
      .soft(
        warningsOf(after[at]).filter((warning) => !known.includes(warning)),
        name,
      )
      .toEqual([]);
    expect.soft(makerTags(after[at]), name).toEqual(makerTags(before[at]));
    if (name.endsWith('.jpg'))
      expect
        .soft(pictureData(folder.read(name)).equals(pictureData(fs.readFileSync(sample(samples[at])))), name)
        .toBe(true);
  }
  const failures = results.filter(({ status }) => status === 'failed');
  const files = names.map((name, at) => ({ name, before: before[at], after: after[at] }));
  return {
    folder,
    failed: Object.fromEntries(failures.map(({ source, warnings }) => [source, warnings.at(-1)])),
    files: files.filter(({ name }) => !failures.some(({ source }) => source === name)),
    undo() {
      expect(folder.run('undo').status).toBe(0);
      expect(folder.tree()).toEqual(tree);
    },
  };
}

const typing = (rows) => rows.flatMap(([typed]) => (typed ? ['--tag', typed] : []));

function expectReadBack({ folder, files }, rows, exiv2Reads = /\.jpg$/) {
  for (const { name, after } of files) {
    const stored = exiv2Reads.test(name) ? exiv2Tags(folder.at(name)) : undefined;
    for (const [, tag, value, key, text] of rows) {
      expect.soft(valuesOf(after, tag), `${name} ${tag}`).toContainEqual(value);
      if (stored) expect.soft(stored[key], `${name} ${key}`).toContain(text);
    }
  }
}

describe.runIf(usesReference)('renrot set on real files', () => {
  test('our own writer', { timeout: MINUTES }, () => {
    const run = change(JPEGS, typing(OWN));
    expect.soft(run.failed).toEqual({});
    expectReadBack(run, OWN);
    run.undo();
  });

  test('a JPEG file through ExifTool', { timeout: MINUTES }, () => {
    // ExifTool also writes into the MIE trailer of this one, and then warns of what it wrote.
    const run = change(
      JPEGS.filter((name) => name !== 'odd/many-segments.jpg'),
      typing(FOREIGN),
    );
    expect
      .soft(run.failed)
      .toEqual({ 'samsung-motion-photo-shortened.jpg': expect.stringContaining('Samsung trailer') });
    expectReadBack(run, FOREIGN);
    run.undo();
  });

  test('raw, HEIC, PNG, WebP, TIFF and video files', { timeout: MINUTES }, () => {
    const run = change(MEDIA, typing(IN_MEDIA));
    expect.soft(run.failed).toEqual({});
    expect(run.folder.names().filter((name) => name.endsWith('_original'))).toHaveLength(MEDIA.length);
    expectReadBack(run, IN_MEDIA, /\.(cr2|dng|png|webp|tiff)$/);
    run.undo();
  });

  test('EXIF in raw, HEIC, PNG, WebP and TIFF files', { timeout: MINUTES }, () => {
    const run = change(
      MEDIA.filter((name) => !name.includes('with-gps')),
      typing(IN_EXIF),
    );
    expect.soft(run.failed).toEqual({});
    expectReadBack(run, IN_EXIF, /\.(cr2|dng|png|webp|tiff)$/);
    run.undo();
  });

  test('a standard tag leaves its namesake in the maker note of a raw file', { timeout: MINUTES }, () => {
    const run = change(
      ['formats/canonraw.cr2', 'formats/dng.dng'],
      ['--tag', 'MeteringMode=Spot', '--tag', 'ISO+=100'],
    );
    for (const { before, after } of run.files) {
      expect(valuesOf(after, 'ExifIFD:MeteringMode')).toEqual([3]);
      expect(valuesOf(after, 'ExifIFD:ISO')).toEqual([valuesOf(before, 'ExifIFD:ISO')[0] + 100]);
    }
    expect(run.files).toHaveLength(2);
  });

  test('--shift moves every date of the clock, and no other', { timeout: MINUTES }, () => {
    const run = change([...JPEGS, ...MEDIA], ['--shift', '+1d']);
    const dayOf = (text) => Date.parse(String(text).slice(0, 10).replaceAll(':', '-')) / 86_400_000;
    let dates = 0;
    for (const { name, before, after } of run.files) {
      for (const [key, value] of Object.entries(before).filter(([, text]) => /^[12]\d{3}:\d\d:\d\d/.test(text))) {
        const isClock =
          /^(IFD0|ExifIFD|IPTC|XMP-(xmp|exif|photoshop)|QuickTime|Keys|Track\d):.*(Date(TimeOriginal|TimeDigitized|Created)?)$/.test(
            key,
          );
        if (/:GPS/.test(key)) expect.soft(after[key], `${name} ${key}`).toBe(value);
        else if (isClock && ++dates) expect.soft(dayOf(after[key]) - dayOf(value), `${name} ${key}`).toBe(1);
      }
    }
    expect.soft(run.failed).toEqual({});
    expect(dates).toBeGreaterThan(200);
    run.undo();
  });

  test('--from', { timeout: MINUTES }, () => {
    const run = change(
      JPEGS.filter((name) => !name.startsWith('camera')),
      ['--from', sample('gps/DSCN0010.jpg'), '--from-tag', 'GPS*', '--from-tag', 'Date*'],
    );
    const source = run.files.find(({ name }) => name === 'DSCN0010.jpg').before;
    expect.soft(run.failed).toEqual({});
    for (const { name, after } of run.files)
      for (const tag of ['GPS:GPSLatitude', 'GPS:GPSLongitudeRef', 'GPS:GPSTimeStamp', 'ExifIFD:DateTimeOriginal'])
        expect.soft(valuesOf(after, tag), `${name} ${tag}`).toContainEqual(valuesOf(source, tag)[0]);
    run.undo();
  });

  test.each([
    ['--new-thumbnail', true],
    ['--remove-thumbnail', false],
  ])('%s', { timeout: MINUTES }, (option, has) => {
    // These have no picture that can be decoded.
    const run = change(
      JPEGS.filter((name) => !/shortened|height-zero|many-segments/.test(name)),
      [option],
    );
    expect.soft(run.failed).toEqual({});
    for (const { name, after } of run.files) {
      expect.soft(valuesOf(after, 'IFD1:ThumbnailImage').length > 0, name).toBe(has);
      expect.soft('Exif.Thumbnail.JPEGInterchangeFormat' in exiv2Tags(run.folder.at(name)), name).toBe(has);
    }
    run.undo();
  });

  test.each(['--csv', '--csv --numeric', '--json --groups', '--csv --all-tags'])(
    'a table from show %s changes nothing',
    { timeout: MINUTES },
    (options) => {
      const { folder, names } = copies([...JPEGS, ...MEDIA]);
      const table = folder.run(['show', ...options.split(' '), ...names], { maxBuffer: 1 << 28 }).stdout;
      const { status, stdout } = folder.run('set --import - --dry-run', { input: table });
      expect([status, stdout]).toEqual([0, `Dry run. ${names.length} files: ${names.length} unchanged.\n`]);
    },
  );
});
