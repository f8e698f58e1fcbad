// Writing a few tags into many photos.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { SAMPLES } from './card.js';
import { OURS, type Race } from './race.js';

const COPIES = 12;

export function setRace(scratch: string): Race {
  const input = join(scratch, 'untagged');
  const originals = fs.readdirSync(join(SAMPLES, 'camera'));
  fs.mkdirSync(input);
  for (const name of originals) {
    const bytes = fs.readFileSync(join(SAMPLES, 'camera', name));
    for (let copy = 0; copy < COPIES; copy++) fs.writeFileSync(join(input, `${copy}-${name}`), bytes);
  }
  const check = (folder: string): void => {
    const args = ['-q', '-q', '-fast2', '-p', '$EXIF:Artist $IPTC:City $XMP:Label', folder];
    assert.equal(
      execFileSync('exiftool', args, { encoding: 'utf8' }),
      'Ann Rome Red\n'.repeat(COPIES * originals.length),
    );
  };
  const exiv2 = ['Exif.Image.Artist Ann', 'Iptc.Application2.City Rome', 'Xmp.xmp.Label Red'];
  return {
    title: `${COPIES * originals.length} camera files, each given a tag in EXIF, IPTC and XMP. Only ours flushes them to the disk`,
    input,
    contenders: [
      { name: '`renrot set`', command: `${OURS} set -q -t Artist=Ann -t City=Rome -t Label=Red .`, check },
      {
        name: '`exiftool`',
        command: 'exiftool -q -m -overwrite_original -Artist=Ann -City=Rome -XMP:Label=Red .',
        check,
      },
      { name: '`exiv2 -M`', command: `exiv2 -q ${exiv2.map((line) => `-M 'set ${line}'`).join(' ')} *.jpg`, check },
    ],
  };
}
