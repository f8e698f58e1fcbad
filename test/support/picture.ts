// Pictures as plain DCT coefficients, with a naive encoder and a naive turn. They share no code with the kernel.
import { createHash } from 'node:crypto';
import sharp from 'sharp';

export const LAYOUTS = {
  grey: [[1, 1]],
  '4:4:4': [
    [1, 1],
    [1, 1],
    [1, 1],
  ],
  '4:2:2': [
    [2, 1],
    [1, 1],
    [1, 1],
  ],
  '4:4:0': [
    [1, 2],
    [1, 1],
    [1, 1],
  ],
  '4:2:0': [
    [2, 2],
    [1, 1],
    [1, 1],
  ],
  '4:1:1': [
    [4, 1],
    [1, 1],
    [1, 1],
  ],
  '4:1:0': [
    [4, 2],
    [1, 1],
    [1, 1],
  ],
  thirds: [
    [3, 1],
    [1, 1],
    [1, 1],
  ],
  'uneven chroma': [
    [2, 2],
    [2, 1],
    [1, 2],
  ],
  cmyk: [
    [1, 1],
    [1, 1],
    [1, 1],
    [1, 1],
  ],
};

/** For each zigzag position, the index in a block that is stored row by row. */
const NATURAL = [];
for (let sum = 0; sum < 15; sum++) {
  for (let step = 0; step <= sum; step++) {
    const [x, y] = sum % 2 ? [sum - step, step] : [step, sum - step];
    if (x < 8 && y < 8) NATURAL.push(y * 8 + x);
  }
}

