// Reading tags for a template: a dry run, so that the time is that of starting, reading and planning.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { SAMPLES } from './card.js';
import { OURS, type Race } from './race.js';

const COPIES = 125;
const TAGS = ['Model', 'Make', 'ExposureTime', 'FNumber', 'ISO', 'FocalLength'];

export function templateRace(scratch: string): Race {
  const input = join(scratch, 'tagged');
  const originals = fs.readdirSync(join(SAMPLES, 'camera'));
  fs.mkdirSync(input);
  for (const name of originals) {
    fs.copyFileSync(join(SAMPLES, 'camera', name), join(input, name));
    for (let copy = 1; copy < COPIES; copy++) fs.linkSync(join(input, name), join(input, `${copy}-${name}`));
  }
  const check = (_: string, output: string): void => assert.equal(output.match(/NIKON ?D40_NIKON/g)?.length, COPIES);
  const ours = (group: string): string =>
    `${OURS} -e jpg --dry-run -n '%Y%m%d_${TAGS.map((tag) => `#${group}${tag}#`).join('_')}'`;
  return {
    title: `${COPIES * originals.length} camera files, named by their date and ${TAGS.join(', ')} in a dry run`,
    input,
    onlyReads: true,
    contenders: [
      { name: 'ours, as `#EXIF:Tag#`', command: ours('EXIF:'), check },
      { name: 'ours, as `#Tag#`', command: ours(''), check },
      {
        name: '`exiftool -p`',
        command: `exiftool -q -q -f -p '$DateTimeOriginal ${TAGS.map((tag) => `\${${tag}}`).join('_')}' .`,
        check,
      },
    ],
  };
}
