// `renrot completion SHELL`: the option table as a completion script.
import { OPTION_LIST, QUERIES } from '../config/options.js';
import { presetFiles } from '../config/places.js';
import { oneOf } from '../config/values.js';
import { blaming } from '../errors.js';

interface Flag {
  long: string;
  short?: string;
  help: string;
  /** What follows the flag: one of these words, a path, or any text. A switch takes nothing. */
  takes?: readonly string[] | 'FILE' | 'DIR' | 'text';
}

function flags(): Flag[] {
  const presets = [...presetFiles().keys()].filter((name) => /^[\w.-]+$/.test(name));
  const options = OPTION_LIST.flatMap(([name, { short, help, argument, choices, initial }]): Flag[] => {
    if (!argument) {
      const [usual, other] = initial === true ? [`no-${name}`, name] : [name, `no-${name}`];
      return [
        { long: usual, short, help },
        { long: other, help: `the opposite of --${usual}` },
      ];
    }
    const takes =
      name === 'preset' ? presets : (choices ?? (argument === 'FILE' || argument === 'DIR' ? argument : 'text'));
    return [{ long: name, short, help, takes }];
  });
  return [...options, ...Object.entries(QUERIES).map(([long, help]) => ({ long, help }))];
}

const words = ({ long, short }: Flag): string[] => [`--${long}`, ...(short ? [`-${short}`] : [])];
const quoted = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

function bash(all: Flag[]): string {
  const cases = all.flatMap((flag) => {
    const { takes } = flag;
    if (!takes) return [];
    const source =
      typeof takes === 'string' ? { FILE: '-f', DIR: '-d', text: "-W ''" }[takes] : `-W '${takes.join(' ')}'`;
    return [`    ${words(flag).join('|')}) mapfile -t COMPREPLY < <(compgen ${source} -- "$2"); return ;;`];
  });
  return `_renrot() {
  case "$3" in
${cases.join('\n')}
  esac
  case "$2" in
    -*) mapfile -t COMPREPLY < <(compgen -W '${all.flatMap(words).join(' ')}' -- "$2") ;;
    *) mapfile -t COMPREPLY < <(compgen -f -- "$2") ;;
  esac
}
complete -o filenames -F _renrot renrot`;
}

function zsh(all: Flag[]): string {
  const specs = all.flatMap((flag) => {
    const { takes, help } = flag;
    const action =
      typeof takes === 'string' ? { FILE: '_files', DIR: '_files -/', text: ' ' }[takes] : `(${takes?.join(' ')})`;
    return words(flag).map(
      (word) => `    ${quoted(`*${word}[${help.replace(/[[\]:]/g, '\\$&')}]${takes ? `:value:${action}` : ''}`)} \\`,
    );
  });
  return `#compdef renrot
_renrot() {
  _arguments \\
${specs.join('\n')}
    '*:file:_files'
}
if [[ $funcstack[1] == _renrot ]]; then _renrot "$@"; else compdef _renrot renrot; fi`;
}

function fish(all: Flag[]): string {
  const lines = all.map(({ long, short, help, takes = [] }) => {
    const values =
      typeof takes === 'string'
        ? { FILE: ' -r -F', DIR: " -x -a '(__fish_complete_directories)'", text: ' -x' }[takes]
        : takes.length > 0
          ? ` -x -a '${takes.join(' ')}'`
          : '';
    return `complete -c renrot -l ${long}${short ? ` -s ${short}` : ''}${values} -d ${quoted(help)}`;
  });
  return lines.join('\n');
}

export function completionScript(shell = ''): string {
  return { bash, zsh, fish }[blaming('completion', () => oneOf(['bash', 'zsh', 'fish'])(shell))](flags());
}
