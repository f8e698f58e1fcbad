import { warning } from '../../errors.js';
import { geometryOf } from '../../lossless/geometry.js';
import { type Angle, ORIENTATION_OF_ANGLE, type Orientation } from '../../lossless/orientation.js';
import { layerNote, offGridNote } from '../../rewrite/rewrite.js';
import type { FilePlan, Stage } from '../model.js';

function planTurn({ photo, edits, remarks }: FilePlan, turn: Orientation, mayTrim: boolean): void {
  if (photo.alignedLayer) {
    remarks.push(layerNote(photo.alignedLayer));
  } else if (photo.grid instanceof Error) {
    remarks.push(warning(`not turned: ${photo.grid.message}`));
  } else {
    const { width, height } = geometryOf(photo.grid, turn).trimmed;
    if (mayTrim || width + height === 0) {
      edits.turn = turn;
      return;
    }
    if (turn !== photo.orientation) edits.orientation = turn;
    remarks.push(offGridNote(`that would trim ${width + height} pixels at the edge`));
  }
}

/** An angle applies to the pixels as they are stored, whatever Orientation says. */
export function rotateStage(angle: Angle | undefined, mayTrim: boolean): Stage {
  return (files) => {
    for (const file of files) {
      const turn = angle ? ORIENTATION_OF_ANGLE[angle] : file.photo.orientation;
      if (turn !== 1) planTurn(file, turn, mayTrim);
    }
  };
}
