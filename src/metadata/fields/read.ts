// Every tag of a file that we can read ourselves.
import { formatOf } from '../../containers/formats.js';
import { readJpegHeader } from '../../containers/jpeg.js';
import type { ByteSource } from '../../containers/source.js';
import { attempt, RenrotError } from '../../errors.js';
import { readFormat } from '../formats/read.js';
import { JpegMetadata } from '../jpeg-metadata.js';
import { readOnly } from '../tags/forms.js';
import { readTag } from '../tags/read.js';
import { findTags, TAGS, type TagName } from '../tags/tag.js';
import type { Field, Fields } from './field.js';

const single = (texts: string[]): string | string[] => (texts.length === 1 ? (texts[0] as string) : texts);

/**
 * Undefined for content that we do not read. Damage gives warnings, and never an error.
 * `wants` gets a tag's name without a group, in ExifTool's letter case.
 */
export function readFields(source: ByteSource, wants?: (name: string) => boolean): Fields | undefined {
  const container = formatOf(source)?.container;
  if (!container || container === 'other') return undefined;
  const metadata = attempt(() =>
    container === 'jpeg' ? new JpegMetadata(readJpegHeader(source)) : readFormat(source, container),
  );
  if (metadata instanceof RenrotError) return { fields: [], warnings: [metadata.message] };
  const fields = TAGS.filter(({ name }) => !wants || wants(name)).flatMap((tag): Field[] => {
    const values = readTag(metadata, tag);
    if (values.length === 0) return [];
    const { family, group, name, form } = tag;
    const printed = single(values.map((value) => form.print(value)));
    const numeric = single(values.map((value) => readOnly.print(value)));
    return [{ family, group, name, printed, numeric, typed: () => ({ type: 'text', text: String(printed) }) }];
  });
  return { fields, warnings: [] };
}

/** One field for each name: the one that ExifTool shows without `-a` and `-G`. */
export function preferred(fields: readonly Field[]): Field[] {
  return fields.filter((field) => fields.find(({ name }) => name === field.name) === field);
}

/** Whether our reader can give a tag of this name at all. */
export const isOwnField = (name: TagName): boolean => findTags(name).length > 0;
