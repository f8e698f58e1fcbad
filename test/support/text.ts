// Text files as editors save them.
const utf16 = (text) => Buffer.from(text, 'utf16le');
const crlf = (text) => text.replaceAll('\n', '\r\n');

export const SAVED_FORMS = {
  'UTF-8': (text) => text,
  'UTF-8 with a BOM and CRLF': (text) => `\ufeff${crlf(text)}`,
  'UTF-8 with CR': (text) => text.replaceAll('\n', '\r'),
  'UTF-16LE with a BOM': (text) => utf16(`\ufeff${crlf(text)}`),
  'UTF-16BE with a BOM': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16LE without a BOM': utf16,
  'Windows-1252': (text) => Buffer.from(crlf(text).replaceAll('’', '\x92'), 'latin1'),
};

/** A configuration file with each `#key = value` switched on. */
export const uncommented = (text) => text.replace(/^#(?=[A-Za-z][A-Za-z \t]*=)/gm, '');
