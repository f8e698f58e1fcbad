// File names are bytes. We hold them as strings, in which a byte that is not UTF-8 stands as the lone surrogate
// U+DC00 + byte (the scheme of Python's PEP 383), so that every name survives the round trip.
import { isUtf8 } from 'node:buffer';

export const RAW_BYTE = /[\udc80-\udcff]/u;

export function nameFromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let name = '';
  for (let at = 0; at < bytes.length; ) {
    const length = [1, 2, 3, 4].find((tried) => isUtf8(bytes.subarray(at, at + tried)));
    name += length ? bytes.toString('utf8', at, at + length) : String.fromCharCode(0xdc00 + (bytes[at] as number));
    at += length ?? 1;
  }
  return name;
}

export function nameToBytes(name: string): Buffer {
  if (name.isWellFormed() || !RAW_BYTE.test(name)) return Buffer.from(name);
  return Buffer.concat(
    [...name].map((char) => Buffer.from(RAW_BYTE.test(char) ? [char.charCodeAt(0) - 0xdc00] : Buffer.from(char))),
  );
}

/** A path as Node's file functions need it. */
export function native(path: string): string | Buffer {
  return RAW_BYTE.test(path) ? nameToBytes(path) : path;
}

/** Sorts by bytes, so that the order is the same in every locale. */
export function sortByName<T>(items: readonly T[], nameOf: (item: T) => string): T[] {
  const keyOf = (name: string): string => (/^[\0-\x7f]*$/.test(name) ? name : nameToBytes(name).toString('latin1'));
  return items
    .map((item) => ({ item, key: keyOf(nameOf(item)) }))
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key))
    .map(({ item }) => item);
}
