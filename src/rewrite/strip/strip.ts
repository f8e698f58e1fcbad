// Takes metadata out of a JPEG file or a sidecar, so that its bytes are gone.
import { type Jpeg, parseJpeg } from '../../containers/jpeg.js';
import type { Splice } from '../../containers/splice.js';
import { note, type Remark } from '../../errors.js';
import { Xmp } from '../../metadata/xmp/read.js';
import { reverseDelta } from '../delta.js';
import type { Rewritten } from '../rewrite.js';
import { blankPositions } from './in-place.js';
import type { StripLevel } from './levels.js';
import { blotPositions, tracesOf } from './positions.js';
import { rebuildJpeg } from './rebuild.js';
import { videosIn } from './video.js';
import { stripXmp } from './xmp.js';

export const notClean = (why: string): Remark => ({ level: 'warning', message: `not clean: ${why}`, isFailure: true });

/** All that lies around the picture data, which two versions of a file share. */
function splicesBetween(old: Jpeg, now: Jpeg): Splice[] {
  const around = ({ scans, bytes }: Jpeg, index: number): [number, number] => [
    scans[index - 1]?.dataEnd ?? 0,
    scans[index]?.start ?? bytes.length,
  ];
  return Array.from({ length: old.scans.length + 1 }, (_, index) => {
    const [start, end] = around(old, index);
    return { start, end, bytes: now.bytes.subarray(...around(now, index)) };
  });
}

function outcome(before: Buffer, after: Buffer, remarks: Remark[], splices: () => Splice[]): Rewritten {
  if (after.equals(before)) return { actions: [], remarks };
  return { actions: ['strip'], remarks, pieces: [after], reversal: { delta: reverseDelta(before, splices()) } };
}

/** What could not be erased has a remark that is a failure. */
export function stripJpeg(before: Buffer, level: StripLevel): Rewritten {
  const old = parseJpeg(before);
  const copy = parseJpeg(Buffer.from(before));
  // Even what stays, such as a caption, may repeat the position.
  const leftovers = blankPositions(copy);
  const now = level === 'gps' ? copy : parseJpeg(rebuildJpeg(copy, level));
  const remarks =
    level === 'gps'
      ? leftovers.map((what) => notClean(`${what}. --strip private removes it`))
      : videosIn(before.subarray(old.pictureEnd))
          .slice(0, 1)
          .map(() => note('its video goes too'));
  return outcome(before, now.bytes, remarks, () => splicesBetween(old, now));
}

/** A sidecar holds a user's edits, so even `all` takes only what is private. */
export function stripSidecar(before: Buffer, level: StripLevel): Rewritten {
  const bytes = Buffer.from(stripXmp(before, level).build());
  blotPositions(bytes, tracesOf({ exifBlocks: [], xmp: [Xmp.decode(before)] }));
  const isSame = before.subarray(0, bytes.length).equals(bytes);
  return outcome(before, isSame ? before : bytes, [], () => [{ start: 0, end: before.length, bytes }]);
}
