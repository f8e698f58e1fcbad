// Erases the position from the video of a motion photo, in place.
import { type Box, contentOf, findBox, isoBoxes } from '../../containers/boxes.js';
import { type ByteSource, bufferSource } from '../../containers/source.js';
import { occurrences } from './positions.js';

const HOLDERS = ['moov', 'trak', 'udta', 'meta', 'ilst'];
/** QuickTime's, 3GPP's, and the GPS data of action cameras. */
const POSITION_BOXES = ['\xa9xyz', 'loci', 'gps ', 'gps0', 'GPS_'];
const TRACK_OF_POSITIONS = /stsd.{12}(camm|gpmd)|quicktime\.location/s;
const DEEPEST = 8;

/** Where the files of ISO media start in these bytes. */
export const videosIn = (bytes: Buffer): number[] =>
  occurrences(bytes, 'ftyp')
    .map((at) => at - 4)
    .filter((at) => at >= 0 && bytes.readUInt32BE(at) >= 12 && bytes.readUInt32BE(at) < 256);

/** The items of a list are numbered by the place of their key. */
function positionKeys(source: ByteSource, keys: Box | undefined): string[] {
  const entries = keys ? [...isoBoxes(source, { start: keys.start + 8, end: keys.end })] : [];
  return entries.flatMap((entry, index) =>
    /location/i.test(contentOf(source, entry, 256).toString('latin1'))
      ? String.fromCharCode(0, 0, (index + 1) >> 8, (index + 1) & 0xff)
      : [],
  );
}

function blankBoxes(video: Buffer, parent: Box | undefined, keys: readonly string[], depth: number): void {
  const source = bufferSource(video);
  const boxes = [...isoBoxes(source, parent)];
  for (const box of boxes) {
    if (POSITION_BOXES.includes(box.type) || keys.includes(box.type)) {
      video.fill(0, box.start, box.end).write('free', video.lastIndexOf(box.type, box.start, 'latin1'));
    } else if (HOLDERS.includes(box.type) && depth < DEEPEST) {
      // ISO's `meta` starts with a version, and QuickTime's does not.
      const hasVersion = box.type === 'meta' && box.start + 4 <= box.end && video.readUInt32BE(box.start) === 0;
      const ownKeys = box.type === 'ilst' ? positionKeys(source, findBox(boxes, 'keys')) : [];
      blankBoxes(video, { ...box, start: box.start + (hasVersion ? 4 : 0) }, ownKeys, depth + 1);
    }
  }
}

/** False if the video also has a track of positions, which stays. */
export function blankVideoPositions(video: Buffer): boolean {
  blankBoxes(video, undefined, [], 0);
  const source = bufferSource(video);
  const movie = findBox(isoBoxes(source), 'moov');
  const tracks = movie ? [...isoBoxes(source, movie)].filter(({ type }) => type === 'trak') : [];
  return !tracks.some((track) => TRACK_OF_POSITIONS.test(contentOf(source, track).toString('latin1')));
}
