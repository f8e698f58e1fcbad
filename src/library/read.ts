import { blaming } from '../errors.js';
import type { Field } from '../metadata/fields/field.js';
import { parseTagPattern } from '../metadata/fields/patterns.js';
import type { TagName } from '../metadata/tags/tag.js';
import { fieldsNamed, type Inspection } from '../pipeline/viewing/inspect.js';
import { demand } from '../plugins/shape.js';
import { checkOptions, publicError } from './boundary.js';
import { configureWithPlugins } from './settings.js';
import { SharedExifTool } from './shared-exiftool.js';
import { inputOf, inspectOne } from './sources.js';
import type { Metadata, ReadOptions, Source, Tag } from './types.js';

const asLine = (value: Field['printed']): string => (typeof value === 'string' ? value : value.join(', '));

function patternOf(text: string, place: string): TagName {
  demand(typeof text === 'string', place, "a tag's name", text);
  return blaming(place, () => parseTagPattern(text));
}

function toPublic(field: Field): Tag {
  const value = field.typed();
  const bytes = value.type === 'bytes' ? field.bytes?.() : undefined;
  return {
    name: field.name,
    group: field.family,
    subgroup: field.group,
    value,
    printed: asLine(field.printed),
    numeric: asLine(field.numeric),
    ...(bytes && { bytes: new Uint8Array(bytes) }),
  };
}

function metadataOf({ fields, warnings, notice }: Inspection): Metadata {
  const tags = fields.map(toPublic);
  const get = (name: string): Tag | undefined => {
    const [best] = fieldsNamed(fields, patternOf(name, 'get'));
    return best && tags[fields.indexOf(best)];
  };
  return { tags, warnings: notice ? [...warnings, notice] : warnings, get };
}

export async function readMetadata(source: Source, options: ReadOptions = {}): Promise<Metadata> {
  checkOptions(options, ['tags', 'allTags', 'binary', 'timeout', 'plugins', 'signal']);
  const { tags, allTags = false, binary = false, timeout } = options;
  demand(tags === undefined || Array.isArray(tags), 'tags', 'a list', tags);
  demand(typeof allTags === 'boolean', 'allTags', 'true or false', allTags);
  demand(typeof binary === 'boolean', 'binary', 'true or false', binary);
  const query = { tags: tags?.map((text) => patternOf(text, 'tags')), allTags, withBytes: binary };
  // One of our own: many calls may share the caller's, and Node prints a warning at its eleventh listener.
  const signal = options.signal && AbortSignal.any([options.signal]);
  const input = inputOf(source, signal, timeout);
  const { jobs, plugins } = (await configureWithPlugins({ plugins: options.plugins })).configuration.settings;
  const exiftool = new SharedExifTool(jobs, false);
  try {
    return metadataOf(await inspectOne(input, query, { exiftool, signal, plugins }));
  } catch (error) {
    throw publicError(error, options.signal, input.name);
  } finally {
    await exiftool.close();
  }
}
