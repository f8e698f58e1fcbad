// `renrot grep`.
import { checkRivals, readOwnOptions } from '../config/commands/command.js';
import { GREP } from '../config/commands/grep.js';
import type { ValuesOf } from '../config/spec.js';
import { RenrotError } from '../errors.js';
import type { Field } from '../metadata/fields/field.js';
import { printable } from '../names/quoting.js';
import { assignment, variableName } from '../names/shell.js';
import { dottedLabels, textOf } from '../pipeline/viewing/labels.js';
import { asItself, expressionOf, faultIn } from '../where/literal.js';
import type { Invocation } from './command.js';
import { ANSWER } from './exit.js';
import { guardOf } from './records.js';
import type { Terminal } from './terminal.js';
import { Viewing } from './viewing.js';

type GrepOptions = ValuesOf<typeof GREP.options>;

interface Line {
  label: string;
  value: string;
  /** What the patterns see, and what is printed. */
  text: string;
}

/** These options of grep would be taken for others, since ours count in any letter case and `-v` is `--verbose`. */
const FALSE_FRIENDS = new Map([
  ['-L', 'Write --files-without-match'],
  ['-F', 'Write --fixed-strings'],
  ['-v', 'Write --not PATTERN, or else --verbose'],
  ['-E', 'Leave it out, since patterns are always extended'],
]);

function readOptions({ own, args, operands }: Invocation): GrepOptions {
  const flag = args
    .filter((one, at) => /^-[iltqvLFE]+$/.test(one) && !args.slice(0, at).includes('--'))
    .flatMap((bundle) => [...bundle.slice(1)].map((letter) => `-${letter}`))
    .find((one) => FALSE_FRIENDS.has(one));
  if (flag) throw new RenrotError('usage', `${flag} is not an option. ${FALSE_FRIENDS.get(flag)}`);
  if (operands.length === 0)
    throw new RenrotError('usage', 'grep needs a pattern, as in renrot grep Model a.jpg. A dot matches every line');
  const options = readOwnOptions(GREP, own);
  checkRivals(options, [
    ['files-with-matches', 'files-without-match', 'var'],
    ['files-with-matches', 'files-without-match', 'export'],
  ]);
  return options;
}

export function parseExpression(pattern: string, isFixed: boolean, ignoresCase: boolean): RegExp {
  try {
    return expressionOf(isFixed ? pattern.normalize().replace(/\W/gu, asItself) : pattern, ignoresCase ? 'i' : '');
  } catch (cause) {
    throw new RenrotError(
      'usage',
      `"${pattern}" is no regular expression: ${faultIn(cause)}. For plain text, add --fixed-strings`,
    );
  }
}

function searcher(pattern: string, options: GrepOptions): (fields: readonly Field[]) => Line[] {
  const compile = (text: string): RegExp => parseExpression(text, options['fixed-strings'], options['ignore-case']);
  const [wanted, unwanted] = [compile(pattern), options.not.map(({ value }) => compile(value))];
  const numberOf = ({ id }: Field): string =>
    options['tag-numbers'] && id !== undefined ? `<0x${id.toString(16).padStart(4, '0')}=${id}> ` : '';
  const matches = ({ text }: Line): boolean => {
    const composed = text.normalize();
    return wanted.test(composed) && !unwanted.some((expression) => expression.test(composed));
  };
  return (fields) =>
    dottedLabels(fields)
      .map(([label, field]): Line => {
        const value = textOf(options.numeric ? field.numeric : field.printed);
        return { label, value, text: printable(`${numberOf(field)}${label} = ${value}`) };
      })
      .filter(matches);
}

/** A later namesake gets a number, so that it does not replace the first. */
function assignments(lines: readonly Pick<Line, 'label' | 'value'>[], isExported: boolean): string[] {
  const counts = new Map<string, number>();
  return lines.map(({ label, value }) => {
    const name = variableName(label);
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return assignment(count > 1 ? `${name}_${count}` : name, value, isExported);
  });
}

function recordsOf(name: string, lines: Line[], options: GrepOptions, terminal: Terminal, hasNames: boolean): string[] {
  if (options['files-with-matches'] || options['files-without-match']) return [guardOf(terminal)(name)];
  if (options.var || options.export)
    return assignments([...(hasNames ? [{ label: 'SourceFile', value: name }] : []), ...lines], options.export);
  const prefix = hasNames ? `${terminal.paint(terminal.out, 'info', printable(name))}:` : '';
  return lines.map(({ text }) => prefix + text);
}

export function run(invocation: Invocation): Promise<number> {
  const { terminal, settings } = invocation;
  const options = readOptions(invocation);
  const [pattern = '', ...operands] = invocation.operands;
  const search = searcher(pattern, options);
  const viewing = new Viewing(invocation, options);
  return viewing.conduct(ANSWER.trouble, async () => {
    let hasFound = false;
    for await (const { input, fields, error } of viewing.read(await viewing.gather(operands, true), {})) {
      const lines = error ? undefined : search(fields);
      if (!lines || lines.length > 0 === options['files-without-match']) continue;
      if (settings.quiet) return ANSWER.yes;
      hasFound = true;
      const records = recordsOf(input.name, lines, options, terminal, viewing.isAboutSeveral);
      await viewing.output.print(`${records.join('\n')}\n`);
    }
    return viewing.hasFailed ? ANSWER.trouble : hasFound ? ANSWER.yes : ANSWER.no;
  });
}
