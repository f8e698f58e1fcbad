// The real raw, HEIC and video files, against ExifTool.
import fs from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Folder } from '../support/folder.js';
import { SAMPLES, sample, tool, usesReference } from '../support/reference.js';
import { cardOf } from '../support/twins.js';

const read = (paths, ...args) => JSON.parse(tool('exiftool', ['-j', ...args, ...paths]).toString());

/** In the order of docs/dates.md. */
const DATE_TAGS = [
  'EXIF:DateTimeOriginal',
  'XMP:DateTimeOriginal',
  'EXIF:CreateDate',
  'XMP:DateCreated',
  'XMP:CreateDate',
  'Keys:CreationDate',
  'DateTimeOriginal',
  'DateCreated',
  'CreateDate',
  'ModifyDate',
];

describe.runIf(usesReference)('the samples', () => {
  test("have ExifTool's capture time", () => {
    const ours = new Folder()
      .json(`--all --recursive --dry-run --video-time local -d ${SAMPLES}`)
      .filter(({ time }) => time);
    const byTag = DATE_TAGS.map((tag) =>
      read(
        ours.map(({ source }) => sample(source)),
        `-${tag}`,
        '-d',
        '%Y-%m-%dT%H:%M:%S',
      ),
    );
    const theirs = ours.map((_, at) =>
      byTag.map((files) => Object.values(files[at])[1]).find((text) => /^[12]\d{3}-/.test(text)),
    );
    // ExifTool passes over this file's EXIF item.
    theirs[ours.findIndex(({ source }) => source === 'phone/motion-photo.heic')] ??= '2020-10-21T12:26:18';
    expect(theirs.filter(Boolean).length).toBeGreaterThan(75);
    expect(
      ours.map(({ source, time, timeSource }) => [source, timeSource === 'mtime' ? undefined : time.slice(0, 19)]),
    ).toEqual(ours.map(({ source }, at) => [source, theirs[at]]));
  });

  const TAGGABLE = [
    'canonraw.cr2',
    'canonraw.cr3',
    'dng.dng',
    'img-2927.heic',
    'issue-649.avif',
    'samplewithexifdata.png',
    'with-gps.mov',
    'with-gps.mp4',
  ];

  test('take tags and keywords once, are still known to an import, and come back', () => {
    const folder = cardOf(
      TAGGABLE.flatMap((name) => [
        [`formats/${name}`, `lib/${name}`],
        [`formats/${name}`, `card/${name}`],
      ]),
      { 'lib/.keywords': 'sea\nboat' },
    );
    const start = folder.tree();
    folder.settle(['-d', 'lib', '--all', '--no-rename', '--keywords', '-t', 'Artist: Zoë']);
    for (const tags of read(
      TAGGABLE.map((name) => folder.at(`lib/${name}`)),
      '-Artist',
      '-Subject',
    ))
      expect(tags).toMatchObject({ Artist: 'Zoë', Subject: expect.arrayContaining(['sea', 'boat']) });
    for (const name of TAGGABLE)
      expect(folder.read(`lib/${name}_original`).equals(fs.readFileSync(sample(`formats/${name}`)))).toBe(true);
    const known = folder
      .json('import card --to lib --dry-run')
      .flatMap(({ duplicateOf }) => (duplicateOf ? basename(duplicateOf) : []));
    expect(known).toEqual(
      expect.arrayContaining([
        'img-2927.heic',
        'issue-649.avif',
        'with-gps.mov',
        'with-gps.mp4',
        'samplewithexifdata.png',
      ]),
    );
    folder.run('undo -d lib');
    expect(folder.tree()).toEqual(start);
  });

  test.each([
    ['dng.dng', 'Orientation', { 1: 6, 6: 3, 8: 1 }],
    ['img-2927.heic', 'Rotation', { 0: 3, 3: 2 }],
    ['with-gps.mov', 'Rotation', { 0: 90, 90: 180 }],
  ])('%s steps its %s with --only-orientation', (name, tag, steps) => {
    const folder = cardOf([`formats/${name}`]);
    const value = () => read([folder.at(name)], '-n', `-${tag}`)[0][tag];
    const before = value();
    expect(folder.run(`${name} --no-rename -r 90 --only-orientation`)).toMatchObject({ status: 0, stderr: '' });
    expect([before, value()]).toEqual([before, steps[before]]);
  });
});
