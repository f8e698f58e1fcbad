import { parseJpeg } from '../containers/jpeg.js';
import { applySplices } from '../containers/splice.js';
import { type Remark, RenrotError } from '../errors.js';
import { readFrame } from '../lossless/frame.js';
import { geometryOf } from '../lossless/geometry.js';
import { ORIENTATION_OF_ANGLE } from '../lossless/orientation.js';
import { JpegMetadata } from '../metadata/jpeg-metadata.js';
import { orientationOf } from '../metadata/orientation.js';
import { trimRemarks } from '../pipeline/results.js';
import { demand } from '../plugins/shape.js';
import { assemble } from '../rewrite/assemble.js';
import { JpegDraft } from '../rewrite/draft.js';
import { turnThumbnails, turnWithExtras } from '../rewrite/turn.js';
import { checkOptions, joinPieces, jpegBytes } from './boundary.js';
import type { Edited, RotateOptions } from './types.js';

/** A run falls back on the Orientation tag where the pixels cannot turn. A caller gets the error, and decides. */
export function rotate(given: Uint8Array, options: RotateOptions = {}): Edited {
  checkOptions(options, ['angle', 'trim']);
  const { angle, trim = true } = options;
  demand([undefined, 90, 180, 270].includes(angle), 'angle', '90, 180 or 270', angle);
  demand(typeof trim === 'boolean', 'trim', 'true or false', trim);
  const bytes = jpegBytes(given);
  const jpeg = parseJpeg(bytes);
  const turn = angle ? ORIENTATION_OF_ANGLE[angle] : orientationOf(new JpegMetadata(jpeg));
  if (turn === 1) return { bytes: joinPieces([bytes]), changed: false, warnings: [] };

  const { trimmed } = geometryOf(readFrame(jpeg), turn);
  if (!trim && trimmed.width + trimmed.height > 0)
    throw new RenrotError('off-grid', `turning would trim ${trimmed.width + trimmed.height} pixels at the edge`);
  const remarks: Remark[] = trimRemarks(trimmed);
  const draft = new JpegDraft(jpeg);
  const { splices, resized } = turnWithExtras(draft, turn);
  turnThumbnails(draft, turn, remarks);
  return {
    // The pieces lie in the kernel's memory, which the next turn uses again.
    bytes: joinPieces(applySplices(bytes, assemble(draft, splices, resized))),
    changed: true,
    warnings: remarks.map(({ message }) => message),
  };
}
