// A file's first name, in the property that renrot 1.2.0 uses.
import { nameFromBytes, nameToBytes } from '../../names/bytes.js';
import type { XmpEditor } from './edit.js';
import type { Xmp } from './read.js';
import { NOT_XML } from './xml.js';

const AS_TEXT = 'RenRot:RenRotFileNameOriginal';
/** In hexadecimal, and only for a name that XML cannot hold: one that is not UTF-8, or has control characters. */
const AS_BYTES = 'RenRot:RenRotFileNameOriginalBytes';

export function readOriginalName(xmp: Xmp): string | undefined {
  const hex = xmp.text(AS_BYTES);
  return (hex && nameFromBytes(Buffer.from(hex, 'hex'))) || xmp.text(AS_TEXT) || undefined;
}

export function writeOriginalName(editor: XmpEditor, name: string): void {
  editor.set(AS_TEXT, name);
  if (name.search(NOT_XML) >= 0) editor.set(AS_BYTES, nameToBytes(name).toString('hex'));
}
