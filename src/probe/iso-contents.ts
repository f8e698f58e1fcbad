// What the tables of an ISO media file locate in its data: HEIF's items and the chunks of tracks.
import { LIMITS } from '../limits.js';
import { locations } from '../metadata/formats/heif.js';
import { openExif } from './blocks.js';
import type { Chunk } from './chunks.js';
import { accountFor, sortParts } from './coverage.js';
import { type Dissection, damage, everyPart, type Part, type Range } from './dissection.js';
import { itemOf } from './iso-boxes.js';

/** The content of each box of one ISO media file. */
export type Contents = Map<Part, Range>;

function finder(contents: Contents, parent: Part): (name: string) => Pick<Chunk, 'part' | 'content'>[] {
  const parts = [...everyPart(parent)].map(([part]) => part);
  return (name) =>
    parts.flatMap((part) => {
      const content = part.name === name ? contents.get(part) : undefined;
      return content ? { part, content } : [];
    });
}

/** Each goes under the box that holds its bytes. */
export function addItems(file: Dissection, media: Part, contents: Contents): void {
  const meta = media.parts.find(({ name }) => name === 'meta');
  const find = meta && finder(contents, meta);
  const [table] = find?.('iloc') ?? [];
  if (!find || !table) return;
  const types = new Map(find('infe').map(({ content }) => itemOf(file.fields(content, 16))));
  const own = find('idat').slice(0, 1);
  const holders = [...own, ...finder(contents, media)('mdat').slice(0, LIMITS.blocks)];
  const ownData = (own[0]?.content.offset ?? media.offset) - media.offset;
  for (const [id, extents] of locations(file.bytes(table.content), ownData)) {
    for (const { start, end } of extents) {
      const [offset, type] = [media.offset + start, types.get(id)];
      const holder = holders.find(({ content }) => content.offset <= offset && offset < content.end)?.part;
      // A length of 0 stands for all the rest.
      const length = end - start || Math.max(0, (holder ?? media).end - offset);
      const item = file.add(holder ?? table.part, `item ${id}`, offset, length, type, holder ?? media);
      if (extents.length > 1 || item.end === offset) continue;
      // It starts with the distance to its TIFF header.
      if (type === 'Exif')
        openExif(file, item, { offset: offset + 4 + file.fields(item, 4).readUInt32BE(0), end: item.end });
      else if (type === 'jpeg' && file.identify(item) === 'JPEG') file.open(item);
    }
  }
  const hasTracks = media.parts.some(({ name }) => name === 'moov');
  for (const { part, content } of holders) {
    if (part.parts.length > 0 && !hasTracks) accountFor(file, part, part.parts, content);
    sortParts(part);
  }
}

/** Only the last chunk of each track is looked up, since a table may be many megabytes long. */
export function checkTracks(file: Dissection, media: Part, contents: Contents): void {
  const data = media.parts.find(({ name }) => name === 'mdat');
  for (const [index, { part: track }] of finder(contents, media)('trak').entries()) {
    const find = finder(contents, track);
    const [table] = [...find('stco'), ...find('co64')];
    const isElsewhere = find('dref').some(({ content }) => (file.fields(content, 20).readUInt8(19) & 1) === 0);
    if (!table || isElsewhere) continue;
    const { part, content } = table;
    const [count, width] = [file.fields(content, 8).readUInt32BE(4), part.name === 'stco' ? 4 : 8];
    if (count === 0) continue;
    const row = { offset: content.offset + 8 + (count - 1) * width, end: content.end };
    if (row.offset + width > content.end) {
      damage(part, 'malformed', 'it is too short for its entries');
      continue;
    }
    const last = file.fields(row, width);
    const offset = media.offset + (width === 4 ? last.readUInt32BE(0) : Number(last.readBigUInt64BE(0)));
    const [sizes] = find('stsz');
    if (offset > media.end) damage(part, 'out-of-bounds', `its last chunk, at ${offset}, lies beyond the end`);
    else if (offset === media.offset) damage(part, 'malformed', 'its last entry is zero');
    else if (data && sizes && find('CRAW').length + find('CTMD').length > 0 && count === 1) {
      // A track of a CR3 file is one picture, or one block of metadata.
      const head = file.fields(sizes.content, 16);
      const picture = file.add(
        data,
        `track ${index + 1}`,
        offset,
        head.readUInt32BE(4) || head.readUInt32BE(12),
        '',
        media,
      );
      if (file.identify(picture) === 'JPEG') file.open(picture);
    }
  }
}
