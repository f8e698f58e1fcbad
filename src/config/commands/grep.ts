import { inGroup } from '../spec.js';
import * as read from '../values.js';
import { type CommandSpec, VIEWING } from './command.js';
import { READING } from './show.js';

const [matching, output] = [inGroup('Matching'), inGroup('Output')];

// biome-ignore format: a table
const OPTIONS = {
  'not': matching.list('PATTERN', read.text, 'leave out the lines that match this'),
  'ignore-case': matching.toggle(false, 'match in any letter case', { short: 'i' }),
  'fixed-strings': matching.toggle(false, 'take the patterns as plain text'),
  'tag-numbers': matching.toggle(false, "start a line with its tag's number, as in <0x0110=272>", { short: 't' }),
  ...READING,

  'files-with-matches': output.toggle(false, 'print only the names of the files with a match', { short: 'l' }),
  'files-without-match': output.toggle(false, 'print only the names of the others'),
  'var': output.toggle(false, "print assignments for a shell, such as EXIF_Model='EOS R6'"),
  'export': output.toggle(false, 'the same, and export them'),
};

export const GREP = {
  usage: 'PATTERN [FILE|DIR|URL|-]...',
  summary: 'Searches lines of the form "Group.Tag = value" with a regular expression',
  shares: VIEWING,
  options: OPTIONS,
  examples: [
    ['renrot grep -i lens a.jpg', 'all about the lens'],
    ["renrot grep -l --recursive 'GPSLatitude ='", 'the files that tell where they were taken'],
    ['eval "$(renrot grep --var \'EXIF.(Model|ISO) =\' a.jpg)"', 'set $EXIF_Model and $EXIF_ISO'],
  ],
} satisfies CommandSpec;
