// The video of a motion photo under one name, however the phone marks it.
import type { ByteSource } from '../../containers/source.js';
import { Collector, placeOf } from '../../metadata/fields/collector.js';
import type { Field } from '../../metadata/fields/field.js';
import { readFields } from '../../metadata/fields/read.js';

export const MOTION_VIDEO = 'MotionPhotoVideo';

/** Samsung's trailer names it otherwise. Google's first format tells only how far from the end it starts. */
export function olderMotionVideo(source: ByteSource): Field[] {
  const { fields = [] } =
    readFields(source, (name) => name === 'EmbeddedVideoFile' || name === 'MicroVideoOffset') ?? {};
  const embedded = fields.find(({ bytes }) => bytes);
  if (embedded) return [{ ...embedded, name: MOTION_VIDEO }];
  const length = Number(fields[0]?.numeric);
  const start = source.size - length;
  const out = new Collector(() => true);
  if (Number.isInteger(start) && start > 0 && source.read(start + 4, 4).toString('latin1') === 'ftyp')
    out.addBinary(placeOf('Trailer', 'Google'), MOTION_VIDEO, length, () => source.read(start, length));
  return out.fields;
}
