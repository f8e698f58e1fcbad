// The fields of HEIC and AVIF files (ISO 23008-12).
import { type Box, contentOf, findBox, isoBoxes } from '../../containers/boxes.js';
import { type ByteSource, bufferSource } from '../../containers/source.js';
import { LIMITS } from '../../limits.js';
import { heifBoxes, heifMetadata } from '../formats/heif.js';
import type { Shape } from '../formats/shape.js';
import { heifProperties } from '../formats/shape-iso.js';
import { choice } from '../tags/forms.js';
import { CODE_POINTS } from '../tags/icc-table.js';
import { dimensions } from '../tags/shown-forms.js';
import { type Collector, FILE, placeOf } from './collector.js';
import { addExif } from './exif.js';
import { addIcc } from './icc.js';
import { addFileBoxes, addHandler, QUICKTIME } from './quicktime.js';
import { addXmp } from './xmp.js';

/** In quarter turns against the clock. */
const ROTATION = choice({ 0: 'Horizontal (normal)', 1: 'Rotate 270 CW', 2: 'Rotate 180', 3: 'Rotate 90 CW' });

function addColour(out: Collector, content: Buffer): void {
  const kind = content.toString('latin1', 0, 4);
  if (kind === 'prof' || kind === 'rICC') addIcc(out, content.subarray(4));
  if (kind !== 'nclx' || content.length < 11) return;
  out.add(QUICKTIME, 'ColorProfiles', kind);
  for (const [index, [name, form]] of Object.entries(CODE_POINTS).entries())
    out.add(QUICKTIME, name, index < 3 ? content.readUInt16BE(4 + 2 * index) : content.readUInt8(10) >> 7, form);
}

function addProperty(out: Collector, source: ByteSource, property: Box): void {
  const { type } = property;
  const content = contentOf(source, property, type === 'colr' ? undefined : 32);
  if (type === 'colr') addColour(out, content);
  else if (type === 'irot' && content.length > 0) out.add(QUICKTIME, 'Rotation', content.readUInt8(0) & 3, ROTATION);
  else if (type === 'pixi' && content.length > 5) out.add(QUICKTIME, 'ImagePixelDepth', [...content.subarray(5)]);
  else if (type === 'ispe' && content.length >= 12)
    out.add(QUICKTIME, 'ImageSpatialExtent', [content.readUInt32BE(4), content.readUInt32BE(8)], dimensions);
}

export function addHeif(out: Collector, source: ByteSource, { stored }: Shape): void {
  const [top, boxes] = [[...isoBoxes(source)], heifBoxes(source)];
  const { item, own, all } = heifProperties(source, boxes);
  addFileBoxes(out, source, top);
  addHandler(out, QUICKTIME, source, boxes);
  if (findBox(boxes, 'pitm')) out.add(placeOf('QuickTime', 'Meta'), 'PrimaryItemReference', item);
  if (stored) {
    out.add(FILE, 'ImageWidth', stored.width);
    out.add(FILE, 'ImageHeight', stored.height);
  }
  // A picture made of tiles may leave the colour profile to them.
  const colour = findBox(own, 'colr') ? [] : all.filter(({ type }) => type === 'colr').slice(0, 1);
  for (const property of [...new Set([...colour, ...own])].slice(0, LIMITS.blocks))
    out.guard(() => addProperty(out, source, property));
  for (const [kind, bytes, origin] of heifMetadata(source, boxes))
    out.guard(() =>
      kind === 'XMP' ? addXmp(out, bytes) : addExif(out, bufferSource(bytes), { file: source, origin }),
    );
  const video = findBox(top, 'mpvd');
  if (video)
    out.addBinary(QUICKTIME, 'MotionPhotoVideo', video.end - video.start, () => contentOf(source, video, source.size));
}
