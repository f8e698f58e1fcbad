// The ICC profile of a JPEG file, in numbered segments (ICC.1 annex B.4).
import { buildSegment, MARKER, MAX_PAYLOAD } from '../containers/jpeg.js';
import { RenrotError } from '../errors.js';
import { ICC_SEGMENT } from '../metadata/icc/read.js';
import type { JpegDraft } from './draft.js';

const ROOM = MAX_PAYLOAD - ICC_SEGMENT.signature.length - 2;
const MOST_SEGMENTS = 255;

/** `null` removes it. */
export function writeProfile(draft: JpegDraft, profile: Uint8Array | null): void {
  const bytes = Buffer.from(profile ?? []);
  const count = Math.ceil(bytes.length / ROOM);
  if (profile && bytes.toString('latin1', 36, 40) !== 'acsp')
    throw new RenrotError('usage', 'the colour profile is no ICC profile');
  if (count > MOST_SEGMENTS)
    throw new RenrotError('metadata-too-large', "the profile would pass JPEG's limit of 16 MB");
  const segments = Array.from({ length: count }, (_, index) =>
    buildSegment(
      MARKER.APP2,
      Buffer.from(ICC_SEGMENT.signature),
      Buffer.of(index + 1, count),
      bytes.subarray(index * ROOM, (index + 1) * ROOM),
    ),
  );
  draft.replaceSegments(ICC_SEGMENT, segments);
}
