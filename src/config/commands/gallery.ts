import { CHOOSING, type CommandSpec, DATING } from './command.js';

export const GALLERY = {
  usage: '[FILE|DIR...]',
  summary: '',
  shares: [...CHOOSING, ...DATING],
  options: {},
  examples: [],
} satisfies CommandSpec;
