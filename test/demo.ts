// `npm run demo`: makes a small card in a temporary folder, runs the main job on it, and shows before and after.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { ascii, photo } from './support/photo.js';

const SHOTS = [
  { date: '2024:05:01 06:42:10', angle: 0, sky: '#f6b27a' },
  { date: '2024:05:01 10:15:00', angle: 90, sky: '#7cc0f0', subSeconds: '10' },
  { date: '2024:05:01 10:15:00', angle: 90, sky: '#84c6f2', subSeconds: '60' },
  { date: '2024:05:01 15:03:27', angle: 270, sky: '#5ea8e6' },
  { date: '2024:05:02 20:31:55', angle: 180, sky: '#b9689a' },
];

/** A landscape as the sensor saw it when the camera was held at this angle. */
function scene({ angle, sky }, scale: number): Promise<Buffer> {
  const [width, height] = (angle % 180 ? [96, 128] : [128, 96]).map((side) => side * scale);
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 100 100"
    preserveAspectRatio="xMidYMid slice"><rect width="100" height="100" fill="${sky}"/>
    <circle cx="68" cy="28" r="8" fill="#fff3c4"/><path d="M0 72 30 42 52 64 68 54 100 76V100H0z" fill="#4a5d78"/>
    <rect y="76" width="100" height="24" fill="#4f7d4a"/></svg>`;
  return sharp(Buffer.from(svg)).rotate(-angle).jpeg({ quality: 90 }).toBuffer();
}

async function list(title: string, folder: string): Promise<void> {
  console.log(`\n${title}`);
  for (const name of fs.readdirSync(folder).sort()) {
    const { width, height, orientation } = await sharp(fs.readFileSync(join(folder, name))).metadata();
    const time = fs.statSync(join(folder, name)).mtime.toLocaleString('sv');
    console.log(`  ${name.padEnd(22)}${`${width} x ${height}`.padEnd(12)}Orientation ${orientation}   ${time}`);
  }
}

const card = fs.mkdtempSync(join(tmpdir(), 'renrot-demo-'));
for (const [index, shot] of SHOTS.entries()) {
  const file = photo({
    date: shot.date,
    subSeconds: shot.subSeconds,
    orientation: { 0: 1, 90: 6, 180: 3, 270: 8 }[shot.angle],
    ifd0: { 272: ascii('Demo camera') },
    picture: await scene(shot, 10),
    thumbnail: await scene(shot, 1),
  });
  fs.writeFileSync(join(card, `IMG_000${index + 1}.JPG`), file);
}

await list('Before', card);
console.log('\n$ renrot -e jpg');
const command = fileURLToPath(new URL('../bin/renrot.js', import.meta.url));
process.exitCode = spawnSync(process.execPath, [command, '-e', 'jpg'], { cwd: card, stdio: 'inherit' }).status ?? 1;
await list('After', card);
console.log(`\nThe pictures are in ${card}`);
