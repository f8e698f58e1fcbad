// The tags that say how the picture stands and how large it is.
import type { Size } from '../lossless/geometry.js';
import type { Orientation } from '../lossless/orientation.js';
import { TAG } from '../metadata/exif/read.js';
import type { XmpEditor } from '../metadata/xmp/edit.js';
import type { JpegDraft } from './draft.js';
import { exifWith } from './exif-tags.js';

/** For a picture whose pixels stay: the tag makes viewers turn it. */
export function setOrientation(draft: JpegDraft, orientation: Orientation): void {
  exifWith(draft, 'IFD0').setInteger('IFD0', TAG.Orientation, orientation);
  for (const editor of draft.exifEditors) {
    editor.updateInteger('IFD0', TAG.Orientation, orientation);
    editor.updateInteger('IFD1', TAG.Orientation, orientation);
  }
  for (const editor of draft.xmpEditors) editor.update('tiff:Orientation', String(orientation));
}

/** Tags that the file lacks are not added. */
export function markSize(draft: JpegDraft, { width, height }: Size): void {
  for (const editor of draft.exifEditors) {
    for (const ifd of ['IFD0', 'ExifIFD'] as const) {
      editor.updateInteger(ifd, TAG.ImageWidth, width);
      editor.updateInteger(ifd, TAG.ImageHeight, height);
      editor.updateInteger(ifd, TAG.ExifImageWidth, width);
      editor.updateInteger(ifd, TAG.ExifImageHeight, height);
    }
  }
  for (const editor of draft.xmpEditors) markXmpSize(editor, { width, height });
}

export function markXmpSize(editor: XmpEditor, { width, height }: Size): void {
  editor.update('tiff:ImageWidth', String(width));
  editor.update('tiff:ImageLength', String(height));
  editor.update('exif:PixelXDimension', String(width));
  editor.update('exif:PixelYDimension', String(height));
}

/** For a picture that was turned. */
export function markUpright(draft: JpegDraft, size: Size): void {
  for (const editor of draft.exifEditors) {
    for (const ifd of ['IFD0', 'ExifIFD'] as const) editor.updateInteger(ifd, TAG.Orientation, 1);
  }
  for (const editor of draft.xmpEditors) editor.update('tiff:Orientation', '1');
  markSize(draft, size);
}
