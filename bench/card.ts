// Makes the benchmark's cards from the real camera files, and reads a folder back with ExifTool.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const SAMPLES = process.env.RENROT_SAMPLES ?? fileURLToPath(new URL('../../shared/samples', import.meta.url));

export interface Reading {
  FileName: string;
  DateTimeOriginal: string;
  Orientation: number;
  ImageWidth: number;
  ImageHeight: number;
}

export function readFolder(folder: string): Reading[] {
  const tags = ['-FileName', '-EXIF:DateTimeOriginal', '-IFD0:Orientation', '-File:ImageWidth', '-File:ImageHeight'];
  return JSON.parse(
    execFileSync('exiftool', ['-q', '-j', '-n', '-fast2', '-ext', 'jpg', ...tags, folder], {
      encoding: 'utf8',
      maxBuffer: 1 << 28,
    }),
  );
}

/** `count` copies of the files in a samples folder, each with a second of its own and this Orientation. */
export function makeCard(folder: string, from: string, count: number, orientation: number): void {
  const originals = fs.readdirSync(join(SAMPLES, from)).sort();
  fs.mkdirSync(folder);
  const commands = Array.from({ length: count }, (_, index) => {
    const time = new Date(Date.UTC(2024, 4, 1, 10, 0, index)).toISOString().slice(0, 19);
    const source = join(SAMPLES, from, originals[index % originals.length] as string);
    const target = join(folder, `IMG_${String(index).padStart(5, '0')}.jpg`);
    return [
      `-EXIF:DateTimeOriginal=${time}`,
      `-IFD0:Orientation#=${orientation}`,
      '-m',
      '-q',
      '-q',
      '-o',
      target,
      source,
    ].join('\n');
  });
  execFileSync('exiftool', ['-@', '-'], { input: commands.join('\n-execute\n') });
}
