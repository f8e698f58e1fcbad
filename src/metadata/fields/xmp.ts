// The fields of an XMP packet, with structures flattened as ExifTool does it.
import { type Form, plain, readOnly, xmpDateTime } from '../tags/forms.js';
import { DEFAULT_LANGUAGE } from '../tags/read.js';
import { evaluated } from '../tags/shown-forms.js';
import { exifFormNamed } from '../tags/shown-table.js';
import { base64, fraction, XMP_GROUPS, XMP_SCHEMAS } from '../tags/xmp-schemas.js';
import { packetLength, Xmp, type XmpNode } from '../xmp/read.js';
import { type Collector, type Place, placeOf, RANK } from './collector.js';
import type { TagValue } from './field.js';
import { single } from './iptc.js';
import { remembering } from './patterns.js';
import { typedValue } from './typed.js';

interface Known {
  place: Place;
  name: string;
  /** Without one, the value decides. */
  form?: Form;
  rank: number;
}

/** All values of one name: the items of a list, or one field of each structure in a list. */
interface Gathered {
  known: Known;
  name: string;
  texts: string[];
  isList: boolean;
  /** The language alternative that it is one of. */
  alternatives?: XmpNode;
}

const FRACTION = /^(-?\d+)\/(-?\d+)$/;
const DATE_AND_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d)?\s*\S*$/;
const TOOLKIT = /<x:x[am]pmeta\s[^>]*?\bx:x[am]ptk\s*=\s*(?:"([^"]*)"|'([^']*)')/;
const LAST_TAG = '</x:xmpmeta>';
const anyFraction = fraction();
/** A longer text of an unknown property is taken for binary data. */
const LONGEST_TEXT = 0x10000;

const prefixOf = (name: string): string => name.slice(0, Math.max(0, name.indexOf(':')));

/** For each group, what is known of a path. */
const knownIn = remembering((group) => {
  const schema = XMP_SCHEMAS.get(group);
  const place = placeOf('XMP', `XMP-${group}`);
  return remembering((path): Known => {
    const spelled = /^[A-Z]./.test(path) ? path : `Tag${path}`;
    const name = (schema?.renames ?? []).reduce((renamed, [from, to]) => renamed.replace(from, to), spelled);
    const ofExif = schema?.isExif ? exifFormNamed(name) : undefined;
    const form =
      schema?.forms?.find(([names]) => names.test(name))?.[1] ??
      (ofExif && (ofExif.isText ? readOnly : fraction(ofExif.form)));
    return { place, name, form, rank: !schema || schema.weak?.test(name) ? RANK.WEAK : RANK.NORMAL };
  });
});

/** Empty if only the packet's prefix can tell. */
const usualGroup = remembering((name) => {
  if (name.startsWith('{')) return XMP_GROUPS.get(name.slice(1, name.lastIndexOf('}')).replace(/\/$/, '')) ?? '';
  return XMP_GROUPS.get(prefixOf(name)) ?? prefixOf(name);
});

const groupOf = ({ name, attribute, element }: XmpNode): string =>
  usualGroup(name) || prefixOf((attribute ?? element).rawName);

const spellStep = remembering((rawName) => {
  let step = rawName.slice(rawName.indexOf(':') + 1).replace(/[^\w-]/g, '');
  if (!/[a-z]/.test(step)) step = step.toLowerCase().replace(/_([a-z])/g, (_, letter) => letter.toUpperCase());
  return step.charAt(0).toUpperCase() + step.slice(1);
});

/** A property's share of a tag's name. */
function stepOf({ name, attribute, element }: XmpNode): string {
  if (name.startsWith('rdf:')) return '';
  return spellStep((attribute ?? element).rawName);
}

/** In the customary letter case: `-en-US`. */
export function suffixOf(language: string | undefined): string {
  const code = language?.toLowerCase().replace(/[^\w-]/g, '');
  if (!code || code === DEFAULT_LANGUAGE) return '';
  return `-${code.replace(/(?<=^(?:[a-z]{2,3}|[xi]))-[a-z]{2}\b/, (region) => region.toUpperCase())}`;
}

