// Sheets against ImageMagick's colours, Poppler's reading of a PDF, and renrot 1.2.0's configuration.
import fs from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findColour } from '../../src/pictures/colour.js';
import { Folder } from '../support/folder.js';
import { sample, tool, usesReference } from '../support/reference.js';
import { look, plainPhoto } from '../support/sheet.js';
import { uncommented } from '../support/text.js';

describe.runIf(usesReference)('contact sheets', () => {
  test("ImageMagick's numbered colours have its values", () => {
    const listed = [
      ...tool('convert', ['-list', 'color'])
        .toString()
        .matchAll(/^([a-z]+\d+) +srgb\((\d+),(\d+),(\d+)\)/gim),
    ];
    expect(listed.length).toBeGreaterThan(500);
    const differs = ([, name, ...rgb]) =>
      !findColour(name)
        ?.slice(0, 3)
        .every((value, at) => Math.abs(value - rgb[at]) <= 1);
    expect(listed.filter(differs).map(([line]) => line)).toEqual([]);
  });

  test('a PDF shows its pictures, and its text can be copied', async () => {
    const folder = new Folder({ 'Zoë (&) Привет.jpg': await plainPhoto('#f00'), '日本.jpg': await plainPhoto('#00f') });
    folder.run('sheet --cs-file s.pdf --cs-thumb-size 288 --cs-title Proofs');
    const text = tool('pdftotext', [folder.at('s.pdf'), '-']).toString();
    expect(text.trim().split(/\n+/).sort()).toEqual(['Proofs', 'Zoë (&) Привет', '日本']);
    const page = await look(tool('pdftoppm', ['-png', '-r', '100', folder.at('s.pdf')]));
    expect(page.find([255, 0, 0])[2]).toBeCloseTo(200, -1);
  });

  test("real files make a sheet with every sheet key of Debian's configuration", () => {
    const keys = uncommented(fs.readFileSync('/etc/renrot/renrot.conf', 'utf8')).match(/^contact sheet.*/gm);
    const folder = new Folder({ 'all.conf': keys.join('\n') });
    const files = ['camera/nikon-d40.jpg', 'formats/img-2927.heic', 'formats/issue-247-1.nef'].map(sample);
    expect(folder.json(`sheet -c all.conf ${files.join(' ')}`)).toMatchObject([
      { status: 'changed', pictures: 3, warnings: [] },
    ]);
  });
});
