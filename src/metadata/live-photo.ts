import { readMakerNote } from './exif/maker-note.js';
import { TAG } from './exif/read.js';
import { fromExif, type Metadata } from './jpeg-metadata.js';
import { decodeString } from './text.js';

const CONTENT_IDENTIFIER = 0x0011;

/** What ties the picture of a Live Photo to its video. It lies in Apple's maker note. */
export function contentIdOf(metadata: Metadata): string | undefined {
  return fromExif(metadata, (exif) => {
    const note = exif.text('IFD0', TAG.Make) === 'Apple' ? readMakerNote(exif) : undefined;
    const entry = note?.entries.find(({ tag }) => tag === CONTENT_IDENTIFIER);
    return (entry && note && decodeString(note.tiff.bytes(entry))) || undefined;
  });
}
