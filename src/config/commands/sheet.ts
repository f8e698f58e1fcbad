import { SHEET_GROUP } from '../options.js';
import { CHOOSING, type CommandSpec, DATING, optionsOf } from './command.js';

export const SHEET = {
  usage: '[FILE|DIR...]',
  summary: 'Makes contact sheets, and changes no photo',
  shares: [
    ...CHOOSING,
    ...DATING,
    ...optionsOf(SHEET_GROUP),
    'sort',
    'counter-start',
    'counter-step',
    'counter-fixed-field',
    'dry-run',
    'json',
  ],
  options: {},
  examples: [
    ['renrot sheet', 'this folder as cs-1.jpg, cs-2.jpg, ...'],
    ['renrot sheet --cs-file proofs.pdf --cs-tile 4x5', 'pages of A4 to print'],
    ["renrot sheet --cs-caption '%n\\n%E s  f/%F  ISO %I'", 'with the exposure under each picture'],
    ['renrot sheet --cs-layout montage --cs-max-width 1920', 'pictures only, as wide as a screen'],
  ],
} satisfies CommandSpec;
