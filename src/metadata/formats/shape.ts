// A file's format by name, and the size of its picture. Both are what ExifTool gives as FileType and ImageSize.
import { contentOf, findBox, riffChunks } from '../../containers/boxes.js';
import type { Container } from '../../containers/formats.js';
import { isFrame, type JpegHeader, payloadOf, readJpegHeader } from '../../containers/jpeg.js';
import type { ByteSource } from '../../containers/source.js';
import type { Size } from '../../lossless/geometry.js';
import { heifShape, movieShape } from './shape-iso.js';
import { rafShape, tiffShape } from './shape-tiff.js';

/** What is missing is for ExifTool to say. */
export interface Shape {
  format?: string;
  stored?: Size;
  /** Only from a format whose viewers go by its own boxes, and not by EXIF's Orientation. */
  shown?: Size;
}

const JPEG_VARIANT = /\.(mpo|jps|thm|insp)$/i;

export const jpegType = (name: string): string => JPEG_VARIANT.exec(name)?.[1]?.toUpperCase() ?? 'JPEG';

export function frameSize(header: JpegHeader): Size | undefined {
  const frame = header.segments.find(({ marker }) => isFrame(marker));
  const bytes = frame && payloadOf(header, frame);
  return bytes && bytes.length >= 5 ? { width: bytes.readUInt16BE(3), height: bytes.readUInt16BE(1) } : undefined;
}

function pngSize(source: ByteSource): Size | undefined {
  const head = source.read(12, 12);
  const isThere = head.length === 12 && head.toString('latin1', 0, 4) === 'IHDR';
  return isThere ? { width: head.readUInt32BE(4), height: head.readUInt32BE(8) } : undefined;
}

/** The first chunk is the canvas, or else the only picture (RFC 9649 sections 2.5 to 2.7). */
function webpSize(source: ByteSource): Size | undefined {
  const chunk = Buffer.concat([source.read(12, 18)], 18);
  switch (chunk.toString('latin1', 0, 4)) {
    case 'VP8X':
      return { width: chunk.readUIntLE(12, 3) + 1, height: chunk.readUIntLE(15, 3) + 1 };
    case 'VP8L':
      return { width: (chunk.readUInt32LE(9) & 0x3fff) + 1, height: ((chunk.readUInt32LE(9) >> 14) & 0x3fff) + 1 };
    case 'VP8 ':
      return { width: chunk.readUInt16LE(14) & 0x3fff, height: chunk.readUInt16LE(16) & 0x3fff };
    default:
      return undefined;
  }
}

function aviSize(source: ByteSource): Size | undefined {
  const list = findBox(riffChunks(source, { start: 12, end: source.size }), 'hdrl');
  const header = contentOf(source, list && findBox(riffChunks(source, list), 'avih'), 40);
  return header.length === 40 ? { width: header.readUInt32LE(32), height: header.readUInt32LE(36) } : undefined;
}

const READERS: Record<Container, (source: ByteSource, extension: string) => Shape> = {
  jpeg: (source, extension) => ({
    format: jpegType(`.${extension}`),
    stored: frameSize(readJpegHeader(source)),
  }),
  png: (source) => ({ format: 'PNG', stored: pngSize(source) }),
  webp: (source) => ({ format: 'WEBP', stored: webpSize(source) }),
  avi: (source) => ({ format: 'AVI', stored: aviSize(source) }),
  tiff: tiffShape,
  raf: rafShape,
  heif: heifShape,
  movie: movieShape,
  other: () => ({}),
};

/** Most raw formats are TIFF files that only their `extension`, here without its dot, tells apart. */
export function readShape(source: ByteSource, container: Container, extension: string): Shape {
  const shape = READERS[container](source, extension.toUpperCase());
  return shape.stored?.width && shape.stored.height ? shape : { format: shape.format };
}
