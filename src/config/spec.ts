// One row of an option table.
import * as read from './values.js';

export interface OptionSpec<Value = unknown> {
  group: string;
  /** For a switch that is on by default, what its `--no-` form does. */
  help: string;
  short?: string;
  /** The placeholder in the help. A switch has none. */
  argument?: string;
  /** The words that the argument can be, for completion. */
  choices?: readonly string[];
  /** Other long names. */
  aliases?: readonly string[];
  /** The configuration key, if it is not the name with spaces for dashes. The name serves as a key too. */
  key?: string;
  parse: read.Parser<Value>;
  initial: Value;
  /** The default as a user would write it. */
  shown?: string;
  repeats?: boolean;
  /** The argument is a list of `key=value`, each for the option whose key is this one's prefix and that key. */
  bundles?: string;
  /** The argument is a command. As for find, it may also be typed as several, up to a `;`. */
  takesWords?: boolean;
}

export type Details = Partial<
  Pick<OptionSpec, 'short' | 'choices' | 'aliases' | 'key' | 'shown' | 'repeats' | 'bundles' | 'takesWords'>
>;

export function inGroup(group: string) {
  const value = <Value>(
    argument: string,
    parse: read.Parser<Value>,
    initial: NoInfer<Value>,
    help: string,
    details: Details = {},
  ): OptionSpec<Value> => ({ group, argument, parse, initial, help, ...details });
  return {
    value,
    toggle: (initial: boolean, help: string, details: Details = {}): OptionSpec<boolean> => ({
      group,
      parse: read.boolean,
      initial,
      help,
      shown: initial ? 'Yes' : 'No',
      ...details,
    }),
    /** With a default that is read like any other value. */
    preset: <Value>(
      argument: string,
      parse: (text: string) => Value,
      shown: string,
      help: string,
      details: Details = {},
    ): OptionSpec<Value> => value(argument, parse, parse(shown), help, { shown, ...details }),
    optional: <Value>(
      argument: string,
      parse: read.Parser<Value | undefined>,
      help: string,
      details: Details = {},
    ): OptionSpec<Value | undefined> => value(argument, parse, undefined, help, details),
    list: <Value>(
      argument: string,
      parse: (text: string) => Value,
      help: string,
      details: Details = {},
    ): OptionSpec<read.Located<Value>[]> =>
      value(argument, read.repeated(parse), [], help, { repeats: true, ...details }),
  };
}

export type OptionTable = Record<string, { initial: unknown }>;
export type ValuesOf<Table extends OptionTable> = { [Name in keyof Table]: Table[Name]['initial'] };

/** As the help shows it: a switch that is on by default appears in its `--no-` form. */
export function flagOf(name: string, { short, argument, initial }: OptionSpec): string {
  return `${short ? `-${short}, ` : ''}--${initial === true ? 'no-' : ''}${name}${argument ? ` ${argument}` : ''}`;
}

export function helpOf({ help, argument, shown, repeats }: OptionSpec): string {
  return `${help}${repeats ? '; repeats' : ''}${argument && shown ? ` (default: ${shown})` : ''}`;
}
