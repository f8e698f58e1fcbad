// What follows the end of a picture: further pictures, a video, Samsung's blocks, and data that nothing explains.
import { readSamsungTrailer } from '../containers/samsung.js';
import { LIMITS } from '../limits.js';
import { startsPreview } from './blocks.js';
import { addGap, sortParts } from './coverage.js';
import {
  type Dissection,
  damage,
  describe,
  type FormatName,
  note,
  type Part,
  plural,
  type Range,
} from './dissection.js';
import { GLIMPSE_BYTES, glimpse } from './values.js';

/** A picture or video that the metadata speaks of. */
export interface Extra {
  name: string;
  value?: string;
  offset: number;
  length: number;
  announcer: string;
}

const SEARCHED_BYTES = 1 << 20;
const STARTS = /\xff\xd8\xff[\xc4\xdb\xe0-\xef\xfe]|\0\0\0.ftyp/s;
const SAMSUNG_ROW_BYTES = 12;

/** It ends where its own structure does, since announced lengths are often a little off. */
function addFile(file: Dissection, parent: Part, name: string, { offset, end }: Range, value = ''): Part {
  const part = file.add(parent, name, offset, end - offset, value);
  part.isOpenEnded = true;
  return part;
}

function addUnannounced(file: Dissection, parent: Part, range: Range): void {
  const addUnknown = (stretch: Range): void => addGap(file, parent, stretch, 'data of an unknown kind', 'trailer');
  let { offset } = range;
  for (let count = 0; count < LIMITS.blocks && offset < range.end; count++) {
    const found = file.bytes({ offset, end: range.end }, SEARCHED_BYTES).toString('latin1').match(STARTS);
    if (found?.index === undefined) break;
    const start = offset + found.index;
    addUnknown({ offset, end: start });
    const isVideo = found[0].endsWith('ftyp');
    const part = addFile(file, parent, isVideo ? 'video' : 'picture', { offset: start, end: range.end });
    // Away from the start it may be a leftover of an older file, or a chance likeness.
    part.isLenient ||= found.index > 0 && !isVideo;
    file.open(part, isVideo ? 'ISO media' : 'JPEG');
    offset = Math.max(part.end, start + 1);
  }
  addUnknown({ offset, end: range.end });
}

/** Gives the offset where Samsung's trailer starts, which is the end of the range if there is none. */
export function addSamsungTrailer(file: Dissection, parent: Part, { offset, end }: Range): number {
  const footer = file.fields({ offset: Math.max(offset, end - 8), end }, 8);
  if (footer.toString('latin1', 4) !== 'SEFT' || footer.readUInt32LE(0) > SAMSUNG_ROW_BYTES * LIMITS.segments)
    return end;
  const { directoryAt, blocks } = readSamsungTrailer({ source: file.slice({ offset: 0, end }), pictureEnd: offset });
  if (directoryAt < offset || file.text(directoryAt, 4) !== 'SEFH') return end;
  const start = Math.min(directoryAt, ...blocks.map((block) => block.start));
  const trailer = file.add(parent, 'Samsung trailer', start, end - start, plural(blocks.length, 'block'));
  for (const block of blocks) {
    const part = file.add(trailer, block.name, block.start, block.end - block.start);
    const content = { offset: Math.min(block.dataAt, block.end), end: block.end };
    const format = file.identify(content);
    if (format)
      file.open(
        file.add(part, format === 'ISO media' ? 'video' : 'picture', content.offset, content.end - content.offset),
      );
    else describe(part, glimpse(file.bytes(content, GLIMPSE_BYTES)));
  }
  const directory = file.add(trailer, 'directory', directoryAt, end - directoryAt);
  const lost = file.fields(directory, 12).readUInt32LE(8) - blocks.length;
  if (lost > 0) damage(directory, 'out-of-bounds', `it leads out of the trailer for ${plural(lost, 'block')}`);
  sortParts(trailer);
  return start;
}

/** Lists the rest of `parent`, from `offset` on. */
export function addTrailer(file: Dissection, parent: Part, offset: number, extras: readonly Extra[] = []): void {
  const first = parent.parts.length;
  const end = addSamsungTrailer(file, parent, { offset, end: parent.end });
  const formatAt = (at: number): FormatName | undefined =>
    startsPreview(file, at) ? 'JPEG' : file.identify({ offset: at, end: parent.end });
  const isThere = (extra: Extra): boolean =>
    extra.offset >= offset && extra.offset < parent.end && !!formatAt(extra.offset);
  // Editors drop such data and keep the words about it.
  for (const extra of extras.filter((one) => !isThere(one)))
    note(parent, 'missing', `${extra.announcer} announces a part that is not there: ${extra.name}`);
  const present = extras.filter((extra) => extra.offset < end && isThere(extra)).sort((a, b) => a.offset - b.offset);
  let done = offset;
  for (const extra of present) {
    if (extra.offset < done) continue;
    addUnannounced(file, parent, { offset: done, end: extra.offset });
    const bound = present.find((other) => other.offset > extra.offset)?.offset ?? end;
    const part = addFile(file, parent, extra.name, { offset: extra.offset, end: bound }, extra.value);
    file.open(part, formatAt(extra.offset));
    if (part.length > extra.length) note(part, 'malformed', `${extra.announcer} gives its length as ${extra.length}`);
    done = part.end;
  }
  addUnannounced(file, parent, { offset: done, end });
  for (const part of parent.parts.splice(first).sort((a, b) => a.offset - b.offset)) parent.parts.push(part);
}
