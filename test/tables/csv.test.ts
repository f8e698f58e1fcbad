import fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvRow, markAsText, unmarkText } from '../../src/tables/csv.js';

test('a row follows RFC 4180', () => {
  expect(csvRow(['a', 'b,c', 'say "x"', 'two\nlines', undefined, 3, 'a;=1'])).toBe(
    'a,"b,c","say ""x""","two\nlines",,3,"a;=1"\r\n',
  );
  expect(csvRow([''])).toBe('""\r\n');
});

test.each(['=1+1', '+02:00', '-1+1', '@SUM(A1)', ' =1', '\t1', '＝1', "'=1"])('%j stays text', (value) => {
  expect(markAsText(value)).toBe(`'${value}`);
});

test.each(['-12.5', '-1e-7', "'tis", 'a=b'])('%j needs no mark', (value) => {
  expect(markAsText(value)).toBe(value);
});

test('the mark comes off exactly', () => {
  const values = fc.string({ unit: fc.constantFrom(..."'=-+@ \t1.a") });
  fc.assert(
    fc.property(values, (value) => unmarkText(markAsText(value)) === value),
    { numRuns: 5000 },
  );
});
