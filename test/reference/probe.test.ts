// Offsets and lengths in real files, against those of exiv2, ExifTool and exifprobe.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { SAMPLES, sample, sampleJpegs, tool, usesReference } from '../support/reference.js';
import { findingsOf, partsOf } from '../support/structures.js';

const formats = (...names) => names.map((name) => `formats/${name}`);
const partsIn = (name) =>
  partsOf(fs.readFileSync(sample(name)))
    .slice(1)
    .map(([, part]) => part);

/** These two end with an error status on files that have lost data, after they have listed them. */
const listing = (command, flag, name) =>
  spawnSync(command, [flag, sample(name)], { encoding: 'latin1', maxBuffer: 1 << 28 }).stdout;
const matches = (text, pattern, spell) => [...text.matchAll(pattern)].map((match) => spell(...match.slice(1)));
const verbose = (name) => tool('exiftool', ['-v3', sample(name)]).toString('latin1');

function expectAll(theirs, ours) {
  expect(theirs.length).toBeGreaterThan(0);
  expect(theirs.filter((one) => !ours.includes(one))).toEqual([]);
}

/** The entries that ExifTool dumps, in the directories whose names match. */
function entriesOf(name, wanted) {
  const directories = [];
  const lines = /^([ |]*)\+ \[(\S+) directory|^([ |]*?) {5}- Tag 0x(\w+) \((\d+) bytes.*:\n[ |]*(\w+):/gm;
  const depthOf = (indent) => indent.split('|').length - 1;
  return matches(verbose(name), lines, (opening, directory, indent, tag, length, address) => {
    if (directory) directories[depthOf(opening) + 1] = directory;
    if (directory || !wanted.test(directories[depthOf(indent)])) return [];
    return [[Number.parseInt(tag, 16), Number.parseInt(address, 16), Number(length)]];
  }).flat();
}

describe.runIf(usesReference)('probe', () => {
  test.each(sampleJpegs())('%s has the segments that exiv2 lists', (name) => {
    const theirs = matches(
      listing('exiv2', '-pS', name),
      /^ *(\d+) \| 0xff.. (\w+) *(?:\| *(\d+))?/gm,
      (offset, marker, length) => `${marker} ${offset} ${marker === 'SOS' ? '' : Number(length ?? 0) + 2}`,
    );
    const ours = partsIn(name)
      .filter(({ depth }) => depth === 1)
      .map(({ name, offset, length }) => `${name} ${offset} ${name === 'SOS' ? '' : length}`);
    expect(ours.slice(0, ours.findIndex((one) => one.startsWith('SOS')) + 1)).toEqual(theirs);
  });

  // biome-ignore format: a table
  test.each([
    ['samplewithexifdata.png', /^ *(?<offset>\d+) \| (?<type>\w{4}) +\| +(?<length>\d+)/gm, 12],
    ['photoshop-8x12-rgb24-all-metadata.png', /^ *(?<offset>\d+) \| (?<type>\w{4}) +\| +(?<length>\d+)/gm, 12],
    ['htc-desire.webp', /^ {2}(?<type>.{4}) \| +(?<length>\d+) \| +(?<offset>\d+)/gm, 8],
    ['jpeg2000.jp2', /^ *(?<offset>\d+) \| +(?<length>\d+) \| (?: sub:)?(?<type>.{4})/gm, 0],
  ])('%s has the chunks that exiv2 lists', (name, pattern, frame) => {
    const rows = [...listing('exiv2', '-pS', `formats/${name}`).matchAll(pattern)];
    expectAll(
      rows.map(({ groups: { type, offset, length } }) => `${type} ${offset} ${Number(length) + frame}`),
      partsIn(`formats/${name}`).map(({ name, offset, length }) => `${name} ${offset} ${length}`),
    );
  });

  test.each([
    ...sampleJpegs().filter((name) => /^(camera|small|phone)/.test(name)),
    ...formats('canonraw.cr2', 'nikon.nef', 'dng.dng', 'epson-perfectionv800.tiff'),
  ])('%s has the entries that ExifTool dumps', (name) => {
    // We do not open the copy of a maker note in a DNG file, nor the directories that Kodak keeps in values.
    const wanted = /^(IFD\d|SubIFD\d?|ExifIFD|GPS|InteropIFD|MPF0)$/;
    const withNotes = new RegExp(`${wanted.source}|^MakerNotes$`);
    expectAll(
      entriesOf(name, /\.dng$|kodak-easyshare/.test(name) ? wanted : withNotes).map(String),
      partsIn(name).map(({ entry, offset, length }) => String([entry?.tag, offset, length])),
    );
  });

  test('canonraw.crw has the records that ExifTool dumps', () => {
    expectAll(
      entriesOf('formats/canonraw.crw', /^CIFF$/).map(([, ...place]) => String(place)),
      partsIn('formats/canonraw.crw').map(({ offset, length }) => String([offset, length])),
    );
  });

  test.each(
    formats(
      'with-gps.mp4',
      'with-gps.mov',
      'xmp480qt.mov',
      'sample.3gp',
      'img-2927.heic',
      'exif-at-eof.heic',
      'issue-649.avif',
      'canonraw.cr3',
    ),
  )('%s has the boxes that ExifTool dumps', (name) => {
    // We do not open a sound's `wave` or a timed key, and CR3's `JPEG` and `CTMD` are samples.
    const boxes = /- Tag '(?!frma|esds|mp4a|keys|lid[pl]|JPEG|CTMD)(\w{4})' \((\d+) bytes\):\n[ |]*(\w+):/g;
    expectAll(
      matches(
        verbose(name),
        boxes,
        (type, length, address) => `${type} ends at ${Number.parseInt(address, 16) + Number(length)}`,
      ),
      partsIn(name).map(({ name, offset, length }) => `${name} ends at ${offset + length}`),
    );
  });

  // biome-ignore format: a table
  test.each([
    ['minolta.mrw', /=(\d+) *: +\{[A-Z]{3}\} \S+ length (\d+)/g, 8],
    ['sigmadp2.x3f', /(?:IMA2|PROP|CAMF):\d+ += @(\d+):(\d+)/g, 0],
    ['fujifilm.raf', /=(\d+) *: +(?:<Table \d>|Start of JPEG.*\]) length (\d+)/g, 0],
  ])('%s has the blocks that exifprobe lists', (name, pattern, frame) => {
    expectAll(
      matches(listing('exifprobe', '-c', `formats/${name}`), pattern, (offset, length) => `${offset} ${Number(length) + frame}`),
      partsIn(`formats/${name}`).map(({ offset, length }) => `${offset} ${length}`),
    );
  });

  test('only the samples that have lost data are damaged', () => {
    const names = fs.readdirSync(SAMPLES, { recursive: true, encoding: 'utf8' }).filter((name) => name.includes('.'));
    const isDamaged = (name) =>
      findingsOf(fs.readFileSync(sample(name)), { name }).some((one) => one.startsWith('damage'));
    expect(names.filter(isDamaged).sort()).toEqual([
      // Words stand in place of their pictures.
      ...formats('canonraw.cr2', 'canonraw.cr3', 'minolta.mrw', 'nikon.nef', 'panasonic.rw2', 'sigmadp2.x3f'),
      'odd/cut-short.jpg',
      'phone/pixel-motion-photo-shortened.jpg',
      'phone/samsung-motion-photo-shortened.jpg',
    ]);
  });
});
