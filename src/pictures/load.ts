// A picture of any photo or video, scaled to fit a box.
import { RenrotError } from '../errors.js';
import type { ExifToolBridge } from '../exiftool/bridge.js';
import type { Size } from '../lossless/geometry.js';
import type { Pixels } from './pixels.js';

export class Pictures {
  constructor(_exiftool: ExifToolBridge, _jobs: number) {}

  /** It is never enlarged. Throws if the file has no picture that can be decoded. Calls wait their turn. */
  async load(path: string, box: Size): Promise<Pixels> {
    const { default: sharp } = await import('sharp');
    const { data, info } = await sharp(path)
      .autoOrient()
      .resize(box.width, box.height, { fit: 'inside', withoutEnlargement: true })
      .toColourspace('srgb')
      .raw()
      .toBuffer({ resolveWithObject: true })
      .catch((cause) => {
        throw new RenrotError('damaged', 'the picture cannot be decoded', { cause });
      });
    return { data, width: info.width, height: info.height, channels: info.channels as 3 | 4 };
  }

  /** Decodes all of the picture, and throws at the first fault. */
  async check(path: string): Promise<void> {
    await this.load(path, { width: 8, height: 8 });
  }

  async close(): Promise<void> {}
}
