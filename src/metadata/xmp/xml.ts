// XML as a tree that remembers where each part stands in the text, so that an edit can leave the rest alone.
import { createRequire } from 'node:module';
import type { SaxesParser } from 'saxes';
import { RenrotError } from '../../errors.js';
import { checkLimit, LIMITS } from '../../limits.js';
import { customaryPrefix } from './namespaces.js';

export interface XmlAttribute {
  /** With the customary prefix if we know the namespace, else `{uri}name`. */
  name: string;
  /** As the text spells it. */
  rawName: string;
  value: string;
}

export interface XmlElement extends Pick<XmlAttribute, 'name' | 'rawName'> {
  attributes: XmlAttribute[];
  children: XmlElement[];
  text: string;
  /** The prefixes in force here. */
  scope: Record<string, string>;
  start: number;
  /** After the start tag, and before the end tag. In an empty-element tag both equal `end`. */
  contentStart: number;
  contentEnd: number;
  end: number;
}

/** Faults of real cameras and editors that leave no doubt about the structure. */
const HARMLESS = /disallowed character|malformed character entity|undefined entity|outside of root|duplicate attribute/;
/** The parser would take all up to the next semicolon for an entity, so it is shown a stand-in of the same length. */
const BARE_AMPERSAND = /&(?!#?\w+;)/g;
const STAND_IN = '\ufdd0';

const restored = (text: string): string => (text.includes(STAND_IN) ? text.replaceAll(STAND_IN, '&') : text);

let Parser: typeof SaxesParser | undefined;

function resolve(rawName: string, scope: Record<string, string>, isAttribute: boolean): string {
  const colon = rawName.indexOf(':');
  if (colon < 0 && isAttribute) return rawName;
  const uri = scope[rawName.slice(0, Math.max(colon, 0))];
  // An undeclared prefix is taken at its word.
  if (uri === undefined) return rawName;
  const prefix = customaryPrefix(uri);
  return `${prefix ? `${prefix}:` : `{${uri}}`}${rawName.slice(colon + 1)}`;
}

function openElement(rawName: string, raw: Record<string, string>, outer: Record<string, string>): XmlElement {
  let scope = outer;
  const attributes: XmlAttribute[] = [];
  for (const key in raw) {
    const value = raw[key] as string;
    if (key !== 'xmlns' && !key.startsWith('xmlns:'))
      attributes.push({ name: key, rawName: key, value: restored(value) });
    else {
      if (scope === outer) scope = Object.assign(Object.create(null), outer);
      scope[key.slice(6)] = value;
    }
  }
  for (const attribute of attributes) attribute.name = resolve(attribute.rawName, scope, true);
  const name = resolve(rawName, scope, false);
  return { name, rawName, attributes, children: [], text: '', scope, start: 0, contentStart: 0, contentEnd: 0, end: 0 };
}

/** The top-level elements. */
export function parseXml(text: string): XmlElement[] {
  // Most camera files have no XMP, so the parser is loaded on first use.
  Parser ??= (createRequire(import.meta.url)('saxes') as typeof import('saxes')).SaxesParser;
  const parser = new Parser({ xmlns: false });
  const top = openElement('', {}, Object.create(null));
  const open = [top];
  const current = (): XmlElement => open.at(-1) as XmlElement;
  const refuse = (reason: string): never => {
    throw new RenrotError('damaged', `its XMP data is not well-formed (${reason})`);
  };
  const addText = (content: string): void => {
    current().text += restored(content);
  };
  parser.on('error', ({ message }) => {
    const isEmpty = message.includes('must contain a root');
    if (!isEmpty && !HARMLESS.test(message)) refuse(message.replace(/\.$/, ''));
  });
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('opentag', ({ name, attributes }) => {
    const element = openElement(name, attributes, current().scope);
    element.contentStart = parser.position;
    element.start = text.lastIndexOf('<', parser.position - 1);
    current().children.push(element);
    checkLimit(open.push(element), LIMITS.xmlDepth, 'levels in its XMP data');
  });
  parser.on('closetag', ({ isSelfClosing }) => {
    const element = open.pop() as XmlElement;
    element.end = parser.position;
    element.contentEnd = isSelfClosing ? element.end : text.lastIndexOf('<', element.end - 1);
  });
  parser.write(text.replace(BARE_AMPERSAND, STAND_IN)).close();
  return top.children;
}

/** Where an attribute stands, with the white space before it, and where its value does. */
export function locateAttribute(
  text: string,
  element: XmlElement,
  rawName: string,
): [start: number, value: number, end: number] {
  const matches = text.slice(element.start, element.contentStart).matchAll(/\s+([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g);
  const match = [...matches].findLast((one) => one[1] === rawName);
  if (!match) throw new RenrotError('damaged', `its XMP data is not well-formed (at ${rawName})`);
  const end = element.start + match.index + match[0].length;
  return [end - match[0].length, end - (match[2] as string).length, end];
}

/** What XML 1.0 cannot hold, even as a reference: most control characters, and halves of surrogate pairs. */
export const NOT_XML = /[^\t\n\r\x20-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
export const characterReference = (char: string): string => `&#x${char.codePointAt(0)?.toString(16)};`;

/** Good for text and for double-quoted attributes. */
export function escapeXml(text: string): string {
  return text.replace(NOT_XML, '\ufffd').replace(/[&<>"\t\n\r]/g, (char) => ENTITIES[char] ?? characterReference(char));
}
