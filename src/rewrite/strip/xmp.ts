// Strips an XMP packet.
import { encode } from '../../metadata/text.js';
import { XmpEditor } from '../../metadata/xmp/edit.js';
import { packetLength, type XmpNode } from '../../metadata/xmp/read.js';
import { isUnwanted, type StripLevel } from './levels.js';

const unwantedAmong = (nodes: readonly XmpNode[], level: StripLevel): XmpNode[] =>
  nodes.flatMap((node) => (isUnwanted(node, level) ? node : unwantedAmong(node.children, level)));

/** Throws if the packet is not well-formed. */
export function stripXmp(packet: Buffer, level: StripLevel, keeps = (_: XmpNode): boolean => true): XmpEditor {
  // Some cameras leave stale bytes after the packet.
  const editor = new XmpEditor(packet.subarray(0, packetLength(packet)));
  const { properties } = editor.xmp;
  editor.removeNodes([...properties.filter((node) => !keeps(node)), ...unwantedAmong(properties.filter(keeps), level)]);
  return editor;
}

/** In place, and with white space for what goes. */
export function blankXmpPositions(packet: Buffer): void {
  const editor = stripXmp(packet, 'gps');
  const [length, built] = [packetLength(packet), editor.build()];
  if (built.length >= length) return;
  const { encoding } = editor.xmp;
  const trailerAt = built.lastIndexOf(encode('<?xpacket end', encoding));
  const cut = trailerAt < 0 ? built.length : trailerAt;
  const padding = Buffer.alloc(length - built.length, encode(' ', encoding));
  Buffer.concat([built.subarray(0, cut), padding, built.subarray(cut)]).copy(packet);
  packet.fill(0, length);
}
