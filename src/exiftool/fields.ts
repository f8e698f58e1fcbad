// ExifTool's tags as fields: each with its groups, and both printed and numeric.
import type { Field, TagValue } from '../metadata/fields/field.js';
import { typedDate } from '../metadata/fields/typed.js';
import type { ExifToolBridge } from './bridge.js';

export interface ForeignField extends Field {
  /** ExifTool's group by subject, such as `Time`. */
  subject: string;
  /** It yields to a namesake. */
  isCopy: boolean;
}

export interface ForeignFields {
  fields: ForeignField[];
  warnings: string[];
  /** Why ExifTool could not read the file. */
  error?: string;
}

type Printed = string | readonly string[];

interface Entry {
  id?: string;
  val: unknown;
  num?: unknown;
}

/** The colon after `-G` keeps every group in its place, even an empty one. JSONQ keeps the zero of `2.80`. */
const OPTIONS = '-json -long -decimal -duplicates -G:0:1:2:4 -api StructFormat=JSONQ -api LargeFileSupport'.split(' ');
const BINARY = /^\(Binary data (\d+) bytes/;

const asText = (value: unknown): string => (typeof value === 'object' ? JSON.stringify(value) : String(value));
const printedOf = (value: unknown): Printed => (Array.isArray(value) ? value.map(asText) : asText(value));

function typedOf(value: Printed): TagValue {
  if (typeof value !== 'string') return { type: 'list', items: value.map(typedOf) };
  const [, length] = value.match(BINARY) ?? [];
  if (length) return { type: 'bytes', length: Number(length) };
  if (/^\d{4}:\d\d:\d\d/.test(value)) return typedDate(value);
  return /^-?(0|[1-9]\d{0,14})(\.\d+)?(e[+-]?\d+)?$/i.test(value)
    ? { type: 'number', number: Number(value) }
    : { type: 'text', text: value };
}

/** For a value that has one form only. */
export function asField(family: string, group: string, name: string, value: Printed): Field {
  return { family, group, name, printed: value, numeric: value, typed: () => typedOf(value) };
}

/** Of a list of binary values, the first. */
function bytesOf(value: unknown): Buffer {
  const text = asText(Array.isArray(value) ? (value[0] ?? '') : value);
  return text.startsWith('base64:') ? Buffer.from(text.slice(7), 'base64') : Buffer.from(text);
}

function fieldOf(key: string, { id, val, num = val }: Entry, withBytes: boolean): ForeignField {
  const [family = '', group = '', subject = '', copy, name = ''] = key.split(':');
  const bytes = withBytes ? bytesOf(val) : undefined;
  const standIn =
    bytes && asText(val).startsWith('base64:') && `(Binary data ${bytes.length} bytes, use -b option to extract)`;
  const numeric = standIn || printedOf(num);
  return {
    family,
    group,
    subject,
    name,
    isCopy: Boolean(copy),
    id: /^(EXIF|IPTC|MakerNotes)$/.test(family) && /^\d+$/.test(id ?? '') ? Number(id) : undefined,
    printed: standIn || printedOf(val),
    numeric,
    typed: () => typedOf(numeric),
    ...(bytes && { bytes: () => bytes }),
  };
}

function fieldsOf({ SourceFile: _, ...entries }: Record<string, unknown>, withBytes: boolean): ForeignFields {
  const all = Object.entries(entries).map(([key, entry]) => fieldOf(key, entry as Entry, withBytes));
  const said = (name: string): string[] =>
    all.flatMap((field) => (field.family === 'ExifTool' && field.name === name ? field.printed : []));
  return {
    // The file system's tags would be those of a link or a copy.
    fields: all.filter(({ family, group }) => family !== 'ExifTool' && group !== 'System'),
    warnings: said('Warning'),
    error: said('Error')[0],
  };
}

/** In the order of the paths, which must be absolute. `names` may hold wildcards; `all` is every tag. */
export async function readForeignFields(
  exiftool: ExifToolBridge,
  paths: readonly string[],
  names: readonly string[],
  withBytes = false,
): Promise<ForeignFields[]> {
  const aliases = paths.map((path) => exiftool.reachable(path));
  // With a group, no name can be taken for an option.
  const tags = [...names, 'Error', 'Warning'].map((name) => `-all:${name}`);
  const { output, complaints } = await exiftool.run([
    ...OPTIONS,
    ...(withBytes ? ['-binary'] : []),
    ...tags,
    ...new Set(aliases),
  ]);
  const files = JSON.parse(output.trim() || '[]') as Record<string, unknown>[];
  const byAlias = new Map(files.map((file) => [file.SourceFile, file]));
  return aliases.map((alias) => {
    const file = byAlias.get(alias);
    const complaint = complaints.find((line) => line.endsWith(` - ${alias}`))?.slice(0, -alias.length - 3);
    return file ? fieldsOf(file, withBytes) : { fields: [], warnings: [], error: complaint ?? 'it gave no answer' };
  });
}
