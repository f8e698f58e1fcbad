// Turns, replaces and removes the small picture in EXIF's IFD1.
import { parseJpeg } from '../containers/jpeg.js';
import { RenrotError } from '../errors.js';
import { readFrame } from '../lossless/frame.js';
import { type Size, turnedIndex } from '../lossless/geometry.js';
import { type Orientation, transformOf } from '../lossless/orientation.js';
import { turnBytes } from '../lossless/turn.js';
import type { ExifEditor } from '../metadata/exif/edit.js';
import { type Exif, type Extent, TAG } from '../metadata/exif/read.js';
import { type JpegDraft, MAX_EXIF_BYTES } from './draft.js';
import { exifWith } from './exif-tags.js';

export function hasThumbnail(exif: Exif | undefined): boolean {
  return exif !== undefined && (exif.thumbnail() !== undefined || exif.strips().length > 0);
}

function bytesOf(exif: Exif, { at, size }: Extent): Buffer {
  const bytes = exif.tiff.source.read(at, size);
  if (bytes.length < size) throw new RenrotError('damaged', 'it lies outside the EXIF data');
  return bytes;
}

function turnCompressed(editor: ExifEditor, extent: Extent, orientation: Orientation): Size {
  const bytes = bytesOf(editor.exif, extent);
  const turn = (method: 'fast' | 'compact'): Buffer => {
    const turned = turnBytes(bytes, orientation, method);
    const { pictureEnd } = parseJpeg(turned);
    // Some cameras count their padding as a part of the thumbnail. It is room that we may use.
    const isPadded = turned.subarray(pictureEnd).every((byte) => byte === 0 || byte === 0xff);
    editor.setThumbnail(isPadded ? turned.subarray(0, pictureEnd) : turned);
    return turned;
  };
  const turned = turn('fast');
  // DCF asks for the standard Huffman tables here, so tailored ones are only the way out of a full block.
  if (editor.build().length > MAX_EXIF_BYTES) turn('compact');
  return readFrame(parseJpeg(turned));
}

function turnUncompressed(editor: ExifEditor, orientation: Orientation): Size {
  const { exif } = editor;
  const number = (tag: number): number => exif.number('IFD1', tag) ?? 0;
  const [width, height] = [number(TAG.ImageWidth), number(TAG.ImageHeight)];
  const [strip, another] = exif.strips();
  if (!strip || another || strip.size !== 3 * width * height || number(TAG.PlanarConfiguration) > 1) {
    throw new RenrotError('unsupported', 'it is stored in an unusual way');
  }
  const pixels = bytesOf(exif, strip);
  const transform = transformOf(orientation);
  const turned = Buffer.alloc(pixels.length);
  for (let from = 0; from < width * height; from++) {
    const to = turnedIndex(transform, from % width, Math.floor(from / width), width, height);
    pixels.copy(turned, 3 * to, 3 * from, 3 * from + 3);
  }
  const size = transform.transpose ? { width: height, height: width } : { width, height };
  editor.patch(strip.at, turned);
  editor.updateInteger('IFD1', TAG.RowsPerStrip, size.height);
  return size;
}

/** Throws, having changed nothing, if the thumbnail cannot be turned. */
export function turnThumbnail(editor: ExifEditor, orientation: Orientation): void {
  const extent = editor.exif.thumbnail();
  const { width, height } = extent
    ? turnCompressed(editor, extent, orientation)
    : turnUncompressed(editor, orientation);
  editor.updateInteger('IFD1', TAG.ImageWidth, width);
  editor.updateInteger('IFD1', TAG.ImageHeight, height);
  editor.updateInteger('IFD1', TAG.Orientation, 1);
}

export function replaceThumbnail(draft: JpegDraft, picture: Uint8Array | string | null): void {
  // The tags of an uncompressed thumbnail would be wrong for a JPEG one.
  for (const editor of draft.exifEditors)
    if (picture === null ? hasThumbnail(editor.exif) : editor.exif.strips().length > 0) editor.removeThumbnail();
  if (picture === null) return;
  const bytes = typeof picture === 'string' ? Buffer.from(picture, 'base64') : Buffer.from(picture);
  const { width, height } = readFrame(parseJpeg(bytes));
  const editor = exifWith(draft, 'IFD1');
  editor.setThumbnail(bytes);
  if (editor.has('IFD1', TAG.ImageWidth)) editor.setInteger('IFD1', TAG.ImageWidth, width);
  if (editor.has('IFD1', TAG.ImageHeight)) editor.setInteger('IFD1', TAG.ImageHeight, height);
}
