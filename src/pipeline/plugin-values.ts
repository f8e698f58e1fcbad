// What plugins add to the reading of a batch: the values of their codes, and files in their formats.
import { spellTag, type TagName } from '../metadata/tags/tag.js';
import type { FormatReading, Plugins } from '../plugins/plugins.js';
import { type Identity, withFile } from '../storage/read.js';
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

export function readWithPlugins(
  path: string,
  { size }: Identity,
  plugins: Plugins,
  { signal }: Watcher,
): Promise<FormatReading | undefined> {
  const read = (offset: number, length: number): Buffer => withFile(path, (source) => source.read(offset, length));
  return unlessAborted(plugins.readFormat({ size, read }, path), signal);
}

/** By `spellTag`, in any letter case. */
export function valuesIn(reading: FormatReading, tags: readonly TagName[]): Record<string, string | undefined> {
  const all = [['FileType', reading.name], ['MIMEType', reading.mimeType], ...reading.tags] as const;
  const byName = new Map(all.map(([name, value]) => [name.toLowerCase(), String(value)]));
  const lookUp = ({ name, group = reading.name }: TagName): string | undefined =>
    group.toLowerCase() === reading.name.toLowerCase() ? byName.get(name.toLowerCase().replace(/#$/, '')) : undefined;
  return Object.fromEntries(tags.map((tag) => [spellTag(tag), lookUp(tag)]));
}
