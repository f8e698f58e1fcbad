import type { Settings } from '../../config/options.js';
import { note, warning } from '../../errors.js';
import { geometryOf } from '../../lossless/geometry.js';
import { type Angle, ORIENTATION_OF_ANGLE, type Orientation } from '../../lossless/orientation.js';
import { tagOnlyNote } from '../../rewrite/rewrite.js';
import type { FilePlan, Stage } from '../model.js';

export const VIDEO_ROTATION = { name: 'Rotation#' };

const angleOf = (orientation: Orientation): number | undefined =>
  ([0, 90, 180, 270] as const).find((one) => ORIENTATION_OF_ANGLE[one] === orientation);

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
  const present = angleOf(photo.orientation);
  if (present === undefined)
    remarks.push(warning('its Orientation is a mirrored one, which --only-orientation does not step'));
  else edits.orientation = ORIENTATION_OF_ANGLE[((present + angle) % 360) as Angle | 0];
}

/** Videos and HEIF pictures are shown by a rotation of their own. HEIF counts quarter turns to the left. */
function planOtherStep(file: FilePlan, angle: Angle, usesSidecar: boolean): void {
  const { photo, edits } = file;
  planStep(file, angle);
  if (usesSidecar || !edits.orientation) return;
  const degrees =
    photo.kind === 'video'
      ? (Number(photo.tags[VIDEO_ROTATION.name] ?? 0) + angle) % 360
      : (angleOf(edits.orientation) ?? 0);
  const orientation = { name: 'Orientation#', text: String(edits.orientation) };
  const quarters = { name: 'Rotation#', group: 'QuickTime', text: String(((360 - degrees) % 360) / 90) };
  file.foreignTags =
    photo.kind === 'video'
      ? [{ name: 'Rotation', text: String(degrees) }]
      : [orientation, ...(photo.kind === 'heif' ? [quarters] : [])];
}

/** An angle applies to the pixels as they are stored, whatever Orientation says. */
export function rotateStage(
  settings: Pick<Settings, 'rotate-angle' | 'rotate-thumb' | 'only-orientation' | 'trim' | 'sidecar'>,
): Stage {
  const { 'rotate-angle': angle, 'rotate-thumb': thumbnailAngle, trim } = settings;
  return (files) => {
    for (const file of files) {
      const { photo, edits, remarks } = file;
      if (photo.kind !== 'jpeg') {
        if (angle && settings['only-orientation']) planOtherStep(file, angle, settings.sidecar);
        else if (angle ?? thumbnailAngle)
          remarks.push(warning('not turned: only JPEG files can be. --only-orientation sets the tag'));
      } else if (angle && settings['only-orientation']) planStep(file, angle);
      else if (angle) planTurn(file, ORIENTATION_OF_ANGLE[angle], trim);
      else if (thumbnailAngle && photo.hasThumbnail) edits.thumbnailTurn = ORIENTATION_OF_ANGLE[thumbnailAngle];
      else if (thumbnailAngle) remarks.push(note('it has no thumbnail to turn'));
      else if (photo.orientation !== 1) planTurn(file, photo.orientation, trim);
    }
  };
}
