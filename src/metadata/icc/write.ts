// A colour profile as the numbered segments of a JPEG file (ICC.1 annex B.4).
import { buildSegment, MAX_PAYLOAD } from '../../containers/jpeg.js';
import { RenrotError } from '../../errors.js';
import { ICC_SEGMENT } from './read.js';

const ROOM = MAX_PAYLOAD - ICC_SEGMENT.signature.length - 2;
const MOST_SEGMENTS = 255;

export function profileSegments(profile: Uint8Array): Buffer[] {
  const count = Math.ceil(profile.length / ROOM);
  if (count > MOST_SEGMENTS)
    throw new RenrotError('metadata-too-large', "the profile would pass JPEG's limit of 16 MB");
  return Array.from({ length: count }, (_, index) =>
    buildSegment(
      ICC_SEGMENT.marker,
      Buffer.from(ICC_SEGMENT.signature),
      Buffer.of(index + 1, count),
      profile.subarray(index * ROOM, (index + 1) * ROOM),
    ),
  );
}
