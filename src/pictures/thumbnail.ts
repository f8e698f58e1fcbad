import { RenrotError } from '../errors.js';
import type { Size } from '../lossless/geometry.js';

/** A small copy of a picture as it is stored, so that one Orientation tag serves both. */
export async function makeThumbnail(jpeg: Buffer, { width, height }: Size): Promise<Buffer> {
  const { default: sharp } = await import('sharp');
  try {
    return await sharp(jpeg, { limitInputPixels: false })
      .resize(width, height, { fit: 'inside', withoutEnlargement: true })
      // DCF asks for the standard Huffman tables.
      .jpeg({ quality: 80, optimiseCoding: false })
      .toBuffer();
  } catch (cause) {
    throw new RenrotError('damaged', 'the picture cannot be decoded', { cause });
  }
}
