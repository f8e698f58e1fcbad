// Loads plugins and checks their shape, before any file is looked at.
import fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import { RenrotError } from '../errors.js';
import { parseTagName } from '../metadata/tags/tag.js';
import { CODES } from '../template/codes.js';
import { answerOf } from './answer.js';
import type { FormatReader, Plugin } from './interface.js';
import { blamingPlugin, type Loaded, Plugins, pluginError } from './plugins.js';
import { demand, demandKeys, isRecord } from './shape.js';

const WORD = /^[A-Za-z][\w-]*$/;

function checkFormat(format: FormatReader, place: string): void {
  demand(isRecord(format), place, 'an object', format);
  const { name, mimeType, matches, read } = format;
  demand(typeof name === 'string' && WORD.test(name), `${place}.name`, 'one word', name);
  demand(/^[\w.+-]+\/[\w.+-]+$/.test(mimeType), `${place}.mimeType`, 'a type such as image/x-scan', mimeType);
  demand(typeof matches === 'function', `${place}.matches`, 'a function', matches);
  demand(typeof read === 'function', `${place}.read`, 'a function', read);
}

/** Single letters are ours, so that a new built-in code breaks no plugin. */
function checkCode(name: string, code: unknown): void {
  const why = Object.hasOwn(CODES, name) ? `%${name} is a built-in code` : 'single letters are kept for built-in codes';
  if (name.length === 1) throw new RenrotError('usage', `codes.${name}: ${why}. Give it a longer name`);
  demand(WORD.test(name), 'codes', 'names of letters and digits', name);
  demand(typeof code === 'function', `codes.${name}`, 'a function', code);
}

function check(label: string, value: unknown): Loaded {
  demandKeys(value, 'the plugin', ['name', 'tags', 'codes', 'stage', 'formats']);
  const plugin = value as Plugin;
  const { tags = [], codes = {}, stage, formats = [] } = plugin;
  demand(Array.isArray(tags), 'tags', 'a list', tags);
  demand(isRecord(codes), 'codes', 'an object', codes);
  demand(stage === undefined || typeof stage === 'function', 'stage', 'a function', stage);
  demand(Array.isArray(formats), 'formats', 'a list', formats);
  for (const [name, code] of Object.entries(codes)) checkCode(name, code);
  for (const [at, format] of formats.entries()) checkFormat(format, `formats[${at}]`);
  if (!stage && Object.keys(codes).length + formats.length === 0)
    throw new RenrotError('usage', 'it has no codes, stage or formats');
  const names = tags.map((text) => {
    const tag = typeof text === 'string' ? parseTagName(text) : undefined;
    demand(tag !== undefined, 'tags', 'names such as Model or XMP:Rating', text);
    return tag;
  });
  return { label, plugin, tags: names };
}

async function importFile(path: string): Promise<unknown> {
  try {
    if (!fs.statSync(path).isFile()) throw new RenrotError('usage', 'it is not a file');
    const module = await answerOf(import(pathToFileURL(path).href));
    if (module.default === undefined)
      throw new RenrotError('usage', 'it has no default export. Write: export default { codes, stage, formats }');
    return module.default;
  } catch (cause) {
    throw pluginError(path, 'cannot be loaded', cause);
  }
}

/** `files` are absolute. A plugin that is named twice counts once. */
export async function loadPlugins(files: readonly string[], objects: readonly unknown[]): Promise<Plugins> {
  const labels = new Map<unknown, string>();
  for (const path of files) labels.set(await importFile(path), path);
  for (const [at, object] of objects.entries())
    labels.set(object, isRecord(object) && typeof object.name === 'string' ? object.name : `number ${at + 1}`);
  return new Plugins([...labels].map(([value, label]) => blamingPlugin(label, '', () => check(label, value))));
}
