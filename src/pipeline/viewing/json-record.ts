// A file's tags as an object of ExifTool's JSON. The default export is the job that a worker thread runs.
import type { Field } from '../../metadata/fields/field.js';
import type { TagName } from '../../metadata/tags/tag.js';
import { jsonString, jsonValue } from '../../tables/json.js';
import type { FileInput } from './inputs.js';
import { readFile } from './inspect.js';
import { distinctFields, type Grouping, inOrderOf, labelOf } from './labels.js';
import { ownReader } from './own-reading.js';

export interface JsonStyle {
  grouping: Grouping;
  numeric: boolean;
}

export interface JsonJob extends JsonStyle {
  inputs: readonly FileInput[];
  tags?: readonly TagName[];
}

const MOST_KEYS = 10_000;
/** Every file has much the same names. */
const keys = new Map<string, string>();

function keyOf(label: string): string {
  const known = keys.get(label);
  if (known) return known;
  const key = ['', `${jsonString(label)}: `].join(',\n  ');
  if (keys.size < MOST_KEYS) keys.set(label, key);
  return key;
}

export function jsonRecord(name: string, fields: readonly Field[], style: JsonStyle, error?: Error): string {
  const { grouping, numeric } = style;
  let record = `{\n  "SourceFile": ${jsonString(name)}`;
  for (const field of distinctFields(fields, grouping)) {
    // A file may have a tag of its own by this name.
    if (grouping || field.name !== 'SourceFile')
      record += keyOf(labelOf(field, grouping)) + jsonValue(numeric ? field.numeric : field.printed);
  }
  if (error) record += keyOf(grouping ? 'ExifTool:Error' : 'Error') + jsonString(error.message);
  return `${record}\n}`;
}

/** None for a file that needs ExifTool or a word on standard error. The usual way then reads it again. */
export default function jsonRecords(job: JsonJob): (string | undefined)[] {
  const reader = ownReader({ tags: job.tags });
  return job.inputs.map((input) => {
    try {
      const { fields, warnings, question } = readFile(input, reader);
      return question || warnings.length > 0 ? undefined : jsonRecord(input.name, inOrderOf(job.tags, fields), job);
    } catch {
      return undefined;
    }
  });
}
