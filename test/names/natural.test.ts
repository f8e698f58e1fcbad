import { expect, test } from 'vitest';
import { sortNaturally } from '../../src/names/natural.js';

test.each([
  ['2.jpg', '010.jpg', '10.jpg', '99999999999999999998.jpg', '99999999999999999999.jpg'],
  ['a.jpg', 'a (1).jpg', 'a2.jpg', 'B.jpg', 'b.jpg', 'é.jpg', 'z.jpg'],
  ['day 2/z.jpg', 'day 2 b/a.jpg', 'day 10/a.jpg'],
])('%s comes first, and the others in order', (...names) => {
  expect(sortNaturally(names.toReversed(), (name) => name)).toEqual(names);
});
