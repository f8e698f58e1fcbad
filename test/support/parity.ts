// Compares our fields with those of the ExifTool that we ship.
import fs from 'node:fs';
import { basename } from 'node:path';
import { bufferSource } from '../../src/containers/source.js';
import { readForeignFields } from '../../src/exiftool/fields.js';
import { preferred, readFields } from '../../src/metadata/fields/read.js';

export const fieldsOf = (bytes, wants = undefined) => readFields(bufferSource(bytes), wants);

const keyOf = ({ family, group, name }) => `${family}:${group}:${name}`;
const shown = ({ printed, numeric }) => JSON.stringify([printed, numeric]);

/**
 * For all files, a line for each field that is `wrong`, that is `missing`, or that we prefer where ExifTool prefers a
 * namesake that we also have (`misranked`).
 */
export async function compare(exiftool, paths) {
  const answers = await readForeignFields(exiftool, paths, ['all']);
  const result = { compared: 0, wrong: [], missing: [], misranked: [] };
  for (const [at, path] of paths.entries()) {
    const ours = fieldsOf(fs.readFileSync(path))?.fields;
    if (!ours) continue;
    const theirs = answers[at].fields;
    const [own, foreign] = [ours, theirs].map((fields) => new Set(fields.map((one) => keyOf(one) + shown(one))));
    const line = (field, rest = '') => `${basename(path)} ${keyOf(field)} ${shown(field)}${rest}`;
    const namesakes = (field) => theirs.filter((one) => keyOf(one) === keyOf(field));
    result.compared += ours.length;
    for (const field of ours.filter((one) => !foreign.has(keyOf(one) + shown(one))))
      result.wrong.push(line(field, ` is not ${namesakes(field).map(shown).join(' or ') || 'there'}`));
    const keys = new Set(ours.map(keyOf));
    result.missing.push(...theirs.filter((one) => !keys.has(keyOf(one))).map((one) => line(one)));
    for (const field of preferred(ours)) {
      const best = theirs.find(({ name, isCopy }) => name === field.name && !isCopy);
      if (best && own.has(keyOf(best) + shown(best)) && shown(best) !== shown(field))
        result.misranked.push(line(field, ` yields to ${best.group} ${shown(best)}`));
    }
  }
  return result;
}
