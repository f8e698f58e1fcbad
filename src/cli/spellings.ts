// Every way to write an option. renrot 1.2.0 takes one dash or two, any letter case and any unambiguous prefix.
import { OPTION_LIST, type OptionName, QUERIES, type Query } from '../config/options.js';
import { suggest } from '../config/suggest.js';
import { RenrotError } from '../errors.js';

export interface Spelling {
  word: string;
  name: OptionName | Query;
  isNegated: boolean;
}

/** The words that 1.2.0 knows. A prefix is tried on these first, so that no new option can take it over. */
const OLD_WORDS = new RegExp(
  `^(${[
    '(no-?)?(aggr-virtual|backup|(cs|contact-sheet)(-rank)?|counter-fixed-field|keywords(-replace)?|mtime|trim|use-(color|ipc))',
    'no-?(rename|rotate|tags)|no-renrot|nochg',
    'aggr-(delta|directory|mode|opts|template)|comment-file|config-file|counter-(start|step)|dry-run|exclude|extension',
    '(cs|contact-sheet)-(bd|bg|dir|file|fl|fn|fr|lb|mt|opts|pntsz|rank-file|shadow|thm(-(fl|fn|grfr|grto|text))?|tile|title)',
    'generate-thumb|help|keywords-file|kw-opts|name-template|only-orientation|quiet|rotate-(angle|thumb)|sub-fileset',
    'tag|user-comment|version|work-directory',
  ].join('|')})$`,
);

const plain = (word: string, name: Spelling['name']): Spelling => ({ word, name, isNegated: false });

export const SPELLINGS: readonly Spelling[] = [
  ...OPTION_LIST.flatMap(([name, { short, aliases = [], argument }]) => [
    ...[name, ...aliases, ...(short ? [short] : [])].map((word) => plain(word, name)),
    ...(argument ? [] : [name, ...aliases])
      .flatMap((word) => [`no-${word}`, `no${word}`])
      .map((word) => ({ word, name, isNegated: true })),
  ]),
  { word: 'nochg', name: 'renrot', isNegated: true },
  ...(Object.keys(QUERIES) as Query[]).map((name) => plain(name, name)),
  plain('?', 'help'),
];

/** One spelling for each meaning. */
const distinct = (spellings: readonly Spelling[]): Spelling[] =>
  spellings.filter(
    (one, index) =>
      spellings.findIndex(({ name, isNegated }) => name === one.name && isNegated === one.isNegated) === index,
  );

/** Undefined if no option starts that way. Throws if several do. */
export function findSpelling(typed: string): Spelling | undefined {
  const word = typed.toLowerCase();
  const exact = SPELLINGS.find((spelling) => spelling.word === word);
  if (exact || word === '') return exact;
  const matches = SPELLINGS.filter((spelling) => spelling.word.startsWith(word));
  const old = distinct(matches.filter((spelling) => OLD_WORDS.test(spelling.word)));
  const [only, another] = old.length === 1 ? old : distinct(matches);
  if (!another) return only;
  const words = distinct(matches).map((spelling) => `--${spelling.word}`);
  throw new RenrotError(
    'usage',
    `--${typed} could be ${words.slice(0, 6).join(', ')}${words.length > 6 ? ' and more' : ''}`,
  );
}

export function unknownOption(argument: string, typed: string): RenrotError {
  const suggestion = suggest(
    typed,
    SPELLINGS.map(({ word }) => word).filter((word) => word.length > 1),
    '--',
  );
  return new RenrotError('usage', `${argument} is not an option${suggestion || '. --help lists them'}`);
}
