// The property that tells a contact sheet of ours from a photo.
import { NAMESPACES } from './namespaces.js';
import type { Xmp } from './read.js';

/** Both are digests, in hexadecimal. */
export interface SheetMark {
  /** The same in sheets whose names differ only in their number. */
  series: string;
  /** Of all that went into the sheet. */
  content: string;
}

const PROPERTY = 'RenRot:RenRotContactSheet';

export const spellMark = ({ series, content }: SheetMark): string => `${series}:${content}`;

export function parseMark(text = ''): SheetMark | undefined {
  const [, series, content = ''] = text.match(/^([\da-f]+):([\da-f]*)$/) ?? [];
  return series ? { series, content } : undefined;
}

export const readSheetMark = (xmp: Xmp): SheetMark | undefined => parseMark(xmp.text(PROPERTY));

export const markPacket = (mark: SheetMark): string =>
  `<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="${NAMESPACES.rdf}">` +
  `<rdf:Description rdf:about="" xmlns:RenRot="${NAMESPACES.RenRot}" ${PROPERTY}="${spellMark(mark)}"/>` +
  '</rdf:RDF></x:xmpmeta>';
