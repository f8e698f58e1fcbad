// `renrot set --strip` on real files: ExifTool finds nothing of what goes, and neither does a search of the bytes.
import fs from 'node:fs';
import { basename } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Folder } from '../support/folder.js';
import { pictureData, valuesOf } from '../support/read-back.js';
import { exiftoolTags, sample, sampleJpegs, tool, usesReference } from '../support/reference.js';

const JPEGS = sampleJpegs().filter((name) => name !== 'odd/cut-short.jpg');
const OTHERS = [
  'exif-at-eof.heic',
  'issue-649.avif',
  'htc-desire.webp',
  'samplewithexifdata.png',
  'epson-perfectionv800.tiff',
  'with-gps.mov',
  'with-gps.mp4',
].map((name) => `formats/${name}`);
const RAW = ['canonraw.cr2', 'canonraw.cr3', 'dng.dng', 'fujifilm.raf'].map((name) => `formats/${name}`);

const POSITION = 'GPS(Dest)?(Lat|Long|Alt)itude|GPSPosition|GPSCoordinates';
const PRIVATE = `${POSITION}|\\w*SerialNumber|OwnerName|ImageUniqueID|DocumentID|InstanceID|City|RegionName|ContentIdentifier`;
const GONE = {
  gps: new RegExp(`:(${POSITION})$`),
  private: new RegExp(`:(${PRIVATE})$`),
  all: new RegExp(`:(${PRIVATE}|Model|Software|Artist|Creator|Title|Description|Keywords|Subject|DateTimeOriginal)$`),
};

const secretsOf = (tags, level) =>
  Object.entries(tags).filter(([key, value]) => GONE[level].test(key) && !/^ICC/.test(key) && /[^-0\s.:]/.test(value));

/** The coordinates as EXIF stores them, by ExifTool's dump of their entries. */
function storedCoordinates(path) {
  const dump = tool('exiftool', ['-v3', path]).toString('latin1');
  const entries = dump.matchAll(/GPSL\w+itude = .*\n.*24 bytes.*\n((?:.*: (?:[\da-f]{2} )+.*\n){2})/g);
  return [...entries]
    .map(([, rows]) =>
      Buffer.from(
        [...rows.matchAll(/: ((?:[\da-f]{2} )+)/g)]
          .map(([, hex]) => hex)
          .join('')
          .replaceAll(' ', ''),
        'hex',
      ),
    )
    .filter((bytes) => new Set(bytes).size > 4);
}

function strip(samples, level) {
  const folder = new Folder(Object.fromEntries(samples.map((name) => [basename(name), fs.readFileSync(sample(name))])));
  const names = samples.map((name) => basename(name));
  const survey = () =>
    exiftoolTags(
      names.map((name) => folder.at(name)),
      '-n',
      '-ee',
      '-ICC_Profile',
      '-all',
    );
  const [tree, before] = [folder.setTimes().tree(), survey()];
  const results = folder.json(`set --strip ${level} ${names.join(' ')}`);
  return {
    folder,
    tree,
    results,
    files: survey().map((after, at) => ({ name: names[at], path: sample(samples[at]), before: before[at], after })),
  };
}

describe.runIf(usesReference)('renrot set --strip on real files', () => {
  test.each(['gps', 'private', 'all'])('%s', { timeout: 600_000 }, (level) => {
    const { folder, tree, results, files } = strip([...JPEGS, ...OTHERS, ...(level === 'gps' ? RAW : [])], level);
    expect.soft(results.filter(({ status }) => status === 'failed')).toEqual([]);
    let searched = 0;
    for (const { name, path, before, after } of files) {
      const [old, bytes] = [fs.readFileSync(path), folder.read(name)];
      const secrets = secretsOf(before, level);
      const kept = Object.values(after).join('\n');
      // A caption that stays may name the town, and a profile its maker's camera.
      const texts = secrets
        .map(([, value]) => String(value).trim())
        .filter((text) => text.length > 6 && (level === 'gps' || !kept.includes(text)));
      const stored = secrets.some(([key]) => key.startsWith('GPS:')) ? storedCoordinates(path) : [];
      const traces = [...texts.flatMap((text) => [Buffer.from(text), Buffer.from(text, 'utf16le')]), ...stored].filter(
        (trace) => old.includes(trace),
      );
      searched += traces.length;
      expect.soft(secretsOf(after, level), name).toEqual([]);
      expect.soft(traces.filter((trace) => bytes.includes(trace)).map(String), name).toEqual([]);
      for (const tag of ['IFD0:Orientation', 'ICC_Profile:ICC_Profile'])
        expect.soft(valuesOf(after, tag)[0] === valuesOf(before, tag)[0], `${name} ${tag}`).toBe(true);
      if (name.endsWith('.jpg')) expect.soft(pictureData(bytes).equals(pictureData(old)), name).toBe(true);
    }
    expect(searched).toBeGreaterThan(20);
    expect(folder.run('undo').status).toBe(0);
    expect(folder.tree()).toEqual(tree);
  });

  test('a raw file is said not to be clean, and keeps its maker note', { timeout: 600_000 }, () => {
    const { results, files } = strip(RAW, 'private');
    for (const { status, warnings } of results)
      expect([status, warnings.at(-1)]).toEqual(['failed', expect.stringContaining('not clean')]);
    expect(valuesOf(files[0].after, 'Canon:SerialNumber')).toEqual(valuesOf(files[0].before, 'Canon:SerialNumber'));
  });
});
