// `npm run bench [-- ROUNDS]`: races the whole job against Debian's renrot, jhead and exiftran.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { makeCard, readFolder, SAMPLES } from './card.js';
import { type Race, run } from './race.js';

const CORES = os.availableParallelism();
const OURS = `node '${fileURLToPath(new URL('../bin/renrot.js', import.meta.url))}'`;
const PERL_RENROT = '/usr/bin/renrot';
const PACKAGES = ['renrot', 'jhead', 'exiftran', 'libjpeg-turbo-progs', 'libimage-exiftool-perl'];
const TURNED_FILES = 80;

function describeMachine(): string {
  const versions = spawnSync('dpkg-query', ['-W', ...PACKAGES], { encoding: 'utf8' });
  if (versions.status !== 0 || !fs.existsSync(SAMPLES)) {
    throw new Error(`The benchmark needs ${SAMPLES} (or RENROT_SAMPLES) and Debian's ${PACKAGES.join(', ')}.`);
  }
  const tools = versions.stdout.trim().replaceAll('\t', ' ').replaceAll('\n', ', ');
  return `${os.cpus()[0]?.model}, ${CORES} cores, Node ${process.version}; ${tools}`;
}

function turningRace(scratch: string): Race {
  const input = join(scratch, 'sideways');
  makeCard(input, 'camera', TURNED_FILES, 6);
  const before = new Map(readFolder(input).map((file) => [file.DateTimeOriginal, file]));
  const megabytes = fs.readdirSync(input).reduce((sum, name) => sum + fs.statSync(join(input, name)).size, 0) / 1e6;
  const turned = (folder: string): void => {
    const files = readFolder(folder);
    assert.equal(files.length, TURNED_FILES);
    for (const { FileName, DateTimeOriginal, Orientation, ImageHeight } of files) {
      assert.deepEqual([FileName, Orientation, ImageHeight], [FileName, 1, before.get(DateTimeOriginal)?.ImageWidth]);
    }
  };
  const turnedAndNamed = (folder: string): void => {
    turned(folder);
    assert.equal(fs.readdirSync(folder).filter((name) => /^\d{14}\.jpg$/.test(name)).length, TURNED_FILES);
  };
  const parallel = `ls | xargs -P ${CORES} -n 4`;
  return {
    title: `${TURNED_FILES} camera files (${Math.round(megabytes)} MB), each in need of a quarter turn`,
    input,
    contenders: [
      { name: 'ours: `renrot -e jpg`', command: `${OURS} -e jpg`, check: turnedAndNamed },
      { name: 'parallel `exiftran -ai`', command: `${parallel} exiftran -ai`, check: turned },
      {
        name: 'parallel `jhead -autorot`',
        command: `${parallel} jhead -autorot -ft -n%Y%m%d%H%M%S`,
        check: turnedAndNamed,
      },
      { name: 'renrot 1.2.0', command: `${PERL_RENROT} -e jpg`, check: turnedAndNamed },
    ],
  };
}

const rounds = Number(process.argv[2] ?? 3);
console.log(`${describeMachine()}; ${rounds} rounds`);
const scratch = fs.mkdtempSync(join(os.tmpdir(), 'renrot-bench-'));
try {
  await run(turningRace(scratch), rounds, scratch);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
