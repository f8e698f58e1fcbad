// Applies a plan's edits to the bytes of one JPEG file. No I/O.
import { parseJpeg } from '../containers/jpeg.js';
import { applySplices, movedOffset } from '../containers/splice.js';
import { attempt, hasCode, note, type Remark, RenrotError, warning } from '../errors.js';
import { readFrame } from '../lossless/frame.js';
import { geometryOf } from '../lossless/geometry.js';
import type { Orientation } from '../lossless/orientation.js';
import type { TagEdit } from '../metadata/tags/assign.js';
import { writeOriginalName } from '../metadata/xmp/original-name.js';
import { assemble } from './assemble.js';
import { reverseDelta } from './delta.js';
import { JpegDraft } from './draft.js';
import { setOrientation } from './orientation.js';
import { writeProfile } from './profile.js';
import type { Reversal } from './reverse.js';
import type { OwnersTurn } from './sidecar.js';
import type { StripLevel } from './strip/levels.js';
import { writeTags } from './tags.js';
import { replaceThumbnail } from './thumbnail.js';
import { type Turned, turnThumbnails, turnWithExtras } from './turn.js';

/** A journal stores these for a run that may have to be finished. */
export interface Edits {
  /** Turns picture and thumbnail as this Orientation value says, and sets the tag to 1. */
  turn?: Orientation;
  /** Sets the tag and leaves the pixels. */
  orientation?: Orientation;
  /** Turns the thumbnail alone. */
  thumbnailTurn?: Orientation;
  /** A JPEG picture to store as the thumbnail; in a journal, in base64. `null` removes it. */
  thumbnail?: Uint8Array | string | null;
  /** An ICC profile. `null` removes it. No journal holds one. */
  profile?: Uint8Array | null;
  /** A rewrite of its own, before all others. */
  strip?: StripLevel;
  tags?: TagEdit[];
  originalName?: string;
  /** For a sidecar. */
  ownersTurn?: OwnersTurn;
}

export type EditAction = 'rotate' | 'thumbnail' | 'orientation' | 'strip' | 'tags' | 'original-name';

export interface EditReport {
  /** What was done. An edit that could not be made has a remark instead. */
  actions: EditAction[];
  remarks: Remark[];
}

export interface Rewritten extends EditReport {
  /** The new file, or undefined if it would equal the old one. Good until this thread's next rewrite. */
  pieces?: Buffer[];
  reversal?: Reversal;
}

export const tagOnlyNote = (why: string): Remark => note(`not turned: ${why}. Its Orientation tag shows it upright`);

function turn(draft: JpegDraft, orientation: Orientation, { actions, remarks }: EditReport): Turned | undefined {
  const turned = attempt(() => turnWithExtras(draft, orientation));
  if (turned instanceof RenrotError) {
    const isIntact = hasCode(turned, 'off-grid', 'misaligned');
    if (isIntact) setOrientation(draft, orientation);
    remarks.push(isIntact ? tagOnlyNote(turned.message) : warning(`not turned: ${turned.message}`));
    return undefined;
  }
  actions.push('rotate');
  if (turnThumbnails(draft, orientation, remarks)) actions.push('thumbnail');
  return turned;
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
  const turned = edits.turn && turn(draft, edits.turn, report);
  if (edits.thumbnailTurn && turnThumbnails(draft, edits.thumbnailTurn, report.remarks))
    report.actions.push('thumbnail');
  if (edits.thumbnail !== undefined) {
    replaceThumbnail(draft, edits.thumbnail);
    report.actions.push('thumbnail');
  }
  if (edits.profile !== undefined) writeProfile(draft, edits.profile);
  if (edits.orientation) {
    setOrientation(draft, edits.orientation);
    report.actions.push('orientation');
  }
  if (edits.originalName) {
    writeOriginalName(draft.xmp(), edits.originalName);
    report.actions.push('original-name');
  }

  const splices = assemble(draft, turned?.splices ?? [], turned?.resized);
  if (splices.length === 0) return { ...report, actions: [] };
  // A tag that stands in for the turn is all that changed.
  if (report.actions.length === 0) report.actions.push('orientation');
  const pictures = turned?.pictures.map(({ start, keep }) => ({ from: start, to: movedOffset(start, splices), keep }));
  const reversal = {
    delta: reverseDelta(bytes, splices),
    turn: edits.turn &&
      pictures && { orientation: edits.turn, trimmed: geometryOf(readFrame(jpeg), edits.turn).trimmed, pictures },
  };
  return { ...report, pieces: applySplices(bytes, splices), reversal };
}
