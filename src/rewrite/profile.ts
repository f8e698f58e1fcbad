// Replaces the ICC profile of a JPEG file.
import { RenrotError } from '../errors.js';
import { ICC_SEGMENT } from '../metadata/icc/read.js';
import { profileSegments } from '../metadata/icc/write.js';
import type { JpegDraft } from './draft.js';

/** `null` removes it. */
export function writeProfile(draft: JpegDraft, profile: Uint8Array | null): void {
  const bytes = Buffer.from(profile ?? []);
  if (profile && bytes.toString('latin1', 36, 40) !== 'acsp')
    throw new RenrotError('usage', 'the colour profile is no ICC profile');
  draft.replaceSegments(ICC_SEGMENT, profileSegments(bytes));
}
