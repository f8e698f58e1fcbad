// Reads the command line by the option table.
import { readFileSync } from 'node:fs';
import { Command, CommanderError, Option } from 'commander';
import { defaultSettings, OPTIONS, type OptionName, type OptionSpec, type Settings } from '../config/options.js';
import { RenrotError } from '../errors.js';
import { nameFromBytes } from '../names/bytes.js';

export interface Invocation {
  settings: Settings;
  paths: string[];
}

const EXAMPLES = `
Examples:
  renrot -e jpg --dry-run          see what would happen in this folder
  renrot -e jpg                    name by capture time, turn upright, set file times
  renrot -n '%Y-%m-%d_%O' card/    2024-05-01_IMG_0042.JPG
  renrot -r 90 --no-rename a.jpg   turn one picture to the right`;

/** Node decodes its arguments as UTF-8 and loses other bytes. Linux still has them. */
export function rawArguments(): string[] {
  const decoded = process.argv.slice(2);
  if (process.platform !== 'linux' || !decoded.some((argument) => argument.includes('\ufffd'))) return decoded;
  return nameFromBytes(readFileSync('/proc/self/cmdline'))
    .split('\0')
    .slice(-1 - decoded.length, -1);
}

function version(): string {
  return JSON.parse(readFileSync(new URL('../../package.json', import.meta.url), 'utf8')).version;
}

function addOption(
  command: Command,
  name: string,
  spec: OptionSpec,
  set: (value: unknown) => void,
  get: () => unknown,
): void {
  const add = (flags: string, hidden: boolean, listener: (text: string) => void): void => {
    const option = new Option(flags, spec.help).hideHelp(hidden).helpGroup(`${spec.group}:`);
    command.addOption(option).on(`option:${option.name()}`, listener);
  };
  const flags = `${spec.short ? `-${spec.short}, ` : ''}--${name}`;
  if (!spec.parse) {
    add(flags, spec.initial === true, () => set(true));
    add(`--no-${name}`, spec.initial === false, () => set(false));
    return;
  }
  add(`${flags} <${spec.argument}>`, false, (text) => {
    try {
      set(spec.parse?.(text, get()));
    } catch (cause) {
      throw new RenrotError('usage', `--${name}: ${(cause as Error).message}`, { cause });
    }
  });
}

/** Undefined if the command line asked for help or the version, which is then printed. */
export function parseArguments(args: readonly string[]): Invocation | undefined {
  const settings: Record<OptionName, unknown> = defaultSettings();
  const command = new Command('renrot')
    .description('Names photos from their metadata, turns them upright without loss and sets their file times.')
    .argument('[FILE|DIR...]')
    .addHelpText('after', EXAMPLES)
    .exitOverride()
    .configureOutput({ outputError: () => {} });
  for (const [name, spec] of Object.entries(OPTIONS) as [OptionName, OptionSpec][]) {
    addOption(
      command,
      name,
      spec,
      (value) => Object.assign(settings, { [name]: value }),
      () => settings[name],
    );
  }
  command
    .optionsGroup('General:')
    .version(version(), '--version', 'print the version')
    .helpOption('-?, --help', 'print this help');
  try {
    command.parse(args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return undefined;
    throw new RenrotError('usage', error.message.replace(/^error: /, ''));
  }
  return { settings: settings as Settings, paths: command.args };
}
