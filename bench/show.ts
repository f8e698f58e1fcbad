// Every standard tag of many photos, as JSON.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { readFolder, SAMPLES } from './card.js';
import { OURS, type Race } from './race.js';

const COUNT = 5000;
/** The plainest of the camera files has more, with either tool. */
const LEAST_TAGS = 40;

export function showRace(scratch: string): Race {
  const input = join(scratch, 'shown');
  const originals = fs.readdirSync(join(SAMPLES, 'camera')).sort();
  fs.mkdirSync(input);
  for (const name of originals) fs.copyFileSync(join(SAMPLES, 'camera', name), join(input, name));
  const truths = new Map(readFolder(input).map((reading) => [reading.FileName, reading]));
  for (let index = originals.length; index < COUNT; index++) {
    const name = originals[index % originals.length] as string;
    fs.linkSync(join(input, name), join(input, `${index}_${name}`));
  }
  const check = (_: string, output: string): void => {
    const files = JSON.parse(output) as Record<string, string>[];
    assert.equal(new Set(files.map(({ SourceFile }) => SourceFile)).size, COUNT);
    for (const file of files) {
      const truth = truths.get(file.FileName?.replace(/^\d+_/, '') ?? '');
      assert.equal(file.ImageSize, `${truth?.ImageWidth}x${truth?.ImageHeight}`);
      assert.equal(file.DateTimeOriginal?.slice(0, 19), truth?.DateTimeOriginal);
      assert.ok(Object.keys(file).length >= LEAST_TAGS, `${file.FileName} has too few tags`);
    }
  };
  return {
    title: `${COUNT} camera files, with their standard tags printed as JSON`,
    input,
    onlyReads: true,
    contenders: [
      { name: '`renrot show --json`', command: `${OURS} show --json .`, check },
      { name: '`exiftool -j -fast2`', command: 'exiftool -q -j -fast2 .', check },
    ],
  };
}
