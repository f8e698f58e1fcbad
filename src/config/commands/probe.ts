import { inGroup } from '../spec.js';
import * as read from '../values.js';
import { type CommandSpec, VIEWING } from './command.js';
import { READING } from './show.js';

const output = inGroup('Output');

// biome-ignore format: a table
const OPTIONS = {
  'list': output.toggle(false, 'print a line a part, with its path and with tabs between the fields'),
  'json': output.toggle(false, 'print one JSON object a file'),
  'hex': output.toggle(false, 'add the first 64 bytes of each part'),
  'depth': output.optional('N', read.integer(1), 'print only N levels of parts; findings further down still show'),
  'timeout': READING.timeout,
};

export const PROBE = {
  usage: '[FILE|DIR|URL|-]...',
  summary: 'Shows how a file is built, and where it is damaged',
  shares: VIEWING,
  options: OPTIONS,
  examples: [
    ['renrot probe a.jpg', 'every segment, directory and entry'],
    ['renrot probe --depth 1 --hex a.jpg', 'the segments and their first bytes'],
    ['renrot probe -q --recursive', 'only the damage, in all files'],
  ],
} satisfies CommandSpec;
