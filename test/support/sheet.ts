// Photos of one colour, and finding them again on a sheet.
import sharp from 'sharp';
import { photo } from './photo.js';

export async function plainPhoto(background, { width = 600, height = 400, ...options } = {}) {
  const picture = await sharp({ create: { width, height, channels: 3, background } })
    .jpeg({ quality: 98 })
    .toBuffer();
  return photo({ picture, ...options });
}

export async function look(file) {
  const { data, info } = await sharp(file).ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  const { width, height } = info;
  return {
    width,
    height,
    at: (x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x + 1))],
    /** The box around all pixels of about this colour, as x, y, width and height. */
    find(colour, tolerance = 6) {
      let [left, top, right, bottom] = [width, height, -1, -1];
      for (let at = 0; at < width * height; at++) {
        if (colour.some((value, channel) => Math.abs(data[4 * at + channel] - value) > tolerance)) continue;
        const [x, y] = [at % width, Math.floor(at / width)];
        [left, top, right, bottom] = [Math.min(left, x), Math.min(top, y), Math.max(right, x), Math.max(bottom, y)];
      }
      return right < 0 ? undefined : [left, top, right - left + 1, bottom - top + 1];
    },
  };
}