export function seededRandom(seed) {
  let state = seed * 2654435761 + 1;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

const mcuOf = ({ planes }) => [0, 1].map((axis) => 8 * Math.max(...planes.map(({ sampling }) => sampling[axis])));

/** Blocks range from empty to full, with values up to the largest that JPEG allows. */
export function randomPicture({
  width = 48,
  height = 32,
  layout = '4:2:0',
  seed = 1,
  densities = [0, 0.02, 0.2, 1],
} = {}) {
  const random = seededRandom(seed);
  const block = () => {
    const density = densities[Math.floor(random() * densities.length)];
    const value = () => Math.round((random() * 2 - 1) * 2 ** (random() ** 4 * 9.99));
    return Array.from({ length: 64 }, (_, index) => (index === 0 || random() < density ? value() : 0));
  };
  const planes = LAYOUTS[layout].map((sampling) => ({ sampling }));
  const [mcuWidth, mcuHeight] = mcuOf({ planes });
  for (const plane of planes) {
    const row = () => Array.from({ length: Math.ceil(width / mcuWidth) * plane.sampling[0] }, block);
    plane.rows = Array.from({ length: Math.ceil(height / mcuHeight) * plane.sampling[1] }, row);
  }
  return { width, height, planes, quant: Array.from({ length: 64 }, (_, index) => 1 + ((index * 5) % 3)) };
}

const transposeBlock = (block) => block.map((_, index) => block[(index % 8) * 8 + (index >> 3)]);

function transpose({ width, height, planes, quant }) {
  const turned = planes.map(({ sampling, rows }) => ({
    sampling: sampling.toReversed(),
    rows: rows[0].map((_, x) => rows.map((row) => transposeBlock(row[x]))),
  }));
  return { width: height, height: width, planes: turned, quant: transposeBlock(quant) };
}

function mirror(picture) {
  const [mcuWidth] = mcuOf(picture);
  const mcus = Math.floor(picture.width / mcuWidth);
  const mirrorBlock = (block) => block.map((value, index) => (index % 2 ? -value : value));
  const planes = picture.planes.map(({ sampling, rows }) => ({
    sampling,
    rows: rows.map((row) =>
      row
        .slice(0, mcus * sampling[0])
        .reverse()
        .map(mirrorBlock),
    ),
  }));
  return { ...picture, width: mcus * mcuWidth, planes };
}

export function upright(picture, orientation) {
  const steps = { 1: '', 2: 'm', 3: 'mtmt', 4: 'tmt', 5: 't', 6: 'tm', 7: 'mtm', 8: 'mt' }[orientation];
  return [...steps].reduce((result, step) => (step === 'm' ? mirror(result) : transpose(result)), picture);
}

export function segment(marker, ...parts) {
  const payload = Buffer.concat(
    parts.map((part) => Buffer.from(part, typeof part === 'string' ? 'latin1' : undefined)),
  );
  return Buffer.concat([Buffer.from([0xff, marker, (payload.length + 2) >> 8, payload.length + 2]), payload]);
}

function huffman(symbols, lengthAt) {
  const counts = new Array(16).fill(0);
  const codes = new Map();
  let code = 0;
  for (const [index, symbol] of symbols.entries()) {
    code = index === 0 ? 0 : (code + 1) << (lengthAt(index) - lengthAt(index - 1));
    codes.set(symbol, code.toString(2).padStart(lengthAt(index), '0'));
    counts[lengthAt(index) - 1]++;
  }
  return { codes, spec: [...counts, ...symbols] };
}

const DC = huffman([...Array(12).keys()], (index) => Math.max(3, index + 2));
const AC_SYMBOLS = [
  0,
  0xf0,
  ...Array.from({ length: 160 }, (_, index) => Math.floor(index / 10) * 16 + (index % 10) + 1),
];
const AC = huffman(AC_SYMBOLS, (index) => Math.min(16, 4 + (index >> 2)));

function valueBits(value) {
  const size = value === 0 ? 0 : Math.abs(value).toString(2).length;
  return [size, size ? (value < 0 ? value + 2 ** size - 1 : value).toString(2).padStart(size, '0') : ''];
}

function blockBits(block, previousDc) {
  const [dcSize, dcBits] = valueBits(block[0] - previousDc);
  let bits = DC.codes.get(dcSize) + dcBits;
  let run = 0;
  for (const index of NATURAL.slice(1)) {
    const [size, value] = valueBits(block[index]);
    if (size > 0) bits += AC.codes.get(0xf0).repeat(run >> 4) + AC.codes.get((run % 16) * 16 + size) + value;
    run = size > 0 ? 0 : run + 1;
  }
  return run > 0 ? bits + AC.codes.get(0) : bits;
}

/** Each MCU of a scan as a list of [plane index, block]. */
function mcusOf(picture, indexes) {
  const [mcuWidth, mcuHeight] = mcuOf(picture);
  const lone = indexes.length === 1 && picture.planes[indexes[0]].sampling;
  const mcus = [];
  for (let y = 0; y < (picture.height / mcuHeight) * (lone ? lone[1] : 1); y++) {
    for (let x = 0; x < (picture.width / mcuWidth) * (lone ? lone[0] : 1); x++) {
      mcus.push(
        indexes.flatMap((index) => {
          const [h, v] = lone ? [1, 1] : picture.planes[index].sampling;
          const rows = picture.planes[index].rows.slice(y * v, y * v + v);
          return rows.flatMap((row) => row.slice(x * h, x * h + h).map((block) => [index, block]));
        }),
      );
    }
  }
  return mcus;
}

function scan(picture, indexes, restart) {
  const mcus = mcusOf(picture, indexes);
  const data = [];
  for (let first = 0, interval = 0; first < mcus.length; first += restart || mcus.length, interval++) {
    if (first > 0) data.push(0xff, 0xd0 + ((interval - 1) % 8));
    const dc = [0, 0, 0, 0];
    let bits = '';
    for (const [index, block] of mcus.slice(first, first + (restart || mcus.length)).flat()) {
      bits += blockBits(block, dc[index]);
      dc[index] = block[0];
    }
    for (const byte of bits.match(/.{1,8}/g)) {
      data.push(Number.parseInt(byte.padEnd(8, '1'), 2));
      if (data.at(-1) === 0xff) data.push(0);
    }
  }
  return [segment(0xda, [indexes.length, ...indexes.flatMap((index) => [index + 1, 0]), 0, 63, 0]), Buffer.from(data)];
}

export function encodePicture(picture, { restart = 0, interleaved = true, wideQuant = false } = {}) {
  const { width, height, planes, quant } = picture;
  const indexes = [...planes.keys()];
  const components = planes.flatMap(({ sampling: [h, v] }, index) => [index + 1, h * 16 + v, 0]);
  return Buffer.concat([
    Buffer.from([0xff, 0xd8]),
    segment(0xdb, [
      wideQuant ? 0x10 : 0,
      ...NATURAL.flatMap((index) => (wideQuant ? [0, quant[index]] : [quant[index]])),
    ]),
    segment(wideQuant ? 0xc1 : 0xc0, [8, height >> 8, height, width >> 8, width, planes.length, ...components]),
    segment(0xc4, [0x00, ...DC.spec, 0x10, ...AC.spec]),
    ...(restart ? [segment(0xdd, [restart >> 8, restart])] : []),
    ...(interleaved ? [indexes] : indexes.map((index) => [index])).flatMap((some) => scan(picture, some, restart)),
    Buffer.from([0xff, 0xd9]),
  ]);
}

/** Size and pixels as libjpeg decodes them, in a form that compares quickly. Fails on any decoder warning. */
export async function pixelsOf(jpeg) {
  const { data, info } = await sharp(jpeg, { failOn: 'warning' }).raw().toBuffer({ resolveWithObject: true });
  return `${info.width}x${info.height} ${createHash('sha256').update(data).digest('hex')}`;
}
