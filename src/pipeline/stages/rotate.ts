import type { Settings } from '../../config/options.js';
import { note, warning } from '../../errors.js';
import { geometryOf } from '../../lossless/geometry.js';
import { type Angle, ORIENTATION_OF_ANGLE, type Orientation } from '../../lossless/orientation.js';
import { tagOnlyNote } from '../../rewrite/rewrite.js';
import type { FilePlan, Stage } from '../model.js';

function planTurn({ photo, edits, remarks }: FilePlan, turn: Orientation, mayTrim: boolean): void {
  if (photo.grid instanceof Error) {
    remarks.push(warning(`not turned: ${photo.grid.message}`));
    return;
  }
  const { width, height } = geometryOf(photo.grid, turn).trimmed;
  const obstacle =
    !mayTrim && width + height > 0 ? `that would trim ${width + height} pixels at the edge` : photo.misalignment;
  if (obstacle) remarks.push(tagOnlyNote(obstacle));
  if (!obstacle) edits.turn = turn;
  else if (turn !== photo.orientation) edits.orientation = turn;
}

function planStep({ photo, edits, remarks }: FilePlan, angle: Angle): void {
  const present = ([0, 90, 180, 270] as const).find((one) => ORIENTATION_OF_ANGLE[one] === photo.orientation);
  if (present === undefined)
    remarks.push(warning('its Orientation is a mirrored one, which --only-orientation does not step'));
  else edits.orientation = ORIENTATION_OF_ANGLE[((present + angle) % 360) as Angle | 0];
}

/** An angle applies to the pixels as they are stored, whatever Orientation says. */
export function rotateStage(
  settings: Pick<Settings, 'rotate-angle' | 'rotate-thumb' | 'only-orientation' | 'trim'>,
): Stage {
  const { 'rotate-angle': angle, 'rotate-thumb': thumbnailAngle, trim } = settings;
  return (files) => {
    for (const file of files) {
      const { photo, edits, remarks } = file;
      if (!photo.isJpeg) {
        if (angle ?? thumbnailAngle) remarks.push(warning('not turned: only JPEG files are rewritten'));
      } else if (angle && settings['only-orientation']) planStep(file, angle);
      else if (angle) planTurn(file, ORIENTATION_OF_ANGLE[angle], trim);
      else if (thumbnailAngle && photo.hasThumbnail) edits.thumbnailTurn = ORIENTATION_OF_ANGLE[thumbnailAngle];
      else if (thumbnailAngle) remarks.push(note('it has no thumbnail to turn'));
      else if (photo.orientation !== 1) planTurn(file, photo.orientation, trim);
    }
  };
}
