// The option table as `--help`, as docs/options.md and as the man page.
import { Command, Option } from 'commander';
import { groupBy } from '../collections.js';
import { flagOf, helpOf, keyOf, OPTION_LIST, QUERIES, SHEET_GROUP } from '../config/options.js';
import { CODE_HELP } from '../template/codes.js';

interface Row {
  group: string;
  flag: string;
  help: string;
  key?: string;
}

const SUMMARY =
  'Names photos from their metadata, turns them upright without loss, tags them and sorts them into folders.';
const FORMS = 'Every switch has the forms --x, --no-x and --nox. Any unambiguous prefix of an option works.';
const SHEETS =
  'These are accepted so that old command lines and configuration files load, but no sheet is made yet. Each --cs-X is also --contact-sheet-X.';
const EXAMPLES = [
  ['renrot -e jpg --dry-run', 'see what would happen in this folder'],
  ['renrot -e jpg', 'name, turn upright, set file times'],
  ["renrot -n '%Y-%m-%d_#Model#' card/", 'names like 2024-05-01_CanonEOSR6.JPG'],
  ['renrot -e jpg --aggr-mode template', 'sort into Images/20240501/'],
  [`renrot -e jpg -t "Artist: 'Your Name'"`, 'tag them too'],
  ['renrot -r 90 --no-rename a.jpg', 'turn one picture to the right'],
  ['renrot --all', 'raw files, HEIC and videos too'],
  ['renrot import /media/card --to ~/Photos', 'copy what is new into 2024/2024-05-01/'],
  ['renrot undo', 'take back the last run in this folder'],
  ['renrot history', 'list the runs that can be taken back'],
  ['renrot completion bash', 'completion for bash, zsh or fish'],
] as const;

const ROWS: readonly Row[] = [
  ...OPTION_LIST.map(([name, { group }]) => ({ group, flag: flagOf(name), help: helpOf(name), key: keyOf(name) })),
  ...Object.entries(QUERIES).map(([name, help]) => ({
    group: 'General',
    flag: `${name === 'help' ? '-?, ' : ''}--${name}`,
    help,
  })),
];
const GROUPS = [...groupBy(ROWS, ({ group }) => group)];

export function helpText(width: number): string {
  const command = new Command('renrot')
    .description(`${SUMMARY} ${FORMS}`)
    .usage(
      '[options] [FILE|DIR...]\n       renrot import SOURCE... --to DIR [options]\n       renrot undo [RUN] | history | completion SHELL',
    )
    .helpOption(false);
  command.configureOutput({ getOutHelpWidth: () => width });
  for (const { group, flag, help } of ROWS.filter((row) => row.group !== SHEET_GROUP)) {
    command.addOption(new Option(flag.replace(/ ([A-Z]\S*)$/, ' <$1>'), help).helpGroup(`${group}:`));
  }
  const codes = CODE_HELP.map(([code, meaning]) => `  ${code.padEnd(22)}${meaning}`);
  const examples = EXAMPLES.map(([line, effect]) => `  ${line.padEnd(41)}${effect}`);
  return [command.helpInformation(), 'Templates:', ...codes, '', 'Examples:', ...examples].join('\n');
}

export function optionsPage(): string {
  const cell = (text: string): string => text.replace(/[|*_<]/g, '\\$&');
  const sections = GROUPS.flatMap(([group, rows]) => [
    `## ${group}\n`,
    ...(group === SHEET_GROUP ? [`${SHEETS}\n`] : []),
    '| Option | Key | Effect |\n|---|---|---|',
    ...rows.map(({ flag, help, key }) => `| \`${flag}\` | ${key ? `\`${key}\`` : ''} | ${cell(help)} |`),
    '',
  ]);
  const keys =
    'A key sets the switch itself, so `--no-mtime` is `mtime = No` in a [configuration file](configuration.md).';
  return [
    '<!-- Made by `npm run docs` from src/config/options.ts. -->\n\n# Options\n',
    `${FORMS}\n${keys}\n`,
    ...sections,
  ].join('\n');
}

export function manPage(): string {
  const roff = (text: string): string =>
    `\\&${text.replaceAll('\\', '\\e').replaceAll('-', '\\-').replaceAll("'", '\\(aq')}`;
  const item = (term: string, text: string): string => `.TP\n\\fB${roff(term)}\\fR\n${roff(text)}`;
  const options = GROUPS.flatMap(([group, rows]) => [
    `.SS ${group}`,
    ...(group === SHEET_GROUP ? [roff(SHEETS)] : []),
    ...rows.map(({ flag, help, key }) => item(flag, `${help}${key ? `. Key: ${key}` : ''}`)),
  ]);
  return `${[
    '.\\" Made by `npm run docs` from src/config/options.ts.\n.TH RENROT 1\n.SH NAME\nrenrot \\- name, turn and sort photos',
    '.SH SYNOPSIS\n.B renrot\n[\\fIoptions\\fR] [\\fIFILE\\fR|\\fIDIR\\fR...]\n.br\n.B renrot import\n\\fISOURCE\\fR... \\fB\\-\\-to\\fR \\fIDIR\\fR\n.br\n.B renrot undo\n[\\fIRUN\\fR]\n.br\n.B renrot history',
    `.SH DESCRIPTION\n${roff(SUMMARY)}\n.SH OPTIONS\n${roff(FORMS)}`,
    ...options,
    '.SH TEMPLATES',
    ...CODE_HELP.map(([code, meaning]) => item(code, meaning)),
    '.SH EXAMPLES',
    ...EXAMPLES.map(([line, effect]) => item(line, effect)),
    `.SH FILES\n${roff('Lines of "key = value" in /etc/renrot/renrot.conf, ~/.renrot/renrot.conf and ~/.config/renrot/renrot.conf, among others. renrot --print-config shows what was read.')}`,
    '.SH EXIT STATUS',
    item('0', 'done, or nothing to do'),
    item('1', 'some files failed and are untouched'),
    item('2', 'a bad option, template or configuration; nothing was touched'),
    item('3', 'another run is at work in this folder'),
    item('130', 'interrupted between files'),
  ].join('\n')}\n`;
}
