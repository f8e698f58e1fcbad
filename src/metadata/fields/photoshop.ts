// The fields of Photoshop's image resources (Adobe Photoshop File Formats Specification, "Image Resource IDs").
import { IPTC_DIGEST_RESOURCE, IPTC_RESOURCE, readResources } from '../../containers/photoshop.js';
import { choice, type Form, precise, scalar } from '../tags/forms.js';
import { scaled } from '../tags/shown-forms.js';
import { decodeString } from '../text.js';
import { type Collector, type LayoutRow, placeOf, RANK } from './collector.js';
import { addIptc } from './iptc.js';

const PHOTOSHOP = placeOf('Photoshop');
const RESOURCE = { resolution: 0x03ed, url: 0x040b, thumbnail: 0x040c };
const THUMBNAIL_HEADER_BYTES = 28;

const units = choice({ 1: 'inches', 2: 'cm' });
const resolution = scaled(0x10000, (value) => precise(Math.floor(value * 100 + 0.5) / 100));
const signed = (stored: number): number => (stored << 16) >> 16;
const quality: Form = {
  ...scalar((stored) => String(signed(stored) + 4)),
  numeric: scalar((stored) => String(signed(stored))).print,
};

// biome-ignore format: a table
export const PHOTOSHOP_LAYOUTS: Record<number, readonly LayoutRow[]> = {
  [RESOURCE.resolution]: [
    [0, 4, 'XResolution', resolution], [4, 2, 'DisplayedUnitsX', units],
    [8, 4, 'YResolution', resolution], [12, 2, 'DisplayedUnitsY', units],
  ],
  1030: [
    [0, 2, 'PhotoshopQuality', quality],
    [2, 2, 'PhotoshopFormat', choice({ 0: 'Standard', 1: 'Optimized', 257: 'Progressive' })],
  ],
  1034: [[0, 1, 'CopyrightFlag', choice({ 0: 'False', 1: 'True' })]],
};

export function addPhotoshop(out: Collector, bytes: Buffer, isIptcAstray = false): void {
  for (const { id, data } of readResources(bytes)) {
    if (id === IPTC_RESOURCE) addIptc(out, data, isIptcAstray);
    else if (id === IPTC_DIGEST_RESOURCE) out.add(PHOTOSHOP, 'IPTCDigest', data.toString('hex'));
    else if (id === RESOURCE.url) out.add(PHOTOSHOP, 'URL', decodeString(data));
    else if (id === RESOURCE.thumbnail && data.length > THUMBNAIL_HEADER_BYTES)
      out.addBytes(PHOTOSHOP, 'PhotoshopThumbnail', data.subarray(THUMBNAIL_HEADER_BYTES));
    else out.addLayout(PHOTOSHOP, data, PHOTOSHOP_LAYOUTS[id] ?? [], RANK.WEAK);
  }
}
