// Reads a table of texts from CSV or JSON, as `show`, ExifTool or a spreadsheet saves it.
import { parse } from 'csv-parse/sync';
import { RenrotError } from '../errors.js';
import { unmarkText } from './csv.js';

/** No items stand for `null` or an empty list in JSON, and for a dash in CSV. */
export type TableCell = string | string[];

export interface TableRow {
  /** For messages: `line 3`, `entry 2`. */
  place: string;
  /** By their headings. An empty one is left out. */
  cells: [heading: string, cell: TableCell][];
}

const DELIMITERS = [',', ';', '\t', '|'];
/** As `exiftool -f` writes and reads it. A value that is a dash has an apostrophe before it. */
const REMOVED = '-';
/** A title may stand above the headings. */
const LINES_ABOVE = 20;

const refuse = (why: string): RenrotError => new RenrotError('usage', why);

/** The line of the headings, and the mark between them. */
function findHeadings(lines: readonly string[], key: RegExp): { at: number; delimiter: string } | undefined {
  for (const [at, line] of lines.slice(0, LINES_ABOVE).entries()) {
    const [best] = DELIMITERS.map((delimiter) => ({ at, delimiter, cells: line.split(delimiter) }))
      .filter(({ cells }) => cells.some((cell) => key.test(cell.replace(/^[\s"]+|[\s"]+$/g, ''))))
      .sort((a, b) => b.cells.length - a.cells.length);
    if (best) return best;
  }
  return undefined;
}

function parseCsv(lines: readonly string[], at: number, delimiter: string): { record: string[]; line: number }[] {
  // Blank lines in place of the title keep the numbers in the parser's messages right.
  const text = '\n'.repeat(at) + lines.slice(at).join('\n');
  const options = {
    delimiter,
    info: true,
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    trim: true,
  };
  type Parsed = { record: string[]; info: { lines: number } }[];
  try {
    return (parse(text, options) as unknown as Parsed).map(({ record, info }) => ({
      record,
      line: info.lines - (record.join('').split('\n').length - 1),
    }));
  } catch (cause) {
    throw refuse(`it is not valid CSV: ${(cause as Error).message}`);
  }
}

function csvRows(text: string, key: RegExp, keyName: string): TableRow[] {
  const lines = text.split('\n');
  const found = findHeadings(lines, key);
  if (!found) throw refuse(`it has no column ${keyName}, which names each row's file`);
  const [first, ...rows] = parseCsv(lines, found.at, found.delimiter);
  const headings = first?.record.map((heading) => heading.trim()) ?? [];
  return rows.flatMap(({ record, line }) => {
    const cells = record.flatMap((cell, at): TableRow['cells'] =>
      cell.trim() ? [[headings[at] ?? '', cell === REMOVED ? [] : unmarkText(cell)]] : [],
    );
    const [, stray] = cells.find(([heading]) => !heading) ?? [];
    if (stray !== undefined)
      throw refuse(`line ${line}: "${stray}" has no heading. A value with "${found.delimiter}" needs quotes`);
    const isHeadings = record.every((cell, at) => cell.trim() === (headings[at] ?? ''));
    return cells.length > 0 && !isHeadings ? { place: `line ${line}`, cells } : [];
  });
}

/** Numbers stay as they are written: `1.10` may be a title, and a serial number may have twenty digits. */
function parseJson(text: string): unknown[] {
  const exact = (json: string): unknown => {
    JSON.parse(json);
    return JSON.parse(
      json.replace(/"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g, (token) => (token[0] === '"' ? token : `"${token}"`)),
    );
  };
  const lines = text.split('\n').filter((line) => line.trim());
  try {
    return lines.every((line) => /^\s*\{.*\}\s*$/.test(line)) ? lines.map(exact) : [exact(text)].flat();
  } catch (cause) {
    throw refuse(`it is not valid JSON: ${(cause as Error).message.replace(/\s+/g, ' ')}`);
  }
}

function jsonRow(entry: unknown, index: number): TableRow {
  const place = `entry ${index + 1}`;
  if (!entry || typeof entry !== 'object' || Array.isArray(entry)) throw refuse(`${place} is no object with tags`);
  const cells = Object.entries(entry).flatMap(([heading, value]: [string, unknown]): TableRow['cells'] => {
    const items = value === null ? [] : [value].flat();
    if (items.some((item) => typeof item === 'object'))
      throw refuse(`${place}: ${heading} is no text, number or list of these`);
    if (value === '') return [];
    return [[heading.trim(), typeof value === 'object' ? items.map(String) : String(value)]];
  });
  return { place, cells };
}

/** The content tells which format it is. A CSV file's headings are the first line with one that matches `key`. */
export function readTable(text: string, key: RegExp, keyName: string): TableRow[] {
  return /^\s*(\[\s*[{\]]|\{)/.test(text) ? parseJson(text).map(jsonRow) : csvRows(text, key, keyName);
}
