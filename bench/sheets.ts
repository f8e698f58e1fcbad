// Contact sheets of full-size photos, 7x5 to a sheet.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import { join } from 'node:path';
import { makeCard } from './card.js';
import { OURS, type Race } from './race.js';

const PHOTOS = 140;
const SHEETS = PHOTOS / 35;

export function sheetRace(scratch: string): Race {
  const input = join(scratch, 'sheets');
  makeCard(input, 'camera', PHOTOS, 1);
  const check = (folder: string): void => {
    const sheets = fs.readdirSync(folder).filter((name) => /^cs-\d\.jpg$/.test(name));
    // renrot 1.2.0 may put its signature on a sheet of its own.
    assert.ok(sheets.filter((name) => fs.statSync(join(folder, name)).size > 100_000).length >= SHEETS, String(sheets));
  };
  const montage = "montage -define jpeg:size=320x320 -label %t 'IMG_*.jpg' -auto-orient -tile 7x5 -frame 3";
  return {
    title: `Contact sheets of ${PHOTOS} full-size photos`,
    input,
    contenders: [
      { name: 'ours, with pictures of 240 pixels', command: `${OURS} sheet`, check },
      { name: 'ours, with pictures of 160 pixels', command: `${OURS} sheet --cs-thumb-size 160`, check },
      { name: 'renrot 1.2.0', command: '/usr/bin/renrot -e jpg --no-renrot --contact-sheet', check },
      { name: '`montage`, with pictures of 160 pixels', command: `${montage} -geometry 160x160+4+4 cs-%d.jpg`, check },
    ],
  };
}
