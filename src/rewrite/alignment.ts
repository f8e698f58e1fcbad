// Whether the extra pictures of a file stay aligned with its own in a turn. Headers are enough to tell.
import { type JpegHeader, readJpegHeader } from '../containers/jpeg.js';
import { sliceSource } from '../containers/source.js';
import { attempt, explain } from '../errors.js';
import { readFrame } from '../lossless/frame.js';
import { type Grid, isCrosswise, keptSize, type Size } from '../lossless/geometry.js';
import type { Orientation } from '../lossless/orientation.js';
import { type ExtraPicture, extraPictures, misaligned } from '../metadata/extras.js';
import type { JpegMetadata } from '../metadata/jpeg-metadata.js';

export interface AlignedPicture extends ExtraPicture {
  /** The part of it to turn, if it must lose the same share of its edge as the picture. */
  keep?: Size;
}

export const cannotTurn = ({ kind }: ExtraPicture, cause: unknown): Error =>
  misaligned(`its ${kind} cannot be turned: ${explain(cause).message.split('. ')[0]}`);

function gridOf({ source }: JpegHeader, picture: ExtraPicture): Grid {
  const frame = attempt(() =>
    readFrame(readJpegHeader(sliceSource(source, picture.start, source.size - picture.start))),
  );
  if (frame instanceof Error) throw cannotTurn(picture, frame);
  return frame;
}

/** The length of a map's side that covers this share of it, to less than a pixel. Edges can only be cut at a block. */
function matchingLength(length: number, mcu: number, longest: number, share: number): number | undefined {
  const wanted = length * share;
  return [longest, mcu * Math.round(wanted / mcu)].find(
    (one) => one > 0 && one <= longest && Math.abs(one - wanted) < 1,
  );
}

/** The pictures to turn along with the file's own. Throws if one would no longer match. */
export function alignExtras(
  metadata: JpegMetadata,
  main: Grid,
  orientation: Orientation,
  from: number,
): AlignedPicture[] {
  const kept = keptSize(main, orientation);
  return extraPictures(metadata, from).flatMap((picture): AlignedPicture[] => {
    const grid = gridOf(metadata.header, picture);
    // Some cameras store the preview upright.
    if (picture.kind === 'preview') return isCrosswise(main, grid) && orientation >= 5 ? [] : [picture];
    if (isCrosswise(main, grid)) throw misaligned(`its ${picture.kind} does not lie as the picture does`);
    const longest = keptSize(grid, orientation);
    const width = matchingLength(grid.width, grid.mcuWidth, longest.width, kept.width / main.width);
    const height = matchingLength(grid.height, grid.mcuHeight, longest.height, kept.height / main.height);
    if (!width || !height)
      throw misaligned(
        `its ${picture.kind} would lose another strip at the edge than the picture, and no longer match`,
      );
    return [{ ...picture, keep: { width, height } }];
  });
}
