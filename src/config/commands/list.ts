import { CHOOSING, type CommandSpec, DATING } from './command.js';

export const LIST = {
  usage: '[FILE|DIR...]',
  summary: '',
  shares: [...CHOOSING, ...DATING],
  options: {},
  examples: [],
} satisfies CommandSpec;
