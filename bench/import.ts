// Importing a card on which no photo needs a turn, and importing it again.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { makeCard } from './card.js';
import { OURS, type Race } from './race.js';

const FILES = 800;

const sizesIn = (folder: string): number[] =>
  fs
    .readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .flatMap((name) => (name.endsWith('.jpg') ? fs.statSync(join(folder, name)).size : []));
const sum = (sizes: number[]): number => sizes.reduce((total, size) => total + size, 0);

export function importRace(scratch: string): Race {
  const input = join(scratch, 'card');
  makeCard(input, 'camera', FILES, 1);
  const bytes = sum(sizesIn(input));
  const isCopied = (): void => {
    const sizes = sizesIn(join(scratch, 'library'));
    assert.deepEqual([sizes.length, sum(sizes) >= bytes], [FILES, true]);
  };
  const [clear, importing] = ['rm -rf ../library ../.local', `${OURS} import . --to ../library`];
  const isSkipped = (_: string, output: string): void => {
    isCopied();
    assert.match(output, new RegExp(`${FILES} in the library already`));
  };
  return {
    title: `An import of ${FILES} camera files (${Math.round(bytes / 1e6)} MB) that need no turn`,
    input,
    onlyReads: true,
    contenders: [
      { name: 'ours: `renrot import`', setup: clear, command: importing, check: isCopied },
      { name: '`cp -r` and `sync`', setup: clear, command: 'cp -r . ../library && sync', check: isCopied },
      { name: 'ours, repeated', setup: `${clear}; ${importing}`, command: importing, check: isSkipped },
      {
        name: 'ours, repeated without its journal',
        setup: `${clear}; ${importing}; rm -r ../.local`,
        command: importing,
        check: isSkipped,
      },
    ],
  };
}
