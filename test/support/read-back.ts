// For comparing a file before and after an edit.
import { parseJpeg } from '../../src/containers/jpeg.js';

/** A key of `exiftoolTags`, without the number that tells namesakes apart. */
export const plainKey = (key) => key.replace(/:Copy\d+|:(?=:)/, '');

export const valuesOf = (tags, wanted) =>
  Object.entries(tags).flatMap(([key, value]) => (plainKey(key) === wanted ? [value] : []));

export function pictureData(bytes) {
  const { scans } = parseJpeg(bytes);
  return Buffer.concat(scans.map(({ start, dataEnd }) => bytes.subarray(start, dataEnd)));
}
