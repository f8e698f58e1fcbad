// The one table of options. The command line, its help and the settings' type all follow from it.
import { availableParallelism } from 'node:os';
import { parseTemplate } from '../template/parse.js';
import { angle, extensions, integer, text } from './values.js';

export interface OptionSpec<Value = unknown> {
  short?: string;
  /** The placeholder in the help. A switch has none. */
  argument?: string;
  /** Turns one occurrence into the setting. Throws a usage error that says what was expected. */
  parse?: (text: string, earlier: Value) => Value;
  initial: Value;
  group: string;
  help: string;
}

const option = <Value>(spec: OptionSpec<Value>): OptionSpec<Value> => spec;
const toggle = (group: string, initial: boolean, help: string, short?: string): OptionSpec<boolean> => ({
  group,
  initial,
  help,
  short,
});

export const OPTIONS = {
  extension: option<string[]>({
    group: 'Files',
    short: 'e',
    argument: 'EXT',
    parse: extensions,
    initial: [],
    help: 'take the files with this extension, in any letter case; repeats, takes commas',
  }),
  'work-directory': option({
    group: 'Files',
    short: 'd',
    argument: 'DIR',
    parse: text,
    initial: '.',
    help: 'work in this folder',
  }),
  'name-template': option({
    group: 'Names',
    short: 'n',
    argument: 'TEMPLATE',
    parse: parseTemplate,
    initial: parseTemplate('%Y%m%d%H%M%S'),
    help: 'the new name, without extension (default: %Y%m%d%H%M%S)',
  }),
  rename: toggle('Names', true, 'keep the names'),
  'original-name': toggle('Names', true, 'do not keep the first name in XMP, so that a rename rewrites nothing'),
  'rotate-angle': option<90 | 180 | 270 | undefined>({
    group: 'Turning',
    short: 'r',
    argument: 'ANGLE',
    parse: angle,
    initial: undefined,
    help: 'turn clockwise by 90, 180 or 270, whatever Orientation says',
  }),
  rotate: toggle('Turning', true, 'do not turn'),
  trim: toggle('Turning', true, 'leave a picture unturned if turning would drop a strip at its edge'),
  backup: toggle('Turning', true, 'do not keep the original of a turned picture as NAME.EXT_orig'),
  mtime: toggle('General', true, 'do not set the file time to the capture time'),
  'dry-run': toggle('General', false, 'print the plan and change nothing'),
  json: toggle('General', false, 'print one JSON object for each file'),
  jobs: option({
    group: 'General',
    argument: 'N',
    parse: integer(1, 1024),
    initial: Math.min(availableParallelism(), 16),
    help: 'threads that rewrite files (default: one a core, up to 16)',
  }),
  quiet: toggle('General', false, 'print nothing unless something goes wrong', 'q'),
  verbose: toggle('General', false, 'list unchanged files too, and every step', 'v'),
};

export type OptionName = keyof typeof OPTIONS;
export type Settings = { [Name in OptionName]: (typeof OPTIONS)[Name]['initial'] };

export function defaultSettings(): Settings {
  return Object.fromEntries(Object.entries(OPTIONS).map(([name, { initial }]) => [name, initial])) as Settings;
}
