// index.html. Styles, scripts and data are all inside it, so that one rename publishes a new state of the gallery.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { relative, sep } from 'node:path';
import { nameToBytes } from '../names/bytes.js';
import { withFile } from '../storage/read.js';
import type { Copies } from './copies.js';
import type { Exhibit } from './exhibits.js';
import { SHELF_NAME } from './shelf.js';

export const PAGE_NAME = 'index.html';
const TEMPLATES = new URL('../../templates/gallery/', import.meta.url);
const SIGNATURE = '<meta name="generator" content="renrot gallery"';

export const isOurPage = (path: string): boolean => withFile(path, (source) => source.read(0, 512).includes(SIGNATURE));

/** One item of the page's data. Names start at `folder`. */
export function itemOf({ files, day, time, details }: Exhibit, { still, video }: Copies, folder: string): object {
  const names = files.map(({ path }) => relative(folder, path).replaceAll(sep, '/'));
  // Links and marks outlast a change to the picture.
  const id = createHash('sha256')
    .update(nameToBytes(names[0] as string))
    .digest('hex')
    .slice(0, 12);
  const bytes = files[0].identity.size;
  return { id, names, day, time, bytes, isVideo: files[0].kind === 'video' || undefined, video, ...still, ...details };
}

const template = (name: string): string => readFileSync(new URL(name, TEMPLATES), 'utf8').replaceAll('\r\n', '\n');
const asHtml = (text: string): string => text.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`);

export function renderPage(title: string, items: readonly object[]): Buffer {
  const hashes: string[] = [];
  const frame = template(PAGE_NAME)
    .replace(/<link rel="stylesheet" href="([\w.-]+)" ?\/?>/g, (_, name) => `<style>\n${template(name)}</style>`)
    .replace(/<script src="([\w.-]+)"><\/script>/g, (_, name) => {
      const script = `\n${template(name)}`;
      hashes.push(`'sha256-${createHash('sha256').update(script).digest('base64')}'`);
      return `<script>${script}</script>`;
    });
  const values: Record<string, string> = {
    TITLE: asHtml(title),
    SCRIPT_HASHES: hashes.join(' '),
    DATA: JSON.stringify({ folder: SHELF_NAME, items }).replaceAll('<', '\\u003c'),
  };
  return Buffer.from(frame.replace(/"@(DATA)@"|@(TITLE|SCRIPT_HASHES)@/g, (_, a, b) => values[a ?? b] as string));
}
