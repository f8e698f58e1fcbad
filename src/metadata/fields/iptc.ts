// The fields of IPTC data.
import { createHash } from 'node:crypto';
import { Iptc } from '../iptc/read.js';
import { type Form, plain, text, type Value } from '../tags/forms.js';
import { RARE_IPTC_TAGS } from '../tags/iptc-rare-table.js';
import { IPTC_TAGS } from '../tags/iptc-table.js';
import { decodeString } from '../text.js';
import { type Collector, FILE, placeOf, RANK } from './collector.js';
import { typedValue } from './typed.js';

const APPLICATION_RECORD = 0x200;

export const IPTC_TABLE = new Map<number, { name: string; form: Form; isList: boolean }>([
  ...IPTC_TAGS.map(
    ([dataset, name, , form, shape]) => [APPLICATION_RECORD | dataset, { name, form, isList: !!shape }] as const,
  ),
  ...RARE_IPTC_TAGS.map(([id, name, form = text, shape]) => [id, { name, form, isList: !!shape }] as const),
]);

export const single = (texts: string[]): string | string[] => (texts.length === 1 ? (texts[0] as string) : texts);

/** A block that is astray lies elsewhere than the format's standard says, and yields to the proper one. */
export function addIptc(out: Collector, bytes: Buffer, isAstray = false): void {
  const iptc = new Iptc(bytes);
  const [place, rank] = isAstray ? [placeOf('IPTC', 'IPTC2'), RANK.WEAK] : [placeOf('IPTC'), RANK.NORMAL];
  if (!isAstray && out.wants('CurrentIPTCDigest'))
    out.add(FILE, 'CurrentIPTCDigest', createHash('md5').update(bytes).digest('hex'));
  if (!isAstray) out.addBlock('IPTC', bytes.length, () => bytes);
  if (!iptc.isWhole) out.warn('its IPTC data is damaged');
  const listed = new Set<number>();
  for (const { id, value } of iptc.datasets) {
    const known = IPTC_TABLE.get(id);
    if (!known || listed.has(id) || !out.wants(known.name)) continue;
    const { name, form, isList } = known;
    const read = (stored: Buffer): Value => form.decode?.(stored, false) ?? decodeString(stored);
    if (form.binaryOver !== undefined) out.addBytes(place, name, value, rank, id & 0xff);
    else if (!isList) out.add(place, name, read(value), form, rank, id & 0xff);
    else {
      listed.add(id);
      const values = iptc.datasets.filter((one) => one.id === id).map((one) => read(one.value));
      const numeric = values.map(form.numeric ?? plain);
      const items = () => values.map((one, at) => typedValue(one, numeric[at] as string, form));
      const printed = single(values.map(form.print));
      out.put(place, name, printed, single(numeric), () => ({ type: 'list', items: items() }), rank, id & 0xff);
    }
  }
}
