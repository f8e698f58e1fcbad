import { isoBoxes } from '../../containers/boxes.js';
import { formatOf } from '../../containers/formats.js';
import type { ByteSource } from '../../containers/source.js';

/** A movie's frames, which no tag is read from. */
export function framesOf(source: ByteSource): { start: number; end: number }[] {
  const { kind, container } = formatOf(source) ?? {};
  return kind === 'video' && container === 'movie' ? [...isoBoxes(source)].filter(({ type }) => type === 'mdat') : [];
}
