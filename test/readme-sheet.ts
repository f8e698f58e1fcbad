// `tsx test/readme-sheet.ts`: paints landscapes, and has the built command make docs/sheet.jpg of them.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import sharp from 'sharp';
import { photo, rational, short } from './support/photo.js';
import { seededRandom } from './support/picture.js';

/** The top of the sky, the horizon, the sun and the nearest land, from dawn to night. */
const LIGHTS = [
  ['#3d4a86', '#f7b7a3', '#fff1d6', '#23213f'],
  ['#6f9fd0', '#ffe0b5', '#fffbe8', '#1f3a45'],
  ['#a9c8d8', '#f1f2e4', '#ffffff', '#1d4034'],
  ['#2f7fd0', '#cfeaf7', '#ffffff', '#17452c'],
  ['#3c93c2', '#f8e6c0', '#fffdf2', '#8a3f1c'],
  ['#5a8fc4', '#e8f1fa', '#ffffff', '#1c3358'],
  ['#7d9bb5', '#ffd98a', '#fff6d0', '#3d3316'],
  ['#b8506a', '#ffb45e', '#fff0b8', '#33142b'],
  ['#3a2a6b', '#f0796a', '#ffd9a0', '#170f2c'],
  ['#070d2b', '#3d5c96', '#eef3ff', '#050a1a'],
];

function landscape(seed, [sky, horizon, sun, land], width, height) {
  const next = seededRandom(seed);
  const random = () => (next() * 997) % 1;
  const hasLake = seed % 3 !== 0;
  const shore = height * (hasLake ? 0.68 : 1);
  const ridge = (level, roughness) => {
    let heights = [0, 0, 0].map(() => level + (random() - 0.5) * roughness);
    for (let reach = roughness; heights.length < 200; reach *= 0.52)
      heights = heights.flatMap((y, at) => (at ? [(y + heights[at - 1]) / 2 + (random() - 0.5) * reach, y] : y));
    const points = heights.map((y, at) => `${(at * width) / (heights.length - 1)},${Math.min(y, shore)}`);
    return `0,${shore} ${points.join(' ')} ${width},${shore}`;
  };
  const ridges = [0, 1, 2, 3].map((layer) => {
    const points = ridge(shore * (0.56 + 0.115 * layer), shore * (0.3 - 0.05 * layer));
    return `<polygon points="${points}" fill="${horizon}"/><polygon points="${points}" fill="${sky}" opacity=".45"/>
      <polygon points="${points}" fill="${land}" opacity="${0.18 + 0.27 * layer}"/>`;
  });
  const disc = `cx="${width * (0.2 + 0.6 * random())}" cy="${shore * (0.25 + 0.15 * random())}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}">
    <linearGradient id="sky" x2="0" y2="1"><stop stop-color="${sky}"/><stop offset=".65" stop-color="${horizon}"/></linearGradient>
    <radialGradient id="glow"><stop stop-color="${sun}" stop-opacity=".7"/><stop offset="1" stop-color="${sun}" stop-opacity="0"/></radialGradient>
    <filter id="ripples"><feGaussianBlur stdDeviation="9 2"/></filter>
    <g id="view"><rect x="-50" width="${width + 100}" height="${shore + 1}" fill="url(#sky)"/>
      <circle ${disc} r="190" fill="url(#glow)"/><circle ${disc} r="30" fill="${sun}"/>${ridges.join('')}</g>
    <rect y="${shore}" width="${width}" height="${height}" fill="${land}"/>
    <use href="#view" transform="translate(0 ${1.6 * shore}) scale(1 -.6)" filter="url(#ripples)" opacity=".8"/>
  </svg>`;
}

const fromProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const folder = fs.mkdtempSync(join(tmpdir(), 'renrot-readme-'));
try {
  for (const [index, light] of LIGHTS.entries()) {
    const [width, height] = index % 4 === 2 ? [600, 900] : [900, 600];
    const picture = await sharp(Buffer.from(landscape(index + 11, light, width, height)))
      .jpeg({ quality: 95 })
      .toBuffer();
    const date = `2024:05:01 ${String(5 + Math.round(1.8 * index)).padStart(2, '0')}:${10 + ((index * 17) % 50)}:${10 + ((index * 23) % 50)}`;
    const exif = {
      33434: rational(1, [30, 125, 250, 500, 800, 640, 320, 160, 60, 8][index]),
      33437: rational([40, 56, 80, 80, 110, 80, 80, 56, 40, 28][index], 10),
      34855: short([400, 200, 100, 100, 100, 100, 100, 200, 400, 1600][index]),
    };
    fs.writeFileSync(join(folder, `IMG_${index}.jpg`), photo({ picture, date, exif }));
  }
  fs.writeFileSync(join(folder, '.rank'), 'IMG_1.jpg gold\nIMG_7.jpg gold\n');
  const options = {
    'name-template': '%Y-%m-%d_%H%M%S',
    'cs-file': fromProject('docs/sheet.jpg'),
    'cs-title': 'A day in the mountains',
    'cs-caption': '%n\\n%E s   f/%F   ISO %I',
    'cs-tile': '5x2',
    'cs-thumb-size': '210',
    'cs-bg': '1B1C1F',
    'cs-bd': '2A2C30',
    'cs-mt': '2A2C30',
    'cs-fl': 'F2F2F2',
  };
  const args = Object.entries(options).map(([name, value]) => `--${name}=${value}`);
  execFileSync(process.execPath, [fromProject('bin/renrot.js'), '--all', '--cs', '--cs-rank', ...args], {
    cwd: folder,
    env: { HOME: folder },
    stdio: 'inherit',
  });
} finally {
  fs.rmSync(folder, { recursive: true });
}
