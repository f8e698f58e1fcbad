// Tags that our own writer does not know.
import fs from 'node:fs';
import { parseJpeg } from '../containers/jpeg.js';
import type { Splice } from '../containers/splice.js';
import { RenrotError } from '../errors.js';
import { spellTag, type TagName } from '../metadata/tags/tag.js';
import { correctSamsungTrailer } from '../rewrite/pointers.js';
import type { ExifToolBridge } from './bridge.js';

export interface ForeignTag extends TagName {
  /** None removes the tag. */
  text?: string;
  /** Joins a list, unless it is there. */
  adds?: boolean;
}

/** Names that make ExifTool act on files or on whole groups, instead of setting a tag. */
const NOT_TAGS =
  /^(all|file\w+|directory|testname|hardlink|symlink|geo(tag|sync|time)|forcewrite|trailer|exif|xmp|iptc|makernotes?\w*|(mditem|xattr)\w+)#?$/i;
const FILE_TAGS_THAT_ARE_TAGS = /^file(source|number|index)#?$/i;
/** The least that ExifTool takes for a JPEG file. */
const BLANK_JPEG = Buffer.from('ffd8ffc0000b080001000101011100ffda0008010100003f00ffd9', 'hex');

/** With `-ec`, any byte can be written as an escape, so a value never leaves its line. */
export function assignments(tag: ForeignTag): string[] {
  const escaped = [...Buffer.from(tag.text ?? '')].map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`);
  return (tag.adds ? ['-=', '+='] : ['=']).map((operator) => `-${spellTag(tag)}${operator}${escaped.join('')}`);
}

export const tidyComplaints = (lines: readonly string[], path: string): string[] =>
  lines.map((line) => line.replace(/^(Warning|Error): /, '').replace(` - ${path}`, ''));

async function tagCopy(
  exiftool: ExifToolBridge,
  bytes: Buffer,
  tags: readonly ForeignTag[],
  extension = '.jpg',
): Promise<[Buffer | undefined, string[]]> {
  const [input, output] = [exiftool.privatePath(extension), exiftool.privatePath(extension)];
  try {
    fs.writeFileSync(input, bytes);
    const { complaints } = await exiftool.run(['-ec', ...tags.flatMap(assignments), '-o', output, input]);
    return [fs.existsSync(output) ? fs.readFileSync(output) : undefined, tidyComplaints(complaints, input)];
  } finally {
    for (const path of [input, output]) fs.rmSync(path, { force: true });
  }
}

/** Tries the tag on a blank picture. Throws if ExifTool does not know it, or refuses the value. */
export async function checkForeignTag(exiftool: ExifToolBridge, tag: ForeignTag): Promise<void> {
  const removesGroup = /^all$/i.test(tag.name) && tag.text === undefined;
  if (!removesGroup && NOT_TAGS.test(tag.name) && !FILE_TAGS_THAT_ARE_TAGS.test(tag.name)) {
    throw new RenrotError('usage', `${tag.name} is not a tag that can be set`);
  }
  const [, [complaint]] = await tagCopy(exiftool, BLANK_JPEG, [tag]);
  if (complaint && !complaint.includes('ICC_Profile deleted')) throw new RenrotError('usage', complaint);
}

/** From the first scan's header to the end marker. */
function pictureRange(bytes: Buffer): [start: number, end: number] {
  const { scans, pictureEnd } = parseJpeg(bytes);
  return [scans[0]?.start ?? 0, pictureEnd];
}

/** The tagged file, and the splices that make it. Undefined if the file has these tags already. */
export async function writeForeignTags(
  exiftool: ExifToolBridge,
  before: Buffer,
  tags: readonly ForeignTag[],
  isSidecar: boolean,
): Promise<{ bytes: Buffer; splices: Splice[] } | undefined> {
  const [start, end] = isSidecar ? [0, 0] : pictureRange(before);
  const [bytes, complaints] = await tagCopy(exiftool, before, tags, isSidecar ? '.xmp' : '.jpg');
  if (!bytes) throw new RenrotError('exiftool', `ExifTool cannot tag it: ${complaints.at(-1)}`);
  if (isSidecar)
    return bytes.equals(before) ? undefined : { bytes, splices: [{ start: 0, end: before.length, bytes }] };
  const [newStart, newEnd] = pictureRange(bytes);
  if (
    !bytes.subarray(newStart, newEnd).equals(before.subarray(start, end)) ||
    bytes.length - newEnd < before.length - end
  ) {
    throw new RenrotError('exiftool', 'ExifTool would not keep all of its data');
  }
  const header = { start: 0, end: start, bytes: bytes.subarray(0, newStart) };
  // ExifTool leaves the offset of a Samsung video as it was.
  const fixes = bytes.subarray(newEnd).equals(before.subarray(end))
    ? correctSamsungTrailer(parseJpeg(before), [header])
    : [];
  for (const fix of fixes) fix.bytes.copy(bytes, fix.start + newEnd - end);
  const splices = [header, { start: end, end: before.length, bytes: bytes.subarray(newEnd) }];
  return bytes.equals(before) ? undefined : { bytes, splices };
}
