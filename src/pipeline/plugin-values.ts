// What plugins add to the reading of a batch: the values of their codes, and files in their formats.
import type { Field, TagValue } from '../metadata/fields/field.js';
import { matcherOf } from '../metadata/fields/patterns.js';
import { spellTag, type TagName } from '../metadata/tags/tag.js';
import type { ByteSource } from '../plugins/interface.js';
import type { FormatReading, Plugins } from '../plugins/plugins.js';
import { withFile } from '../storage/read.js';
import { checkPluginCodes, isPluginCode } from '../template/plugin-codes.js';
import type { Photo } from './model.js';
import { unlessAborted, type Watcher } from './pacer.js';

/** The tags to read from the files, so that all of these get a value. */
export function tagsToRead(tags: readonly TagName[], plugins: Plugins | undefined): TagName[] {
  checkPluginCodes(tags, plugins?.codes);
  return tags.flatMap((tag) => (isPluginCode(tag) ? (plugins?.tagsForCode(tag.name) ?? []) : tag));
}

/** One file at a time, so that a code which counts gives the same result on every run. */
export async function addCodeValues(
  photos: readonly Photo[],
  tags: readonly TagName[],
  plugins: Plugins,
  { signal }: Watcher,
): Promise<void> {
  const codes = new Map(tags.filter(isPluginCode).map((tag) => [spellTag(tag), tag.name]));
  for (const photo of photos)
    for (const [key, code] of codes) photo.tags[key] = await unlessAborted(plugins.valueOfCode(code, photo), signal);
}

export const fileAsSource = (path: string): ByteSource => ({
  size: withFile(path, ({ size }) => size),
  read: (offset, length) => withFile(path, (source) => source.read(offset, length)),
});

function fieldsOf({ name: format, mimeType, tags }: FormatReading): Field[] {
  const field = (group: string, name: string, value: string | number): Field => {
    const typed = (): TagValue =>
      typeof value === 'string' ? { type: 'text', text: value } : { type: 'number', number: value };
    return { family: group, group, name, printed: String(value), numeric: String(value), typed };
  };
  return [
    field('File', 'FileType', format),
    field('File', 'MIMEType', mimeType),
    ...[...tags].map(([name, value]) => field(format, name, value)),
  ];
}

/** Undefined if no reader takes the file. `name` is for messages. */
export async function readWithPlugins(
  source: ByteSource,
  name: string,
  plugins: Plugins,
  signal: AbortSignal | undefined,
): Promise<Field[] | undefined> {
  const reading = await unlessAborted(plugins.readFormat(source, name), signal);
  return reading && fieldsOf(reading);
}

/** By `spellTag`. */
export function valuesIn(fields: readonly Field[], tags: readonly TagName[]): Record<string, string | undefined> {
  const lookUp = ({ name, group }: TagName): string | undefined =>
    fields.find(matcherOf({ name: name.replace(/#$/, ''), group }))?.printed.toString();
  return Object.fromEntries(tags.map((tag) => [spellTag(tag), lookUp(tag)]));
}
