// Our tag reader and writer against the ExifTool that we ship.
import fs from 'node:fs';
import { afterAll, describe, expect, test } from 'vitest';
import { ExifToolBridge } from '../../src/exiftool/bridge.js';
import { readWithExifTool } from '../../src/exiftool/read.js';
import { ASK_EXIFTOOL, DATE_FORMAT, lookUp } from '../../src/metadata/tags/lookup.js';
import { spellTag, TAGS } from '../../src/metadata/tags/tag.js';
import { nameable } from '../../src/template/codes.js';
import { Folder, metadataOf } from '../support/folder.js';
import { exiftoolTags, sample, sampleJpegs, usesReference } from '../support/reference.js';

const exiftool = new ExifToolBridge(1);
afterAll(() => exiftool.close());

describe.runIf(usesReference)('on every sample', () => {
  const bare = [...new Set([...TAGS.map(({ name }) => name), 'ImageWidth', 'ImageHeight', 'FileNumber'])];

  test.each([
    ['without a group', bare.map((name) => ({ name }))],
    ['with its family', TAGS.map(({ name, family }) => ({ name, group: family }))],
    ['with its group', TAGS.map(({ name, group }) => ({ name, group }))],
  ])("a tag %s has ExifTool's value whenever our reader answers", async (_, tags) => {
    const paths = sampleJpegs().map(sample);
    const theirs = await readWithExifTool(exiftool, paths, tags, ['-dateFormat', DATE_FORMAT]);
    const answers = paths
      .flatMap((path) => {
        const metadata = metadataOf(fs.readFileSync(path));
        return tags.map((tag) => ({
          path,
          tag: spellTag(tag),
          ours: lookUp(metadata, tag),
          theirs: theirs.get(path)[spellTag(tag)],
        }));
      })
      .filter(({ ours }) => ours !== ASK_EXIFTOOL);
    expect(answers.filter(({ ours }) => ours).length).toBeGreaterThan(1500);
    expect(answers.filter((answer) => nameable(answer.ours) !== nameable(answer.theirs))).toEqual([]);
  });

  test('ExifTool reads what we wrote, and every other tag as before', () => {
    const written = {
      'IFD0:Artist': 'Zoë Ångström',
      'ExifIFD:UserComment': '写真 for you',
      'ExifIFD:LensModel': 'A lens with a name that is longer than any before it',
      'GPS:GPSMapDatum': 'WGS-84 x',
      'IPTC:City': 'Київ',
      'XMP-dc:Title': 'A <title> & more',
      'XMP-iptcCore:CreatorCity': 'Łódź',
      'File:Comment': 'ünïcode',
    };
    const names = sampleJpegs().filter((name) => !/cut-short|shortened/.test(name));
    const folder = new Folder(
      Object.fromEntries(names.map((name, index) => [`${index}.jpg`, fs.readFileSync(sample(name))])),
    );
    const args = Object.entries(written).flatMap(([tag, value]) => [
      '-t',
      `${tag.split(':')[1]} [${tag.split(':')[0]}]: '${value}'`,
    ]);
    expect(folder.run(['-e', 'jpg', '--no-rename', '--no-rotate', '--no-original-name', '-q', ...args])).toMatchObject({
      status: 0,
    });

    const plain = (tags) =>
      Object.fromEntries(Object.entries(tags).map(([key, value]) => [key.replace(/:(Copy\d+)?:/, ':'), value]));
    const MAY_CHANGE =
      /^(SourceFile|Composite:|ExifTool:Warning)|(Offset|Start|ExifVersion|IPTCDigest|CodedCharacterSet|MPImageLength)$/;
    const before = exiftoolTags(names.map(sample)).map(plain);
    const after = exiftoolTags(names.map((_, index) => folder.at(`${index}.jpg`))).map(plain);
    for (const [index, name] of names.entries()) {
      const kept = Object.entries(before[index]).filter(([key]) => !MAY_CHANGE.test(key));
      expect({ name, ...after[index] }).toMatchObject({ name, ...Object.fromEntries(kept), ...written });
    }
  });
});
