// The language of `--where`, from text to plain data.
import { mistake } from '../errors.js';
import { findTags, type TagName } from '../metadata/tags/tag.js';
import { expressionOf, faultIn, type Literal, literalFor } from './literal.js';

export type Comparison = '=' | '<' | '<=' | '>' | '>=';

export type Condition =
  | { kind: 'and' | 'or'; parts: Condition[] }
  | { kind: 'not'; part: Condition }
  | { kind: 'has'; tag: TagName }
  | { kind: '~'; tag: TagName; pattern: string }
  | { kind: Comparison; tag: TagName; other: Literal | TagName };

const MAX_DEPTH = 100;
const WORDS = { and: /and(?![\w:-])|&&/iy, or: /or(?![\w:-])|\|\|/iy, not: /not(?![\w:-])|!(?![=~])/iy };
const WORD = String.raw`([A-Za-z][\w-]*)`;
const NAME = `(?:${WORD}:)?${WORD}`;
/** grep and diff print a dot after the group. */
const TAG = new RegExp(`#?(?:${WORD}[:.])?${WORD}#?`, 'y');
const TAG_AS_VALUE = { marked: new RegExp(`^#${NAME}#$`), bare: new RegExp(`^${NAME}$`) };
const COMPUTED = /^(Image|File|SubSec|GPS)[A-Z]\w+$/;
const OPERATOR = /[<>!]=|==|=~|!~|<>|[=<>~]/y;
const SYNONYMS: Record<string, string> = { '==': '=', '=~': '~', '<>': '!=' };
/** Editors and phones make quotes curly. */
const QUOTED = /"((?:[^"\\]|\\.)*)"|'([^']*)'|[“„]([^“”]*)[”“]|‘([^’]*)’/sy;
const BARE = /[^\s()"'“„‘<>=!~&|]+/y;
const LOOKS_LIKE_DATE = /^\d{1,4}([-:/.])\d\d?\1\d{1,4}(?![\d.])|^\d{4}[-:]\d+$|^\d+:\d+$/;
const DATE_TAG = /Date(Time\w*|Created|Stamp)?$/i;
/** Habits from other tools. Taken as they stand, they would quietly choose the wrong files. */
const HABITS = {
  slashes: /\/(?:[^/\\]|\\.)+\/[a-z]?(?=$|[\s)])/sy,
  perl: /(?:eq|ne|lt|le|gt|ge)\b/y,
};

export const patternOf = (source: string): RegExp => expressionOf(source, 'is');

/** Nobody sorts against a word without quotes, and no keyword is spelled like `CreateDate`. `Model` may be one. */
function tagAsValue(word: string, isOrder: boolean): readonly string[] {
  const isTag = isOrder || (/[a-z][A-Z]/.test(word) && (COMPUTED.test(word) || findTags({ name: word }).length > 0));
  return TAG_AS_VALUE.marked.exec(word) ?? (isTag ? TAG_AS_VALUE.bare.exec(word) : null) ?? [];
}

function comparison(kind: Comparison, tag: TagName, other: Literal | TagName): Condition {
  const plain = { kind, tag, other };
  if (kind !== '=' || 'name' in other) return plain;
  if (other.text === '') return { kind: 'not', part: { kind: 'has', tag } };
  // People say jpg for JPEG, and WEBP for "Extended WEBP".
  const byExtension = { ...plain, tag: { ...tag, name: 'FileTypeExtension' } };
  return /^FileType$/i.test(tag.name) ? { kind: 'or', parts: [plain, byExtension] } : plain;
}

class Parser {
  private at = 0;
  private depth = 0;

  constructor(private readonly source: string) {}

  whole(): Condition {
    const condition = this.either();
    if (this.take(/$/y)) return condition;
    return this.fail(
      this.source[this.at] === ')'
        ? 'this bracket was never opened'
        : 'expected and, or, or a comparison such as >=. A value with spaces needs quotes',
    );
  }

  private either(): Condition {
    return this.chain('or', () => this.chain('and', () => this.unit()));
  }

  private chain(kind: 'and' | 'or', part: () => Condition): Condition {
    const parts = [part()];
    while (this.take(WORDS[kind])) parts.push(part());
    return parts.length > 1 ? { kind, parts } : (parts[0] as Condition);
  }

  private unit(): Condition {
    if (this.take(WORDS.not)) return { kind: 'not', part: this.nested(() => this.unit()) };
    const bracket = this.take(/\(/y);
    if (!bracket) return this.test();
    const inner = this.nested(() => this.either());
    if (this.take(/\)/y)) return inner;
    return this.take(/$/y)
      ? this.fail('this bracket is never closed', bracket.index)
      : this.fail('expected and, or or )');
  }

