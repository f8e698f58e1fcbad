import { parseTagPattern } from '../../metadata/fields/patterns.js';
import { inGroup } from '../spec.js';
import { BASICS, type CommandSpec } from './command.js';
import { READING } from './show.js';

const [tags, output] = [inGroup('Tags'), inGroup('Output')];

// biome-ignore format: a table
const OPTIONS = {
  'tag': tags.list('NAME', parseTagPattern, 'compare only this tag, such as Model or "XMP:*"', { short: 't' }),
  'ignore': tags.list('NAME', parseTagPattern, 'do not compare this tag'),
  ...READING,
  'picture': tags.toggle(true, 'compare only the tags, and not the picture data'),
  'json': output.toggle(false, 'print one JSON object'),
};

export const DIFF = {
  usage: 'A B',
  summary: 'Shows the tags in which two files differ, and whether their picture data is the same',
  shares: [...BASICS, 'work-directory'],
  options: OPTIONS,
  examples: [
    ['renrot diff a.jpg a.jpg_orig', 'see what a run changed'],
    ['renrot diff --all-tags a.nef b.nef', 'with maker notes'],
  ],
} satisfies CommandSpec;
