// Applies `--where` to files.
import type { Settings } from '../../config/options.js';
import { suggest } from '../../config/suggest.js';
import { promiseOf } from '../../containers/formats.js';
import { explain, note, type Remark, RenrotError, warning } from '../../errors.js';
import type { Field } from '../../metadata/fields/field.js';
import { spellTag, TAGS, type TagName } from '../../metadata/tags/tag.js';
import { meets } from '../../where/match.js';
import { tagsIn } from '../../where/parse.js';
import type { Choice, Chosen } from '../choose.js';
import type { Result } from '../model.js';
import type { Watcher } from '../pacer.js';
import { failed, skipped } from '../results.js';
import { isSidecarName } from '../sidecars.js';
import { isOurs } from './doubts.js';
import { fileInput } from './inputs.js';
import { fieldsNamed, inspect } from './inspect.js';

type Conditions = Settings['where'];

/** The tags that `meetsAll` must be given. */
export const tagsTested = (conditions: Conditions): TagName[] => conditions.flatMap(({ value }) => tagsIn(value));

export const meetsAll = (conditions: Conditions, fields: readonly Field[]): boolean =>
  conditions.every(({ value }) => meets(value, (tag) => fieldsNamed(fields, tag)));

function refusal(conditions: Conditions, tag: TagName, what: string): RenrotError {
  const guilty = conditions.find(({ value }) => tagsIn(value).includes(tag));
  return new RenrotError('usage', `${guilty?.origin.place}: ${spellTag(tag)} ${what}`);
}

/** A mistyped name would be missing from every file, and so `not Ratng` would take them all. */
async function refuseUnknown(unseen: readonly TagName[], { settings, exiftool }: Choice): Promise<void> {
  const { output } = await exiftool.run(['-list']);
  const known = new Set(output.toLowerCase().split(/\s+/));
  const tag = unseen.find(({ name }) => !known.has(name.toLowerCase()));
  if (!tag) return;
  const hint = suggest(tag.name, [...TAGS.map(({ name }) => name), ...output.split(/\s+/)]);
  throw refusal(settings.where, tag, `is not a known tag${hint || `. For one of your own, write XMP:${tag.name}`}`);
}

export async function sift(paths: readonly string[], choice: Choice, watcher: Watcher): Promise<Chosen> {
  const { settings, exiftool } = choice;
  const tags = tagsTested(settings.where);
  let unseen = tags.filter((tag) => !isOurs(tag) && !/^XMP/i.test(tag.group ?? ''));
  const [foreign] = unseen;
  const trouble = foreign && paths.length > 0 && (await exiftool.run(['-ver']).catch(explain));
  if (trouble instanceof Error) throw refusal(settings.where, foreign as TagName, `cannot be read. ${trouble.message}`);

  // A sidecar goes where its photo goes, whatever it holds itself.
  const tested = paths.filter((path) => choice.onlyReads || !(settings.all && isSidecarName(path)));
  const [kept, rejected, notices] = [[] as string[], [] as Result[], new Map<string, Remark>()];
  const inputs = tested.map((path) => fileInput(path));
  const inspector = { exiftool, jobs: settings.jobs, signal: watcher.signal, plugins: settings.plugins };
  let done = 0;
  for await (const { input, fields, error, notice } of inspect(inputs, { tags }, inspector)) {
    if (error?.code === 'plugin') throw error;
    if (notice) notices.set(notice, warning(notice));
    if (!error && meetsAll(settings.where, fields)) kept.push(input.path);
    if (error) {
      const isBystander = settings.all && error.code !== 'io' && !promiseOf(input.path);
      rejected.push(isBystander ? skipped(input.path, note('its tags cannot be read')) : failed(input.path, error));
    }
    unseen = unseen.filter((tag) => fieldsNamed(fields, tag).length === 0);
    watcher.onProgress?.(++done, tested.length);
  }
  if (unseen.length > 0 && tested.length > 0) await refuseUnknown(unseen, choice);
  return { paths: kept, rejected, notices: [...notices.values()] };
}
