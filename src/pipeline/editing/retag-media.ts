// What a photo's changes mean for a raw, HEIC or video file, which ExifTool writes.
import { formatOf, promiseOf } from '../../containers/formats.js';
import { RenrotError } from '../../errors.js';
import { foreignEdit, foreignShift, foreignTagsFor, statedVersions } from '../../exiftool/changes.js';
import { metadataOf } from '../../metadata/formats/metadata.js';
import { inXmp } from '../../metadata/tags/assign.js';
import { shiftEdits } from '../../metadata/tags/shift.js';
import { findTags } from '../../metadata/tags/tag.js';
import { writableTags } from '../../metadata/tags/writable.js';
import { withFile } from '../../storage/read.js';
import type { Step } from '../model.js';
import type { PhotoChanges } from './retag.js';
import { inXmpTerms } from './retag-sidecars.js';
import { checkedParts, type TagRouter, type WantedTag } from './retag-tags.js';

const isIptc = (tag: WantedTag): boolean =>
  (!tag.group || tag.leniency === 'copied') && findTags(tag)[0]?.family === 'IPTC';
const isExif = (tag: WantedTag): boolean => tag.leniency === 'copied' && /^(IFD0|ExifIFD|GPS)$/.test(tag.group ?? '');

/** Players go by a video's own position, and not by XMP's. */
function withCoordinates(tags: readonly WantedTag[]): WantedTag[] {
  const parts = inXmpTerms(tags.filter((tag) => /^GPS/i.test(tag.name) && !/^XMP/i.test(tag.group ?? '')));
  const pair = [/^GPSLatitude$/i, /^GPSLongitude$/i].flatMap(
    (name) => parts.findLast((tag) => name.test(tag.name)) ?? [],
  );
  const degrees = pair.flatMap((tag) => foreignTagsFor(tag)[0]?.text ?? []);
  const isRemoved = degrees.length < pair.length;
  if (!isRemoved && degrees.length < 2) return [...tags];
  const texts = isRemoved ? [] : [degrees.join(', ')];
  return [...tags, { name: 'GPSCoordinates', group: 'QuickTime', operator: '=', texts, leniency: 'copied' }];
}

export function planMedia(step: Step, { shift, tags, strip }: PhotoChanges, router: TagRouter): void {
  const { path, kind } = step.photo;
  const { container, versions, inIptc } = withFile(path, (source) => ({
    container: formatOf(source)?.container,
    // A converter may go by the version that the camera wrote.
    versions: strip || promiseOf(path) === 'raw' ? {} : statedVersions(metadataOf(source)),
    // ExifTool would not carry from IPTC's time of day into its day.
    inIptc: (shift && strip !== 'all' ? shiftEdits(metadataOf(source), shift) : []).filter(
      ({ group }) => group === 'IPTC',
    ),
  }));
  if (shift) {
    step.foreignTags = [...foreignShift(shift), ...inIptc.flatMap(foreignEdit)];
    step.tagChanges = ['dates shifted'];
  }
  const parts = tags.flatMap((tag) => checkedParts(tag).map(({ part }) => part));
  const ours = parts.find((tag) => tag.texts.length > 0 && writableTags(tag)[0]?.group === 'XMP-RenRot');
  if (ours) throw new RenrotError('unsupported', `ExifTool cannot write renrot's own tag ${ours.name}. Use --sidecar`);
  // What the format has no block for goes into XMP.
  const hasIptc = container === 'tiff' || container === 'raf';
  const placed = parts.map((tag) => (!hasIptc && isIptc(tag) ? { ...tag, ...inXmp(tag) } : tag));
  if (kind !== 'video') router.planForeign(step, placed, versions);
  else {
    const all = withCoordinates(placed);
    router.planForeign(step, [...inXmpTerms(all.filter(isExif)), ...all.filter((tag) => !isExif(tag))]);
  }
}
