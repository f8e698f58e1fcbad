// ExifTool writes IPTC text in Windows-1252 unless the block is marked as UTF-8, and recodes nothing that is there.
import { isAscii } from 'node:buffer';
import { RenrotError } from '../errors.js';
import { readsAsUtf8 } from '../metadata/iptc/edit.js';
import type { Iptc } from '../metadata/iptc/read.js';
import { writableTags } from '../metadata/tags/writable.js';
import type { ForeignTag } from './write.js';

const IN_WINDOWS_1252 = /^[\t\n\r -~\xa0-\xff€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]*$/;

const goesToIptc = (tag: ForeignTag): boolean =>
  /^IPTC$/i.test(tag.group ?? '') || writableTags(tag)[0]?.family === 'IPTC';

/** The mark that `tags` need in a file with this block, if any. Throws if their text cannot join the block's. */
export function charsetMark(tags: readonly ForeignTag[], iptcOf: () => Iptc | undefined): ForeignTag[] {
  const texts = tags.flatMap((tag) => (tag.text && !isAscii(Buffer.from(tag.text)) && goesToIptc(tag) ? tag.text : []));
  if (texts.length === 0) return [];
  if (readsAsUtf8(iptcOf()?.datasets ?? [])) return [{ name: 'CodedCharacterSet', group: 'IPTC', text: 'UTF8' }];
  if (texts.every((text) => IN_WINDOWS_1252.test(text))) return [];
  throw new RenrotError(
    'unsupported',
    'its IPTC data is in a character set that lacks these letters. Name the XMP tag, such as Subject or XMP:City',
  );
}
