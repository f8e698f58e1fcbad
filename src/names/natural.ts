import { sortByName } from './bytes.js';

/** A number sorts by its length first. The end of a folder's name and of a stem come before any letter. */
function naturalKey(path: string): string {
  return path
    .normalize('NFD')
    .toLowerCase()
    .replace(/\.(?=[^./]*$)/, '\x01')
    .replaceAll('/', '\0')
    .replace(/0*(\d+)/g, (_, digits: string) => `0${String.fromCharCode(digits.length)}${digits}`);
}

/** `2.jpg` before `10.jpg`, `a.jpg` before `a (1).jpg` and `B.jpg`. Bytes settle ties, and no locale has a say. */
export function sortNaturally<T>(items: readonly T[], pathOf: (item: T) => string): T[] {
  return sortByName(sortByName(items, pathOf), (item) => naturalKey(pathOf(item)));
}
