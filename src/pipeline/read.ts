// Reads what the stages need to know about one file, from its headers alone.
import { basename } from 'node:path';
import { isJpeg, type JpegHeader, readJpegHeader } from '../containers/jpeg.js';
import { attempt, type Remark, RenrotError } from '../errors.js';
import { readFrame } from '../lossless/frame.js';
import { isOrientation, type Orientation } from '../lossless/orientation.js';
import { TAG } from '../metadata/exif/read.js';
import { alignedLayer, hasFaceRegions } from '../metadata/extras.js';
import { fromXmp, JpegMetadata, type Metadata } from '../metadata/jpeg-metadata.js';
import { readOriginalName } from '../metadata/xmp/original-name.js';
import { hasThumbnail } from '../rewrite/thumbnail.js';
import { identityOf, withFile } from '../storage/read.js';
import { captureTime } from '../time/capture.js';
import type { Photo } from './model.js';

/** EXIF's value counts if there is one. Anything but 1 to 8, such as the 0 of some phones, means upright. */
function orientationOf(metadata: Metadata): Orientation {
  const value =
    metadata.exif?.number('IFD0', TAG.Orientation) ?? Number(fromXmp(metadata, (xmp) => xmp.text('tiff:Orientation')));
  return isOrientation(value) ? value : 1;
}

function gridOf(header: JpegHeader): Photo['grid'] {
  return attempt(() => {
    const { width, height, mcuWidth, mcuHeight } = readFrame(header);
    return { width, height, mcuWidth, mcuHeight };
  });
}

export function readPhoto(path: string): Photo {
  return withFile(path, (source, stats) => {
    if (source.size === 0) throw new RenrotError('empty', 'the file is empty. Copy it from the card again');
    if (!isJpeg(source)) throw new RenrotError('not-an-image', 'it is not a JPEG picture');
    const header = readJpegHeader(source);
    if (header.fault?.code === 'cut-short') throw header.fault;
    const metadata = new JpegMetadata(header);
    const originalName = fromXmp(metadata, readOriginalName);
    const names = originalName ? [originalName, basename(path)] : [basename(path)];
    const timeRemarks: Remark[] = [];
    return {
      path,
      identity: identityOf(stats),
      time: captureTime({ metadata, names, mtimeMs: stats.mtimeMs }, timeRemarks),
      timeRemarks,
      originalName,
      orientation: orientationOf(metadata),
      grid: gridOf(header),
      hasThumbnail: hasThumbnail(metadata.exif),
      hasFaceRegions: hasFaceRegions(metadata),
      alignedLayer: alignedLayer(metadata),
      fault: header.fault ?? metadata.xmpFault,
    };
  });
}
