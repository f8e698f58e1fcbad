import { expected, RenrotError } from '../../errors.js';
import type { Size } from '../../lossless/geometry.js';
import { parseText } from '../../template/text.js';
import { inGroup } from '../spec.js';
import * as read from '../values.js';
import { splitWords } from '../words.js';
import { CHOOSING, type CommandSpec, DATING } from './command.js';

export const FILE_MARK = '{}';
const SORTS = ['name', 'time', 'mtime', 'size', 'width', 'height', 'pixels'] as const;
const SHELL = /(^|\/)(ba|da|z|k|c|tc|fi)?sh$/;

/** A side of 0, or one that is left out, has no limit. One number serves for both. */
function dimensions(value: string): Size {
  const [, width, height = width] = value.match(/^(?=.*\d)\s*(\d*)\s*(?:[x×]\s*(\d*)\s*)?$/i) ?? [];
  if (width === undefined) throw expected('a width and a height, such as 1920x1080 or 1920x0', value);
  return { width: Number(width), height: Number(height) };
}

function program(value: string): string[] {
  const words = splitWords(value);
  if (!words[0] || words[0].includes(FILE_MARK)) throw expected('a program and its arguments', value);
  const shellAt = words.findIndex((word) => SHELL.test(word));
  const scriptAt = words.findIndex((word, at) => at > shellAt && /^-[a-z]*c[a-z]*$/.test(word)) + 1;
  if (shellAt >= 0 && scriptAt > 0 && words[scriptAt]?.includes(FILE_MARK))
    throw new RenrotError('usage', `a shell would run the file's name as code. Write sh -c '... "$1"' sh {}`);
  return words.some((word) => word.includes(FILE_MARK)) ? words : [...words, FILE_MARK];
}

const [choice, output] = [inGroup('Choice and order'), inGroup('Output')];

// biome-ignore format: a table
const OPTIONS = {
  'sort': choice.preset('ORDER', read.oneOf(SORTS), 'name', 'by name, time, mtime, size, width, height or pixels; the least comes first', { choices: SORTS }),
  'reverse': choice.toggle(false, 'turn the order round'),
  'min-dimension': choice.optional('WxH', dimensions, 'only pictures at least this wide and high; 0 is no limit'),
  'max-dimension': choice.optional('WxH', dimensions, 'only pictures at most this wide and high; 0 is no limit'),
  'loadable': choice.toggle(false, 'only files that decode without a fault'),
  'unloadable': choice.toggle(false, 'only files that are empty, cut short, damaged or no picture'),
  'duplicates': choice.toggle(false, 'only files that hold the same picture as an earlier one, even if tagged or turned'),

  'format': output.optional('TEMPLATE', (text) => parseText(read.text(text)), 'print this for each file, such as "#SourceFile# #ImageSize# #Model#"'),
  'json': output.toggle(false, 'print one JSON object a file'),
  'csv': output.toggle(false, 'print a table for a spreadsheet'),
  'null': output.toggle(false, 'print only the paths, or --format, each ended by NUL', { short: '0' }),
  'exec': output.optional('COMMAND', program, 'run a program on each file, without a shell; {} stands for the file', { takesWords: true }),
  'dry-run': output.toggle(false, 'with --exec, print the commands and run none'),
};

export const LIST = {
  usage: '[FILE|DIR...]',
  summary: 'Lists photos and videos with their format, size, date and camera',
  shares: [...CHOOSING, ...DATING, 'state-dir'],
  options: OPTIONS,
  examples: [
    ['renrot list --sort size --reverse', 'the largest files first'],
    ['renrot list --recursive --unloadable', 'find damaged files'],
    ['renrot list --recursive --duplicates', 'find second copies'],
    ['renrot list --min-dimension 3000x0 | renrot --sub-fileset -', 'tidy only wide pictures'],
    ["renrot list -e heic --exec 'cp {} /mnt/usb'", 'run a program on each'],
  ],
} satisfies CommandSpec;