  private nested(parse: () => Condition): Condition {
    if (++this.depth > MAX_DEPTH) this.fail('it is nested too deeply');
    const condition = parse();
    this.depth--;
    return condition;
  }

  private test(): Condition {
    const word = this.take(WORDS.and) ?? this.take(WORDS.or);
    const [, group, name] = (word ? undefined : this.take(TAG)) ?? [];
    if (this.source[this.at] === '$') this.fail('write a tag without $, as in ISO >= 1600');
    if (!name) return this.fail('expected a tag, as in ISO >= 1600', word?.index);
    const tag = { name, group };
    const [typed] = this.take(OPERATOR) ?? [];
    const perl = typed ? undefined : this.take(HABITS.perl);
    if (perl) this.fail('write a comparison as =, !=, <, <=, > or >=, for text too', perl.index);
    if (!typed) return { kind: 'has', tag };
    const operator = SYNONYMS[typed] ?? typed;
    const kind = operator.replace('!', '') as Comparison | '~';
    const part: Condition =
      kind === '~' ? { kind, tag, pattern: this.pattern() } : comparison(kind, tag, this.comparand(name, kind !== '='));
    return operator.startsWith('!') ? { kind: 'not', part } : part;
  }

  private value(): { text: string; index: number; isQuoted: boolean } {
    const quoted = this.take(QUOTED);
    const found = quoted ?? (this.take(WORDS.and) || this.take(WORDS.or) ? undefined : this.take(BARE));
    if (!found)
      return this.fail(/["'“„‘]/.test(this.source[this.at] ?? '') ? 'this quote is never closed' : 'expected a value');
    // Any other backslash stays, for patterns.
    const text = quoted ? (quoted[1]?.replaceAll('\\"', '"') ?? quoted.slice(2).join('')) : found[0];
    return { text, index: found.index, isQuoted: quoted !== undefined };
  }

  private pattern(): string {
    const slashes = this.take(HABITS.slashes);
    if (slashes) this.fail('put a pattern between quotes, not slashes. A slash in it stands for itself', slashes.index);
    const { text, index } = this.value();
    try {
      patternOf(text);
    } catch (error) {
      this.fail(`it is no regular expression: ${faultIn(error)}. Put \\ before a sign that stands for itself`, index);
    }
    return text;
  }

  private comparand(tagName: string, isOrder: boolean): Literal | TagName {
    const { text, index, isQuoted } = this.value();
    const [, group, name] = isQuoted ? [] : tagAsValue(text, isOrder);
    if (name) return { name, group };
    const literal = literalFor(tagName, text.trim());
    const isDate = literal.period ?? literal.timeOfDay;
    const isMeantAsDate = LOOKS_LIKE_DATE.test(text)
      ? isOrder || !isQuoted
      : DATE_TAG.test(tagName) && /[a-z]/i.test(text);
    if (!isDate && literal.number === undefined && isMeantAsDate)
      this.fail('it is no date, or not a clear one. Write it as 2024-05-01', index);
    if (!isDate && literal.number === undefined && isOrder && !isQuoted)
      this.fail('expected a number such as 2.8, a date, or text in quotes', index);
    if (!isQuoted && /[*?]/.test(text))
      this.fail('= takes no wildcards. Use a pattern, as in Model ~ "^Canon", or put the text in quotes', index);
    if (!isQuoted && text.includes(','))
      this.fail('write 2.8 with a point, join several values with or, or put the text in quotes', index);
    // "0123" is not "123".
    return isQuoted && !isOrder ? { ...literal, number: undefined } : literal;
  }

  private take(pattern: RegExp): RegExpExecArray | undefined {
    while (/\s/.test(this.source[this.at] ?? '')) this.at++;
    pattern.lastIndex = this.at;
    const match = pattern.exec(this.source);
    if (match) this.at = pattern.lastIndex;
    return match ?? undefined;
  }

  private fail(what: string, index = this.at): never {
    throw mistake(this.source, index, what);
  }
}

export const parseCondition = (source: string): Condition => new Parser(source).whole();

/** Those whose absence can make the condition hold. */
export function negatedTags(condition: Condition, isNegated = false): TagName[] {
  if ('parts' in condition) return condition.parts.flatMap((part) => negatedTags(part, isNegated));
  if ('part' in condition) return negatedTags(condition.part, !isNegated);
  return isNegated ? tagsIn(condition) : [];
}

export function tagsIn(condition: Condition): TagName[] {
  if ('parts' in condition) return condition.parts.flatMap(tagsIn);
  if ('part' in condition) return tagsIn(condition.part);
  return 'other' in condition && 'name' in condition.other ? [condition.tag, condition.other] : [condition.tag];
}
