// Rows of text as aligned columns.

export interface Column {
  isNumber?: boolean;
}

/** One long cell is left to stick out, so that it does not push every other row off the screen. */
const WIDEST = 60;

const isPlain = (text: string): boolean => /^[ -~]*$/.test(text);

/** The cells must be printable. Wide characters count as two places, and accents as none. */
export async function alignColumns(
  rows: readonly (readonly string[])[],
  columns: readonly Column[],
): Promise<string[]> {
  const measure = rows.every((row) => row.every(isPlain)) ? undefined : (await import('string-width')).default;
  const widths = rows.map((row) => row.map((cell) => (measure && !isPlain(cell) ? measure(cell) : cell.length)));
  const room = columns.map((_, at) =>
    Math.min(
      WIDEST,
      widths.reduce((most, row) => Math.max(most, row[at] ?? 0), 0),
    ),
  );
  return rows.map((row, line) =>
    columns
      .map(({ isNumber }, at) => {
        const cell = row[at] ?? '';
        const gap = ' '.repeat(Math.max(0, (room[at] ?? 0) - (widths[line]?.[at] ?? 0)));
        return isNumber ? gap + cell : cell + gap;
      })
      .join('  ')
      .trimEnd(),
  );
}
