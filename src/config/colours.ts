// The `color` key: `error: 'bold red on_white'`, in the words of Perl's Term::ANSIColor.
import { expected } from '../errors.js';
import { oneOf, unquote } from './values.js';

const FACILITIES = ['debug', 'error', 'fatal', 'info', 'process', 'warning'] as const;
export type Facility = (typeof FACILITIES)[number];

/** Parameters of the terminal's "select graphic rendition". */
export type Palette = Record<Facility, string>;

export const DEFAULT_PALETTE: Palette = { debug: '2', error: '31', fatal: '31', info: '1', process: '', warning: '33' };

const HUES = ['black', 'red', 'green', 'yellow', 'blue', 'magenta', 'cyan', 'white'];
const STYLES = {
  clear: 0,
  reset: 0,
  bold: 1,
  dark: 2,
  faint: 2,
  italic: 3,
  underline: 4,
  underscore: 4,
  blink: 5,
  reverse: 7,
  concealed: 8,
};
const CODES = new Map<string, number>([
  ...Object.entries(STYLES),
  ...Object.entries({ '': 30, on_: 40, bright_: 90, on_bright_: 100 }).flatMap(([prefix, first]) =>
    HUES.map((hue, index): [string, number] => [prefix + hue, first + index]),
  ),
]);

function codeOf(word: string): string {
  const [, background, index, rgb, grey] = word.match(/^(on_)?(?:ansi(\d{1,3})|rgb([0-5]{3})|grey(\d\d?))$/) ?? [];
  const shade = index ?? (rgb ? 16 + Number.parseInt(rgb, 6) : grey && 232 + Number(grey));
  if (shade !== undefined && Number(shade) < 256) return `${background ? 48 : 38};5;${shade}`;
  if (!CODES.has(word)) throw expected('a colour or style, such as red, bright_red, on_blue or bold', word);
  return String(CODES.get(word));
}

export function palette(value: string, earlier: Palette): Palette {
  const [, facility, words] = value.match(/^\s*(\w+)\s*:(.*)$/) ?? [];
  if (!facility || words === undefined) throw expected("a kind of message and its colour, as in error: 'red'", value);
  const codes = unquote(words.trim()).toLowerCase().split(/\s+/).filter(Boolean).map(codeOf);
  return { ...earlier, [oneOf(FACILITIES)(facility)]: codes.join(';') };
}