function gather(properties: readonly XmpNode[]): Iterable<Gathered> {
  const all = new Map<string | number, Gathered>();
  const visit = (node: XmpNode, group: string, path: string, isList: boolean, alternatives?: XmpNode): void => {
    if (node.children.length > 0) {
      const hasLanguages = node.list === 'Alt' && node.children[0]?.language !== undefined;
      const inList = isList || (node.list !== undefined && !hasLanguages);
      for (const child of node.children)
        visit(child, group, path + stepOf(child), inList, hasLanguages ? node : undefined);
      return;
    }
    const known = knownIn(group)(path);
    const name = known.name + suffixOf(node.language);
    const key = isList ? `${group}:${name}` : all.size;
    const text = node.text ?? '';
    const earlier = all.get(key);
    if (earlier) earlier.texts.push(text);
    else all.set(key, { known, name, texts: [text], isList, alternatives });
  };
  for (const property of properties) {
    const [group, path] = [groupOf(property), stepOf(property)];
    if (group && path) visit(property, group, path, false);
  }
  return all.values();
}

const guessForm = (text: string): Form =>
  FRACTION.test(text) ? anyFraction : DATE_AND_TIME.test(text) ? xmpDateTime : readOnly;

function typedItem(text: string, form: Form): TagValue {
  const numeric = (form.numeric ?? plain)(text);
  const [, above, below] = (form.isNumber && numeric === evaluated(text) && text.match(FRACTION)) || [];
  return above
    ? { type: 'rational', numerator: Number(above), denominator: Number(below) }
    : typedValue(text, numeric, form);
}

function typedOf({ known, name, texts, isList, alternatives }: Gathered): TagValue {
  if (alternatives && !isList && name === known.name) {
    const entries = alternatives.children.map(({ language = DEFAULT_LANGUAGE, text = '' }) => [language, text]);
    return { type: 'languages', texts: Object.fromEntries(entries) };
  }
  const items = texts.map((text) => typedItem(text, known.form ?? guessForm(text)));
  return isList ? { type: 'list', items } : (items[0] as TagValue);
}

function addGathered(out: Collector, gathered: Gathered): void {
  const { known, name } = gathered;
  const { place, form, rank } = known;
  // Four fractions that are printed as one text.
  const texts = name === 'LensInfo' ? [gathered.texts.join(' ')] : gathered.texts;
  const [first = ''] = texts;
  if (form?.binaryOver !== undefined || (!form && first.length > LONGEST_TEXT)) {
    out.addBytes(place, name, Buffer.from(first, form === base64 ? 'base64' : 'utf8'), rank);
    return;
  }
  const printed = (name === 'YCbCrSubSampling' ? [texts.join(' ')] : texts).map((text) =>
    (form ?? guessForm(text)).print(text),
  );
  const numeric = texts.map((text) => ((form ?? guessForm(text)).numeric ?? plain)(text));
  out.put(place, name, single(printed), single(numeric), () => typedOf(gathered), rank);
}

/** Throws if the packet is not well-formed. An extension is no block of its own. */
export function addXmp(out: Collector, bytes: Buffer, isExtension = false): Xmp | undefined {
  if (bytes.length === 0) return undefined;
  if (!isExtension) out.addBlock('XMP', bytes.length, () => bytes);
  // Without its padding and its byte-order mark, a packet is mostly ASCII, which V8 handles much faster.
  const [start, end] = [bytes.indexOf('<x:xmpmeta'), bytes.lastIndexOf(LAST_TAG, packetLength(bytes))];
  const xmp = Xmp.decode(start >= 0 && end > start ? bytes.subarray(start, end + LAST_TAG.length) : bytes);
  const [, doubleQuoted, toolkit = doubleQuoted] = xmp.source.slice(0, 2000).match(TOOLKIT) ?? [];
  if (toolkit !== undefined) out.add(placeOf('XMP', 'XMP-x'), 'XMPToolkit', toolkit);
  const about = xmp.rdf?.children[0]?.attributes.find(({ name }) => name === 'rdf:about' || name === 'about');
  if (about?.value) out.add(placeOf('XMP', 'XMP-rdf'), 'About', about.value);
  for (const gathered of gather(xmp.properties)) if (out.wants(gathered.name)) addGathered(out, gathered);
  return xmp;
}
