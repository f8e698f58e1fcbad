// The two copies of a picture. They are made from bare pixels, so they hold only the tags that are put in here.
import type { Pixels } from '../pictures/pixels.js';
import type { Details } from './details.js';
import { type Shelf, type Still, stillOf } from './shelf.js';

/** Twice the height of a row of the grid, for dense screens. */
const SMALL = { width: 1600, height: 480 };
const LONGEST_NOTICE = 1000;

function sexagesimal(degrees: number): string {
  const thousandths = Math.round(Math.abs(degrees) * 3_600_000);
  return `${Math.floor(thousandths / 3_600_000)}/1 ${Math.floor(thousandths / 60_000) % 60}/1 ${thousandths % 60_000}/1000`;
}

/** By directory, as libvips numbers them. */
export function exifFor({ creator, copyright, position }: Details): Record<string, Record<string, string>> {
  const credits = Object.entries({ Artist: creator, Copyright: copyright }).flatMap(([name, text]) =>
    // libvips takes a bracket at the end for its own description of the value, and drops it.
    text ? [[name, `${text.slice(0, LONGEST_NOTICE)} ()`]] : [],
  );
  const gps = position && {
    GPSLatitudeRef: position[0] < 0 ? 'S' : 'N',
    GPSLatitude: sexagesimal(position[0]),
    GPSLongitudeRef: position[1] < 0 ? 'W' : 'E',
    GPSLongitude: sexagesimal(position[1]),
  };
  return { IFD0: Object.fromEntries(credits), ...(gps && { IFD3: gps }) };
}

function meanColour({ data, channels, width, height }: Pixels): string {
  const count = Math.min(width * height, 997);
  const sums = [0, 1, 2].map((channel) => {
    let sum = 0;
    for (let at = 0; at < count; at++) {
      const start = Math.floor((at * width * height) / count) * channels;
      const opacity = channels === 4 ? (data[start + 3] as number) / 255 : 1;
      sum += opacity * (data[start + channel] as number) + (1 - opacity) * 255;
    }
    return Math.round(sum / count);
  });
  return Buffer.from(sums).toString('hex');
}

export async function writeStill(shelf: Shelf, key: string, pixels: Pixels, details: Details): Promise<Still> {
  const { default: sharp } = await import('sharp');
  const { data, ...raw } = pixels;
  const picture = () => sharp(data, { raw, limitInputPixels: false }).flatten({ background: 'white' });
  const [small, large] = await Promise.all([
    picture()
      .resize({ ...SMALL, fit: 'inside', withoutEnlargement: true })
      .jpeg({ quality: 78 })
      .toBuffer(),
    picture().withExif(exifFor(details)).jpeg({ quality: 86 }).toBuffer(),
  ]);
  const still = stillOf(key, pixels, meanColour(pixels));
  await Promise.all([shelf.write(still.small, small), shelf.write(still.large, large)]);
  return still;
}
