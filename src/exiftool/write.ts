// Tags that our own writer does not know.
import fs from 'node:fs';
import { parseJpeg } from '../containers/jpeg.js';
import { RenrotError } from '../errors.js';
import { spellTag, type TagName } from '../metadata/tags/tag.js';
import type { ExifToolBridge } from './bridge.js';

export interface ForeignTag extends TagName {
  /** None removes the tag. */
  text?: string;
}

/** Names that make ExifTool act on files or on whole groups, instead of setting a tag. */
const NOT_TAGS =
  /^(all|file\w+|directory|testname|hardlink|symlink|geo(tag|sync|time)|forcewrite|trailer|exif|xmp|iptc|makernotes?\w*|(mditem|xattr)\w+)#?$/i;
const FILE_TAGS_THAT_ARE_TAGS = /^file(source|number|index)#?$/i;
/** The least that ExifTool takes for a JPEG file. */
const BLANK_JPEG = Buffer.from('ffd8ffc0000b080001000101011100ffda0008010100003f00ffd9', 'hex');

/** With `-ec`, any byte can be written as an escape, so a value never leaves its line. */
function assignment(tag: ForeignTag): string {
  const escaped = [...Buffer.from(tag.text ?? '')].map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`);
  return `-${spellTag(tag)}=${escaped.join('')}`;
}

async function tagCopy(
  exiftool: ExifToolBridge,
  bytes: Buffer,
  tags: readonly ForeignTag[],
): Promise<[Buffer | undefined, string[]]> {
  const [input, output] = [exiftool.privatePath('.jpg'), exiftool.privatePath('.jpg')];
  try {
    fs.writeFileSync(input, bytes);
    const { complaints } = await exiftool.run(['-ec', ...tags.map(assignment), '-o', output, input]);
    const tidy = complaints.map((line) => line.replace(/^(Warning|Error): /, '').replace(` - ${input}`, ''));
    return [fs.existsSync(output) ? fs.readFileSync(output) : undefined, tidy];
  } finally {
    for (const path of [input, output]) fs.rmSync(path, { force: true });
  }
}

/** Tries the tag on a blank picture. Throws if ExifTool does not know it, or refuses the value. */
export async function checkForeignTag(exiftool: ExifToolBridge, tag: ForeignTag): Promise<void> {
  if (NOT_TAGS.test(tag.name) && !FILE_TAGS_THAT_ARE_TAGS.test(tag.name)) {
    throw new RenrotError('usage', `${tag.name} is not a tag that can be set`);
  }
  const [, [complaint]] = await tagCopy(exiftool, BLANK_JPEG, [tag]);
  if (complaint) throw new RenrotError('usage', complaint);
}

function pictureOf(bytes: Buffer): Buffer {
  const { scans, pictureEnd } = parseJpeg(bytes);
  return bytes.subarray(scans[0]?.start, pictureEnd);
}

/** The tagged file, or undefined if it has these tags already. */
export async function writeForeignTags(
  exiftool: ExifToolBridge,
  bytes: Buffer,
  tags: readonly ForeignTag[],
): Promise<Buffer | undefined> {
  const picture = pictureOf(bytes);
  const [tagged, complaints] = await tagCopy(exiftool, bytes, tags);
  if (!tagged) throw new RenrotError('exiftool', `ExifTool cannot tag it: ${complaints.at(-1)}`);
  const trailerBytes = (file: Buffer): number => file.length - parseJpeg(file).pictureEnd;
  if (!pictureOf(tagged).equals(picture) || trailerBytes(tagged) < trailerBytes(bytes)) {
    throw new RenrotError('exiftool', 'ExifTool would not keep all of its data');
  }
  return tagged.equals(bytes) ? undefined : tagged;
}
