// CSV as RFC 4180 has it, safe to open in a spreadsheet.

export type Cell = string | number | undefined;

/** Spreadsheets skip leading space, and some take the full-width signs too. */
const FORMULA = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/;
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?(e[+-]?\d+)?$/i;
/** With the semicolon and the tab, at which spreadsheets in many countries split. */
const NEEDS_QUOTES = /[",;\t\r\n]|^\s|\s$/;

/** Apostrophes in front do not count. A value that has its own gets one more, and so ours can be told from it. */
function needsMark(value: string): boolean {
  const bare = value.replace(/^'+/, '');
  return FORMULA.test(bare) && !NEGATIVE_NUMBER.test(bare);
}

/** An apostrophe keeps a spreadsheet from running the value as a formula. */
export const markAsText = (value: string): string => (needsMark(value) ? `'${value}` : value);

/** The exact inverse of `markAsText`, for a cell that was read. */
export const unmarkText = (cell: string): string => (cell.startsWith("'") && needsMark(cell) ? cell.slice(1) : cell);

function field(cell: Cell): string {
  const text = markAsText(String(cell ?? ''));
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** With its line end. A row of one empty cell is quoted, or it would pass for a blank line. */
export const csvRow = (cells: readonly Cell[]): string => `${cells.map(field).join(',') || '""'}\r\n`;
