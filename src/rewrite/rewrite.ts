// Applies a plan's edits to the bytes of one JPEG file. No I/O.
import { type Jpeg, parseJpeg } from '../containers/jpeg.js';
import { applySplices, movedOffset, type Splice } from '../containers/splice.js';
import { attempt, note, type Remark, RenrotError, warning } from '../errors.js';
import type { Orientation } from '../lossless/orientation.js';
import { turnPicture } from '../lossless/turn.js';
import { alignedLayerInTrailer } from '../metadata/extras.js';
import type { TagEdit } from '../metadata/tags/assign.js';
import { writeOriginalName } from '../metadata/xmp/original-name.js';
import { descendants, fieldOf, type XmpNode } from '../metadata/xmp/read.js';
import { JpegDraft } from './draft.js';
import { exifWith } from './exif-tags.js';
import { markUpright, setOrientation } from './orientation.js';
import { correctAfcpTrailer, correctExifPointers, correctMpfIndex } from './pointers.js';
import { writeTags } from './tags.js';
import { hasThumbnail, turnThumbnail } from './thumbnail.js';

export interface Edits {
  /** Turns picture and thumbnail as this Orientation value says, and sets the tag to 1. */
  turn?: Orientation;
  /** Sets the tag and leaves the pixels. */
  orientation?: Orientation;
  /** Turns the thumbnail alone. */
  thumbnailTurn?: Orientation;
  /** A JPEG picture to store as the thumbnail. */
  thumbnail?: Uint8Array;
  tags?: TagEdit[];
  originalName?: string;
}

export type EditAction = 'rotate' | 'thumbnail' | 'orientation' | 'tags' | 'original-name';

export interface EditReport {
  /** What was done. An edit that could not be made has a remark instead. */
  actions: EditAction[];
  remarks: Remark[];
}

export interface Rewritten extends EditReport {
  /** The new file, or undefined if it would equal the old one. Good until this thread's next rewrite. */
  pieces?: Buffer[];
}

export const layerNote = (layer: string): Remark => note(`not turned: it has ${layer}, which would no longer match`);
export const offGridNote = (why: string): Remark => note(`not turned: ${why}. Its Orientation tag shows it upright`);

function turnThumbnails(draft: JpegDraft, orientation: Orientation, { actions, remarks }: EditReport): void {
  for (const editor of draft.exifEditors.filter(({ exif }) => hasThumbnail(exif))) {
    const failure = attempt(() => turnThumbnail(editor, orientation));
    if (failure) remarks.push(warning(`the thumbnail is not turned: ${failure.message.split('. ')[0]}`));
    else if (!actions.includes('thumbnail')) actions.push('thumbnail');
  }
}

function turn(draft: JpegDraft, orientation: Orientation, { actions, remarks }: EditReport): Splice[] {
  const { jpeg } = draft;
  const layer = alignedLayerInTrailer(jpeg.bytes.subarray(jpeg.pictureEnd));
  if (layer) {
    remarks.push(layerNote(layer));
    return [];
  }
  const picture = attempt(() => turnPicture(jpeg, orientation));
  if (picture instanceof RenrotError) {
    if (picture.code === 'off-grid') setOrientation(draft, orientation);
    remarks.push(
      picture.code === 'off-grid' ? offGridNote(picture.message) : warning(`not turned: ${picture.message}`),
    );
    return [];
  }
  actions.push('rotate');
  markUpright(draft, picture.size);
  turnThumbnails(draft, orientation, { actions, remarks });
  return picture.splices;
}

/** Google's container directory counts from the end of the file, so only the first picture's length can change. */
function correctContainerDirectory(draft: JpegDraft, otherSplices: readonly Splice[]): void {
  const primaryLength = (nodes: XmpNode[]): XmpNode | undefined => {
    const item = descendants(nodes, 'Container:Item').find((one) => fieldOf(one, 'Item:Semantic')?.text === 'Primary');
    return item && fieldOf(item, 'Item:Length');
  };
  for (const editor of draft.xmpEditors) {
    // The length includes its own digits, so it may take a second round to settle.
    for (let round = 0; round < 2; round++) {
      const length = primaryLength(editor.xmp.properties);
      if (!length || !Number(length.text)) break;
      editor.setText(length, String(movedOffset(draft.jpeg.pictureEnd, [...otherSplices, ...draft.textSplices()])));
    }
  }
}

function changes({ bytes }: Jpeg, splice: Splice): boolean {
  return !splice.bytes.equals(bytes.subarray(splice.start, splice.end));
}

/** Throws for a file that is not fully understood, and for metadata that would not fit. */
export function rewriteJpeg(bytes: Buffer, edits: Edits): Rewritten {
  const jpeg = parseJpeg(bytes);
  const draft = new JpegDraft(jpeg);
  const report: EditReport = { actions: [], remarks: [] };

  // Tags come first, so that the turn has the last word on Orientation and size.
  if (edits.tags) {
    writeTags(draft, edits.tags);
    report.actions.push('tags');
  }
  const pictureSplices = edits.turn ? turn(draft, edits.turn, report) : [];
  if (edits.thumbnailTurn) turnThumbnails(draft, edits.thumbnailTurn, report);
  if (edits.thumbnail) {
    exifWith(draft, 'IFD1').setThumbnail(Buffer.from(edits.thumbnail));
    report.actions.push('thumbnail');
  }
  if (edits.orientation) {
    setOrientation(draft, edits.orientation);
    report.actions.push('orientation');
  }
  if (edits.originalName) {
    writeOriginalName(draft.xmp(), edits.originalName);
    report.actions.push('original-name');
  }

  const exifSplices = draft.exifSplices();
  if ([...pictureSplices, ...exifSplices, ...draft.textSplices()].every((splice) => !changes(jpeg, splice))) {
    return { ...report, actions: [] };
  }
  correctContainerDirectory(draft, [...pictureSplices, ...exifSplices]);
  const splices = [...exifSplices, ...draft.textSplices(), ...pictureSplices];
  for (const splice of exifSplices) correctExifPointers(jpeg, splice, splices);
  splices.push(...correctMpfIndex(jpeg, splices), ...correctAfcpTrailer(jpeg, splices));
  return { ...report, pieces: applySplices(bytes, splices) };
}
