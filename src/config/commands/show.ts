// The commands that look at tags.
import { parseTagPattern } from '../../metadata/fields/patterns.js';
import { parseOutputTemplate } from '../../template/output.js';
import { parseText } from '../../template/text.js';
import { inGroup } from '../spec.js';
import * as read from '../values.js';
import { type CommandSpec, DATING, VIEWING } from './command.js';

const [tags, output] = [inGroup('Tags'), inGroup('Output')];

// biome-ignore format: a table
export const READING = {
  'all-tags': tags.toggle(false, 'add all that ExifTool finds, such as maker notes'),
  'numeric': tags.toggle(false, 'give values as numbers, such as 6 for "Rotate 90 CW"'),
  'timeout': tags.preset('SECONDS', read.seconds, '30', 'how long to wait for the server of a URL'),
};

// biome-ignore format: a table
const OPTIONS = {
  'tag': tags.list('NAME', parseTagPattern, 'only this tag, such as Model, XMP:Title or "GPS*"', { short: 't' }),
  'summary': tags.toggle(false, 'only type, title, creator, date, keywords, size and duration, whatever the format'),
  ...READING,

  'groups': output.toggle(false, 'put the group before each name, as in EXIF:Model', { short: 'g' }),
  'subgroups': output.toggle(false, 'the same with the specific group, as in IFD0:Model'),
  'json': output.toggle(false, "print an array like ExifTool's, with an object for each file", { short: 'j' }),
  'csv': output.toggle(false, 'print a table for a spreadsheet, with a row for each file'),
  'format': output.optional('TEMPLATE', (text) => parseText(read.text(text)), 'print this for each file, such as "#FileName# #ISO#"'),
  'binary': output.optional('TAG', parseTagPattern, 'give the bytes of this tag, such as ThumbnailImage, ICC_Profile or XMP', { short: 'b' }),
  'output': output.optional('TEMPLATE', (text) => parseOutputTemplate(read.path(text)), 'with --binary, the new file for each, such as "thumbs/%n.jpg"', { short: 'o' }),
  'dry-run': output.toggle(false, 'with --output, print the names and write nothing'),
};

export const SHOW = {
  usage: '[FILE|DIR|URL|-]...',
  summary: 'Shows the tags of photos, videos and other files',
  shares: [...VIEWING, ...DATING],
  options: OPTIONS,
  examples: [
    ['renrot show a.jpg', 'its tags, by group'],
    ["renrot show --tag Model --tag 'GPS*' --csv > tags.csv", 'a table of this folder'],
    ['renrot show --summary talk.mp3 paper.pdf', 'one short list for any format'],
    ["renrot show --binary ThumbnailImage --output 'thumbs/%n.jpg'", 'pull out thumbnails'],
  ],
} satisfies CommandSpec;
