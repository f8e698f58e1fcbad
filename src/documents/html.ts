// The title and the usual <meta> elements of a web page.
import { Parser } from 'htmlparser2';
import { decode, detectEncoding } from '../metadata/text.js';
import type { DocumentTag } from './fields.js';

const PAGE_START = /^\s*(?:<\?xml[^>]*>\s*)?(?:<!--(?:(?!-->).)*-->\s*)*<(?:!doctype\s+html|html|head)\b/is;
const META = /^(?:(dc)\.)?(title|author|creator|description|subject|keywords|date|copyright|generator)$/;

function textOf(head: Buffer): string {
  // The head may end within a character, but not within a bracket.
  const encoding = detectEncoding(head.subarray(0, head.lastIndexOf('>') + 1));
  const [, label] = (encoding === 'windows-1252' && head.toString('latin1').match(/charset=["']?([\w-]+)/i)) || [];
  try {
    if (label && !/utf|ascii|latin-?1|8859-1$|1252/i.test(label)) return new TextDecoder(label).decode(head);
  } catch {
    // Browsers too fall back on Windows-1252 for a name that they do not know.
  }
  return decode(head, encoding);
}

export function pageTags(head: Buffer): DocumentTag[] {
  const text = textOf(head);
  if (!PAGE_START.test(text.slice(0, 4096))) return [];
  const tags: DocumentTag[] = [];
  let title = '';
  const parser: Parser = new Parser({
    onopentag(element, { name = '', content = '' }) {
      if (element === 'title') title = '';
      // A picture in the body may have a title of its own.
      if (element === 'body' || element === 'svg') parser.pause();
      const [, scheme, word] = (element === 'meta' && name.toLowerCase().match(META)) || [];
      if (!word) return;
      const items = word === 'keywords' ? content.trim().split(/\s*,\s*/) : [];
      const tag = word.replace(/^./, (letter) => letter.toUpperCase());
      tags.push([scheme ? 'HTML-dc' : 'HTML', tag, items.length > 1 ? items : content]);
    },
    ontext(piece) {
      title += piece;
    },
    onclosetag(element) {
      if (element === 'title') tags.push(['HTML', 'Title', title.replace(/\s+/g, ' ').trim()]);
    },
  });
  parser.end(text);
  return tags;
}
