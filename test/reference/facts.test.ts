import { readdirSync } from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { promiseOf } from '../../src/containers/formats.js';
import { ExifToolBridge } from '../../src/exiftool/bridge.js';
import { readWithExifTool } from '../../src/exiftool/read.js';
import { DATE_FORMAT } from '../../src/metadata/tags/lookup.js';
import { spellTag, TAGS } from '../../src/metadata/tags/tag.js';
import { readFacts } from '../../src/pipeline/facts.js';
import { readPhoto } from '../../src/pipeline/read.js';
import { SAMPLES, sample, tool, usesReference } from '../support/reference.js';

describe.runIf(usesReference)('facts of real files', () => {
  const names = usesReference ? readdirSync(SAMPLES, { recursive: true, encoding: 'utf8' }) : [];
  const paths = names.filter((name) => promiseOf(name) || name.endsWith('.btf')).map(sample);
  const exiftool = new ExifToolBridge(1);
  afterAll(() => exiftool.close());

  test("format, size and camera are ExifTool's", async () => {
    const facts = await readFacts(paths, exiftool);
    const asked = ['-FileType', '-ImageSize', '-Orientation#', '-Rotation#', '-Model', '-MIMEType'];
    // One states a height of 0, which is no size. The other names two cameras, of which we take EXIF's.
    const plain = paths.filter((path) => !/height-zero-in-frame|many-segments/.test(path));
    const files = JSON.parse(tool('exiftool', ['-j', ...asked, ...plain]).toString());
    expect(files.length).toBeGreaterThan(90);
    for (const { SourceFile, FileType, ImageSize, Orientation, Rotation, Model, MIMEType } of files) {
      const { format, stored, shown, model } = facts.get(SourceFile);
      const isOnItsSide = MIMEType.startsWith('video') ? Rotation % 180 === 90 : Orientation >= 5;
      const spell = (size) => size && `${size.width}x${size.height}`;
      expect
        .soft([format, spell(stored), spell(shown), model], SourceFile)
        .toEqual([
          FileType.replace('Extended ', ''),
          ImageSize,
          isOnItsSide ? ImageSize.split('x').reverse().join('x') : ImageSize,
          Model?.toString().trim() || undefined,
        ]);
    }
  });

  test('the usual formats need no ExifTool', async () => {
    const usual = paths.filter((path) => !/\.(btf|crw|mrw|x3f|gif|jp2|mkv|mts)$/.test(path));
    const absent = { reachable: (path) => path, run: () => Promise.reject(new Error('no ExifTool')) };
    expect(await readFacts(usual, absent)).toEqual(await readFacts(usual, exiftool));
  });

  test("tags with a group, read from other formats than JPEG, are ExifTool's", async () => {
    const tags = TAGS.flatMap(({ name, family, group }) => [family, group].map((one) => ({ name, group: one })));
    // In this HEIC file we find an EXIF block, and ExifTool shows none.
    const others = paths.filter((path) => !/\.jpg$|motion-photo\.heic$/.test(path));
    const theirs = await readWithExifTool(exiftool, others, tags, ['-dateFormat', DATE_FORMAT]);
    let values = 0;
    for (const path of others) {
      const { photo, openTags, kind } = readPhoto(path, { tags, tagEdits: [] });
      if (!photo || kind === 'jpeg') continue;
      for (const name of tags.filter((tag) => !openTags.includes(tag)).map(spellTag)) {
        expect.soft(photo.tags[name], `${name} of ${path}`).toBe(theirs.get(path)[name]);
        if (photo.tags[name]) values++;
      }
    }
    expect(values).toBeGreaterThan(500);
  });
});
