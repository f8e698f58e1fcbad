// Changes IPTC datasets, and keeps the others in their order.
import { isAscii, isUtf8 } from 'node:buffer';
import { RenrotError } from '../../errors.js';
import { decodeString } from '../text.js';
import { type Dataset, Iptc } from './read.js';

const ENVELOPE_VERSION = 0x0100;
const CHARACTER_SET = 0x015a;
const APPLICATION_VERSION = 0x0200;
/** From here on the application record holds previews, not text. */
const FIRST_BINARY = 0x02c8;
const RASTERIZED_CAPTION = 0x027d;
const UTF8_MARK = Buffer.from('\x1b%G');
const VERSION_4 = Buffer.of(0, 4);

function withValues(datasets: readonly Dataset[], id: number, values: readonly Buffer[]): Dataset[] {
  const others = datasets.filter((dataset) => dataset.id !== id);
  const old = datasets.findIndex((dataset) => dataset.id === id);
  const at = old >= 0 ? old : others.findLastIndex((dataset) => dataset.id < id) + 1;
  return others.toSpliced(at, 0, ...values.map((value) => ({ id, value })));
}

function withDefault(datasets: Dataset[], id: number, value: Buffer): Dataset[] {
  return datasets.some((dataset) => dataset.id === id) ? datasets : withValues(datasets, id, [value]);
}

const isText = (id: number): boolean => id > APPLICATION_VERSION && id < FIRST_BINARY && id !== RASTERIZED_CAPTION;

/** Western words have an accent here and there. In Cyrillic, Greek or Japanese, every byte is a high one. */
const isInUnknownCodePage = ({ id, value }: Dataset): boolean =>
  isText(id) && !isUtf8(value) && /[\x80-\xff]{3}/.test(value.toString('latin1'));

/** Whether the mark for UTF-8 is there, or could be added without recoding anything. */
export function readsAsUtf8(datasets: readonly Dataset[]): boolean {
  const mark = datasets.find(({ id }) => id === CHARACTER_SET)?.value;
  return mark?.equals(UTF8_MARK) || datasets.every(({ id, value }) => !isText(id) || isUtf8(value));
}

/** One mark covers the whole block, so text that is there in a Western code page is recoded. */
function inUtf8(datasets: readonly Dataset[]): Dataset[] {
  const mark = datasets.find(({ id }) => id === CHARACTER_SET)?.value;
  if (mark?.equals(UTF8_MARK)) return [...datasets];
  if (mark?.[0] === 0x1b && !/^.[-.]A$/s.test(mark.toString('latin1'))) {
    throw new RenrotError('unsupported', 'its IPTC data is in a character set that cannot be mixed with UTF-8');
  }
  const recoded = datasets.map(({ id, value }) => ({
    id,
    value: isText(id) && !isAscii(value) ? Buffer.from(decodeString(value)) : value,
  }));
  return withDefault(withValues(recoded, CHARACTER_SET, [UTF8_MARK]), ENVELOPE_VERSION, VERSION_4);
}

function serialise({ id, value }: Dataset): Buffer {
  const isLong = value.length > 0x7fff;
  const head = Buffer.from([0x1c, id >> 8, id, ...(isLong ? [0x80, 4, 0, 0, 0, 0] : [0, 0])]);
  head.writeUIntBE(value.length, isLong ? 5 : 3, isLong ? 4 : 2);
  return Buffer.concat([head, value]);
}

export const serialiseIptc = (datasets: readonly Dataset[]): Buffer => Buffer.concat(datasets.map(serialise));

/** `changes` gives the new texts of each dataset; none removes it. */
export function editIptc(block: Buffer, changes: ReadonlyMap<number, readonly string[]>): Buffer {
  const iptc = new Iptc(block);
  if (!iptc.isWhole) throw new RenrotError('damaged', 'its IPTC data is damaged');
  const needsUtf8 = [...changes.values()].flat().some((text) => !isAscii(Buffer.from(text)));
  // Text that we cannot read keeps its bytes, and the block then goes without the mark.
  const recodes = needsUtf8 && !iptc.datasets.some(isInUnknownCodePage);
  let datasets = withDefault(recodes ? inUtf8(iptc.datasets) : iptc.datasets, APPLICATION_VERSION, VERSION_4);
  for (const [id, texts] of changes) {
    const stored = (text: string): Buffer | undefined =>
      datasets.find((one) => one.id === id && decodeString(one.value) === text)?.value;
    datasets = withValues(
      datasets,
      id,
      texts.map((text) => stored(text) ?? Buffer.from(text)),
    );
  }
  return serialiseIptc(datasets);
}
