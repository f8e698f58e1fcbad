import { isOrientation, type Orientation } from '../lossless/orientation.js';
import { TAG } from './exif/read.js';
import { fromExif, fromXmp, type Metadata } from './jpeg-metadata.js';

/** EXIF's value counts if there is one. Anything but 1 to 8, such as the 0 of some phones, means upright. */
export function orientationOf(metadata: Metadata): Orientation {
  const value =
    fromExif(metadata, (exif) => exif.number('IFD0', TAG.Orientation)) ??
    Number(fromXmp(metadata, (xmp) => xmp.text('tiff:Orientation')));
  return isOrientation(value) ? value : 1;
}
