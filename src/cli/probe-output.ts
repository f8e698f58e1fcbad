// The forms in which `renrot probe` prints one file. Each gives lines without their ends.
import type { Facility } from '../config/colours.js';
import { printable } from '../names/quoting.js';
import { everyPart, type Finding, type Part, plural } from '../probe/dissection.js';
import type { Structure } from '../probe/probe.js';
import { hex } from '../probe/values.js';
import { jsonText } from '../tables/json.js';

export interface View {
  /** The file's path, as it is printed. */
  name: string;
  paint: (facility: Facility, text: string) => string;
}

const ROW_BYTES = 16;
const INDENT = '  ';

const wordsOf = ({ level, message }: Finding): string => `${level}: ${message}`;
const typeOf = ({ entry }: Part): string => (entry ? `${entry.type}[${entry.count}]` : '');
const tagOf = ({ entry }: Part): string => (entry ? hex(entry.tag, 4) : '');
const facilityOf = ({ level }: Finding): Facility => (level === 'damage' ? 'error' : 'warning');

/** As `xxd` would print them. */
function dump({ offset, bytes = Buffer.alloc(0) }: Part): string[] {
  return Array.from({ length: Math.ceil(bytes.length / ROW_BYTES) }, (_, index) => {
    const row = bytes.subarray(index * ROW_BYTES, (index + 1) * ROW_BYTES);
    const address = (offset + index * ROW_BYTES).toString(16).padStart(8, '0');
    const digits = row.toString('hex').replace(/.{4}/g, '$& ');
    return `${address}: ${digits.padEnd(41)}${row.toString('latin1').replace(/[^ -~]/g, '.')}`;
  });
}

export function asTree({ format, root }: Structure, { name, paint }: View): string[] {
  const parts = [...everyPart(root)].map(([part]) => part);
  const width = parts.reduce((most, { offset, length }) => Math.max(most, `${offset}`.length, `${length}`.length), 6);
  const numbers = (...cells: (number | string)[]): string => cells.map((cell) => `${cell}`.padStart(width)).join('  ');
  const lines = [paint('info', `${printable(name)}: ${format ?? 'unknown format'}, ${plural(root.length, 'byte')}`)];
  if (parts.length > 0) lines.push(paint('debug', `${numbers('Offset', 'Length')}  Part`));
  for (const part of parts) {
    const indent = INDENT.repeat(part.depth);
    const form = part.name === tagOf(part) ? typeOf(part) : `${tagOf(part)} ${typeOf(part)}`;
    const words = [part.name, part.entry && paint('debug', form), part.value].filter(Boolean).join('  ');
    const below = (text: string): number => lines.push(`${numbers('', '')}${indent}${INDENT}${text}`);
    lines.push(`${numbers(part.offset, part.length)}${indent}${words}`.trimEnd());
    for (const finding of part.findings) below(paint(facilityOf(finding), `! ${wordsOf(finding)}`));
    for (const row of dump(part)) below(paint('debug', row));
  }
  return [...lines, ...root.findings.map((finding) => paint(facilityOf(finding), `! ${wordsOf(finding)}`))];
}

/** The first line stands for the whole file. */
export function asList({ format, root }: Structure, { name }: View): string[] {
  const file = printable(name);
  const parts: [Part, string][] = [[{ ...root, value: format ?? '' }, ''], ...everyPart(root)];
  return parts.map(([part, path]) => {
    const fields = [file, part.offset, part.length, `/${path}`, tagOf(part), typeOf(part), part.value];
    const bytes = part.bytes ? [part.bytes.toString('hex')] : [];
    return [...fields, part.findings.map(wordsOf).join('; '), ...bytes].join('\t');
  });
}

export function asDamageOnly({ root }: Structure, { name, paint }: View): string[] {
  const parts: [Part, string][] = [[root, ''], ...everyPart(root)];
  return parts.flatMap(([{ offset, findings }, path]) =>
    findings
      .filter(({ level }) => level === 'damage')
      .map(({ message }) => paint('error', `${printable(name)}: ${path && `${path} at ${offset}: `}${message}`)),
  );
}

function plainPart({ name, offset, length, value, entry, bytes, findings, parts }: Part): object {
  return {
    name,
    offset,
    length,
    ...(value && { value }),
    entry,
    ...(bytes?.length && { hex: bytes.toString('hex') }),
    ...(findings.length > 0 && { findings }),
    ...(parts.length > 0 && { parts: parts.map(plainPart) }),
  };
}

export function asJson({ format, root, isDamaged }: Structure, { name }: View): string[] {
  const { length: bytes, findings, parts } = root;
  return [jsonText({ path: name, format, bytes, damaged: isDamaged, findings, parts: parts.map(plainPart) })];
}
