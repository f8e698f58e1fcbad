// Pictures of plain colours, which show after any scaling which picture was used and how it was turned.
import sharp from 'sharp';

export const COLOURS = { red: [220, 20, 20], green: [20, 200, 20], blue: [20, 20, 220], white: [250, 250, 250] };

/** The four names are those of the quarters, row by row. One name fills all. */
export function quarters(width, height, names = 'red green blue white') {
  const colours = names.split(' ').map((name) => COLOURS[name] ?? name.split(',').map(Number));
  const data = Buffer.alloc(3 * width * height);
  for (let at = 0; at < width * height; at++) {
    const quarter = Number(at % width >= width / 2) + 2 * Number(at >= (width * height) / 2);
    data.set(colours[quarter % colours.length], 3 * at);
  }
  return sharp(data, { raw: { width, height, channels: 3 } });
}

export const quartersJpeg = (...args) =>
  quarters(...args)
    .jpeg({ quality: 95 })
    .toBuffer();

export function colourAt({ data, width, height, channels }, x, y) {
  const at = channels * (Math.floor(y * height) * width + Math.floor(x * width));
  return [...data.subarray(at, at + 3)];
}

export function quarterNames(pixels) {
  const nameOf = (colour) =>
    Object.keys(COLOURS).find((name) => COLOURS[name].every((value, at) => Math.abs(value - colour[at]) < 30));
  return [0, 1, 2, 3].map((at) => nameOf(colourAt(pixels, 0.25 + (at % 2) / 2, 0.25 + (at >> 1) / 2))).join(' ');
}
