// The library on real camera files.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { editMetadata, RenrotError, readMetadata, rotate } from '../../src/index.js';
import { Folder } from '../support/folder.js';
import { SAMPLES, sample, sampleJpegs, tool, usesReference } from '../support/reference.js';

const pictures = usesReference
  ? fs
      .readdirSync(SAMPLES, { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.(jpg|heic|png|dng|nef|cr2|tiff?)$/i.test(name))
  : [];
const refusal = (error) => void expect(error).toBeInstanceOf(RenrotError);

const SHAPES = {
  text: ({ text }) => typeof text === 'string',
  number: ({ number }) => Number.isFinite(number),
  rational: ({ numerator, denominator }) => Number.isInteger(numerator) && Number.isInteger(denominator),
  date: ({ type: _, ...parts }) => Object.keys(parts).length > 0 && Object.values(parts).every(Number.isFinite),
  list: ({ items }) => items.every(isAsDeclared),
  languages: ({ texts }) => Object.values(texts).every((text) => typeof text === 'string'),
  bytes: ({ length }) => Number.isInteger(length),
};
const isAsDeclared = (value) => SHAPES[value.type](value);

describe.runIf(usesReference)('the library', { timeout: 600_000 }, () => {
  test('reads the same from a path and from bytes', async () => {
    const read = (source) =>
      readMetadata(source, { binary: true }).then(
        ({ tags }) =>
          tags
            .filter(({ subgroup }) => subgroup !== 'System')
            .map((tag) => ({ ...tag, bytes: tag.bytes && Buffer.from(tag.bytes).toString('base64') })),
        ({ code }) => code,
      );
    expect(pictures).not.toEqual([]);
    for (const name of pictures)
      expect(await read(fs.readFileSync(sample(name))), name).toEqual(await read(sample(name)));
  });

  test('gives values of every type, each as it is declared', async () => {
    const read = (name) => readMetadata(sample(name), { allTags: name.includes('canon') }).catch(refusal);
    const tags = (await Promise.all(pictures.map(read))).flatMap((metadata) => metadata?.tags ?? []);
    expect(tags.filter(({ value }) => !isAsDeclared(value))).toEqual([]);
    expect(new Set(tags.map(({ value }) => value.type))).toEqual(new Set(Object.keys(SHAPES)));
  });

  test('writes what ExifTool reads back, before and after a turn', async () => {
    const set = { Artist: 'Åsa', 'IPTC:City': 'Malmö', 'XMP:Subject': ['a', 'b'], Comment: 'snö' };
    const folder = new Folder();
    // Its PhotoStudio comment hides the standard one, also after ExifTool has written that.
    const names = sampleJpegs().filter((name) => name !== 'odd/many-segments.jpg');
    for (const [at, name] of names.entries()) {
      const edited = await editMetadata(fs.readFileSync(sample(name)), { set }).catch(refusal);
      const turned = edited && (await rotate(edited.bytes, { angle: 90 }).catch(refusal));
      if (edited) folder.write(`${at}.jpg`, (turned ?? edited).bytes);
    }
    const asked = ['-EXIF:Artist', '-IPTC:City', '-XMP-dc:Subject', '-File:Comment'];
    const found = JSON.parse(String(tool('exiftool', ['-j', '-q', ...asked, folder.path])));
    expect(found.length).toBeGreaterThan(0.9 * names.length);
    for (const one of found)
      expect(one).toMatchObject({ Artist: 'Åsa', City: 'Malmö', Subject: ['a', 'b'], Comment: 'snö' });
  });
});
