// Turns a file's picture with all that belongs to it: thumbnail, previews, gain and depth maps, face regions.
import { type Jpeg, parsePicture } from '../containers/jpeg.js';
import { readSamsungTrailer } from '../containers/samsung.js';
import type { Splice } from '../containers/splice.js';
import { attempt, type Remark, RenrotError, warning } from '../errors.js';
import { readFrame } from '../lossless/frame.js';
import { keptSize, type Size } from '../lossless/geometry.js';
import type { Orientation } from '../lossless/orientation.js';
import { turnPicture } from '../lossless/turn.js';
import { claimsLayer, misaligned } from '../metadata/extras.js';
import { JpegMetadata } from '../metadata/jpeg-metadata.js';
import { orientationOf } from '../metadata/orientation.js';
import { type AlignedPicture, alignExtras, cannotTurn } from './alignment.js';
import { assemble, embed } from './assemble.js';
import { JpegDraft } from './draft.js';
import { markUpright } from './orientation.js';
import type { Resized } from './pointers.js';
import { turnRegions } from './regions.js';
import { hasThumbnail, turnThumbnail } from './thumbnail.js';

export interface Turned {
  splices: Splice[];
  resized: Resized[];
  /** Where each turned picture starts in the old file, and how much of it is kept. */
  pictures: { start: number; keep: Size }[];
}

const PICTURE_START = Buffer.from([0xff, 0xd8, 0xff]);

/** Says whether any was turned. */
export function turnThumbnails(draft: JpegDraft, orientation: Orientation, remarks: Remark[]): boolean {
  const failures = draft.exifEditors
    .filter(({ exif }) => hasThumbnail(exif))
    .map((editor) => attempt(() => turnThumbnail(editor, orientation)));
  for (const failure of failures)
    if (failure) remarks.push(warning(`the thumbnail is not turned: ${failure.message.split('. ')[0]}`));
  return failures.includes(undefined);
}

function turnExtra(file: Jpeg, picture: AlignedPicture, orientation: Orientation): Turned {
  try {
    const draft = new JpegDraft(parsePicture(file.bytes, picture.start));
    const keep = picture.keep ?? keptSize(readFrame(draft.jpeg), orientation);
    const turned = turnPicture(draft.jpeg, orientation, { purpose: 'embedded', keep });
    // The next small picture takes the same kernel.
    const copies = turned.splices.map((splice) => ({ ...splice, bytes: Buffer.from(splice.bytes) }));
    markUpright(draft, turned.size);
    turnThumbnails(draft, orientation, []);
    const [splices, resized] = embed(assemble(draft, copies), picture.start, [picture.length, draft.jpeg.pictureEnd]);
    return { splices, resized: [resized], pictures: [{ start: picture.start, keep }] };
  } catch (error) {
    throw error instanceof RenrotError ? cannotTurn(picture, error) : error;
  }
}

/** Only the whole file shows these. */
function checkTrailer(metadata: JpegMetadata, jpeg: Jpeg, extras: readonly AlignedPicture[]): void {
  if (readSamsungTrailer(jpeg).blocks.some(({ name }) => name.includes('DepthMap')))
    throw misaligned('its depth map is stored in a way that renrot cannot turn');
  const isLost = extras.every(({ kind }) => kind === 'preview') && claimsLayer(metadata);
  const searchFrom = extras.reduce((end, { start, length }) => Math.max(end, start + length), jpeg.pictureEnd);
  if (isLost && jpeg.bytes.includes(PICTURE_START, searchFrom))
    throw misaligned('its gain or depth map is not where its index says');
}

/** Throws, with the draft as it was, unless everything can turn. The thumbnail is the caller's. */
export function turnWithExtras(draft: JpegDraft, orientation: Orientation): Turned {
  const { jpeg } = draft;
  const frame = readFrame(jpeg);
  const metadata = new JpegMetadata(jpeg);
  const extras = alignExtras(metadata, frame, orientation, jpeg.pictureEnd);
  checkTrailer(metadata, jpeg, extras);
  const regions = draft.xmpEditors.map(({ xmp }) => turnRegions(xmp, frame, orientationOf(metadata), orientation));

  const parts: Turned[] = [];
  let done = jpeg.pictureEnd;
  // An index may also list a picture that lies within another, as its thumbnail.
  for (const picture of extras) {
    if (picture.start < done) continue;
    parts.push(turnExtra(jpeg, picture, orientation));
    done = picture.start + (parts.at(-1)?.resized[0]?.lengths.at(-1) ?? 0);
  }
  const { splices, size } = turnPicture(jpeg, orientation);
  parts.unshift({ splices, resized: [], pictures: [{ start: 0, keep: keptSize(frame, orientation) }] });

  for (const [index, editor] of draft.xmpEditors.entries()) editor.setTexts(regions[index] ?? []);
  markUpright(draft, size);
  return {
    splices: parts.flatMap((part) => part.splices),
    resized: parts.flatMap((part) => part.resized),
    pictures: parts.flatMap((part) => part.pictures),
  };
}
