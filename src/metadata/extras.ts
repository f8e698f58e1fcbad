// What phones and stereo cameras store beside the picture, aligned with it pixel by pixel.
import { findSegments, MARKER, payloadOf } from '../containers/jpeg.js';
import { readMpfIndex } from '../containers/mpf.js';
import { EXTENDED_XMP_SEGMENT, type JpegMetadata } from './jpeg-metadata.js';
import { NAMESPACES, type Prefix } from './xmp/namespaces.js';
import { descendants } from './xmp/read.js';

const ISO_GAIN_MAP = { marker: MARKER.APP2, signature: 'urn:iso:std:iso:ts:21496:-1' };

/** Names the layer that would no longer match if only the picture were turned. */
export function alignedLayer({ header, xmp }: JpegMetadata): string | undefined {
  const properties = xmp.flatMap((packet) => packet.properties);
  // Google's portraits describe their depth map only in the extended packet.
  const extended = findSegments(header, EXTENDED_XMP_SEGMENT).map((segment) => payloadOf(header, segment));
  const uses = (prefix: Prefix): boolean =>
    properties.some(({ name }) => name.startsWith(`${prefix}:`)) ||
    extended.some((part) => part.includes(NAMESPACES[prefix].slice(0, -1)));
  const contents = descendants(properties, 'Item:Semantic').map(({ text }) => text);
  if (uses('hdrgm') || contents.includes('GainMap') || findSegments(header, ISO_GAIN_MAP).length > 0) {
    return 'an HDR gain map';
  }
  if (uses('GDepth') || uses('Device') || contents.includes('Depth')) return 'a depth map';
  const others = readMpfIndex(header)?.pictures.slice(1) ?? [];
  const hasLayer = others.some(({ isPreview, start }) => !isPreview && start < header.source.size);
  return hasLayer ? 'a gain map, a depth map or a second view' : undefined;
}

/** Samsung names its depth maps only in the directory after the picture. */
export function alignedLayerInTrailer(trailer: Buffer): string | undefined {
  const isSamsung = trailer.toString('latin1', Math.max(0, trailer.length - 4)) === 'SEFT';
  return isSamsung && trailer.includes('_DepthMap') ? 'a depth map' : undefined;
}

export function hasFaceRegions({ xmp }: JpegMetadata): boolean {
  return xmp.some((packet) => packet.find('mwg-rs:Regions') ?? packet.find('MP:RegionInfo'));
}
