// The picture data that a TIFF directory points to: strips, tiles, thumbnails and previews.
import { type Directory, findEntry, type Tiff } from '../containers/tiff.js';
import { LIMITS } from '../limits.js';
import { TAG } from '../metadata/exif/read.js';
import { MAKERS_PAIRS } from '../metadata/previews.js';
import { startsPreview } from './blocks.js';
import { type Dissection, damage, note, type Part, plural } from './dissection.js';
import { firstOf } from './tiff-entries.js';

/** One TIFF structure: a file, or a block inside one. */
export interface Block {
  file: Dissection;
  part: Part;
  /** The parts that account for its bytes. */
  claims: Part[];
}

const PIECES = [
  ['strip', TAG.StripOffsets, TAG.StripByteCounts],
  ['tile', 0x0144, 0x0145],
] as const;
export const PANASONIC = { signature: 'IIU', rawOffset: 0x0118 };
const MOST_PIECES = 1 << 20;

function numbersIn(tiff: Tiff, directory: Directory, tag: number | undefined, most = 1): number[] {
  const entry = findEntry(directory, tag ?? -1);
  // An entry of the wrong type may hold fractions.
  return entry ? tiff.numbers(firstOf(entry, most)).map((number) => (Number.isInteger(number) ? number : 0)) : [];
}

/** A preview may lie after the picture of a JPEG file, far from the block that points to it. */
function addPicture(
  { file, part: block, claims }: Block,
  parent: Part,
  name: string,
  at: number,
  length: number,
): void {
  const offset = block.offset + at;
  if (name !== 'thumbnail' && block.depth > 0 && offset >= block.end) {
    if (file.outliers.length < LIMITS.blocks) file.outliers.push({ offset, end: offset + length });
    return;
  }
  const part = file.add(parent, name, offset, length, '', block);
  claims.push(part);
  const [excess] = part.findings;
  if (part.end > offset + 2 && startsPreview(file, offset)) file.open(part, 'JPEG');
  else if (!excess) damage(part, 'malformed', 'no JPEG picture starts here');
  // Only the length is wrong, if the whole picture is there.
  if (excess?.code === 'out-of-bounds' && part.parts.some((inner) => inner.name === 'EOI')) excess.level = 'note';
}

/** Where there are very many, those that lie back to back make one part. */
function addPieces(
  { file, part: block, claims }: Block,
  parent: Part,
  name: string,
  offsets: number[],
  lengths: number[],
): void {
  for (let at = 0; at < offsets.length; at++) {
    const [first, offset = 0] = [at, offsets[at]];
    let length = lengths[at] ?? 0;
    while (offsets.length > LIMITS.segments && offsets[at + 1] === offset + length) length += lengths[++at] ?? 0;
    // Sparse files leave pieces out in this way.
    if (offset <= 0 || length <= 0) continue;
    const number = at > first ? `${first + 1} to ${at + 1}` : at + 1;
    const part = file.add(
      parent,
      name,
      block.offset + offset,
      length,
      offsets.length > 1 ? `${number} of ${offsets.length}` : '',
      block,
    );
    claims.push(part);
    if (offsets.length === 1 && file.identify(part) === 'JPEG') file.open(part, 'JPEG');
  }
}

export function addPictureData(block: Block, parent: Part, tiff: Tiff, directory: Directory): void {
  const { file, part, claims } = block;
  const numbers = (tag: number, most?: number): number[] => numbersIn(tiff, directory, tag, most);
  const [[rawAt], [pictureAt], [pictureLength]] = [
    numbers(PANASONIC.rawOffset),
    numbers(TAG.ThumbnailOffset),
    numbers(TAG.ThumbnailLength),
  ];
  if (rawAt && file.text(part.offset, 3) === PANASONIC.signature) {
    // Its strips are make-believe, and the sensor's data runs to the end.
    claims.push(file.add(parent, 'raw data', part.offset + rawAt, Math.max(1, part.length - rawAt), '', part));
    return;
  }
  const wasLenient = parent.isLenient;
  for (const [name, offsetsTag, lengthsTag] of PIECES) {
    const [offsets, lengths] = [numbers(offsetsTag, MOST_PIECES), numbers(lengthsTag, MOST_PIECES)];
    if (offsets.length === 0) continue;
    // EXIF that was copied from a TIFF file keeps pointers to its strips. Old-style JPEG has them inside its stream.
    parent.isLenient ||= (part.depth > 0 && parent.name !== 'IFD1') || !!pictureAt;
    if (offsets.length !== lengths.length)
      damage(
        parent,
        'malformed',
        `it has ${plural(offsets.length, `${name} offset`)} and ${plural(lengths.length, 'length')}`,
      );
    if (offsets.length === MOST_PIECES) note(parent, 'limit', `only the first ${plural(MOST_PIECES, name)} are listed`);
    if (part.depth > 0 && offsets.length === 1 && (offsets[0] ?? 0) >= part.length && parent.name !== 'IFD1')
      addPicture(block, parent, 'preview', offsets[0] ?? 0, lengths[0] ?? 0);
    else addPieces(block, parent, name, offsets, lengths);
  }
  if (pictureAt && pictureLength && pictureAt > 0 && pictureLength > 0)
    addPicture(block, parent, parent.name === 'IFD1' ? 'thumbnail' : 'preview', pictureAt, pictureLength);
  parent.isLenient = wasLenient;
}

/** The tags mean other things to other makers, so a pair counts only if it leads to a picture. */
export function addMakersPreviews(block: Block, parent: Part, tiff: Tiff, directory: Directory): void {
  for (const pair of MAKERS_PAIRS) {
    const [at = 0, length = 0] = pair.map((tag) => numbersIn(tiff, directory, tag)[0]);
    if (at > 0 && length > 3 && startsPreview(block.file, block.part.offset + tiff.base + at))
      addPicture(block, parent, 'preview', tiff.base + at, length);
  }
}
