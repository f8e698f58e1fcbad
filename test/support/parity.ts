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

/** Each binary field of ours, with whether ExifTool gives the same bytes. */
export async function compareBytes(exiftool, paths) {
  const onlyByName = ['EXIF', 'IPTC', 'XMP', 'ICC_Profile', 'EmbeddedVideoFile'];
  const results = [];
  for (const path of paths) {
    const bytes = fs.readFileSync(path);
    const binaryOf = (wants) => fieldsOf(bytes, wants)?.fields.filter((field) => field.bytes) ?? [];
    const names = [...onlyByName, ...binaryOf(undefined).map(({ name }) => name)];
    const ours = binaryOf((name) => names.includes(name));
    if (ours.length === 0) continue;
    const [{ fields }] = await readForeignFields(exiftool, [path], [...new Set(ours.map(({ name }) => name))], true);
    for (const field of ours) {
      const isSame = fields.some((one) => one.name === field.name && one.bytes().equals(field.bytes()));
      results.push({ line: `${basename(path)} ${keyOf(field)}`, isSame });
    }
  }
  return results;
}

const attributesOf = (text) =>
  Object.fromEntries([...text.matchAll(/(\w+)='([^']*)'/g)].map(([, name, value]) => [name, value]));

/** ExifTool's own list of the tags in a group: each with its table, id, name, type, flags and the keys of its values. */
export async function listTags(exiftool, group) {
  const { output } = await exiftool.run(['-listx', '-f', '-lang', 'en', `-${group}:all`]);
  return output
    .split('<table ')
    .slice(1)
    .flatMap((table) => {
      const { name, g1 } = attributesOf(table.slice(0, table.indexOf('>')));
      return table
        .split('<tag ')
        .slice(1)
        .map((tag) => ({
          table: name,
          g1,
          flags: '',
          ...attributesOf(tag.slice(0, tag.indexOf('>'))),
          keys: [...tag.matchAll(/<key id='([^']*)'/g)].map(([, key]) => key),
        }));
    });
}

const XMP_VALUES = {
  date: ['2024:05:01 10:15:00.25+02:00', '2024:05:01'],
  rational: ['0.4', '12'],
  real: ['0.4', '-12'],
  integer: ['1', '7'],
  boolean: ['True', 'false'],
};

/** Has ExifTool write every property of a namespace into the file. `variant` chooses among the values. */
export function writeEveryProperty(exiftool, path, tags, variant) {
  const settings = tags
    .filter(({ type, writable }) => type !== 'struct' && writable === 'true')
    .map(({ g1, name, type, keys }) => {
      const values =
        keys.length > 0 ? keys : /GPS.*itude$/.test(name) ? ['-33.86', '12'] : (XMP_VALUES[type] ?? ['Zoë', '3']);
      return `-${g1}:${name}#=${values.at(-variant)}`;
    });
  return exiftool.run(['-overwrite_original', '-m', ...settings, path]);
}
