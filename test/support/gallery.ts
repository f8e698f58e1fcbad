// Photos for a gallery, and what a gallery holds.
import { readFileSync } from 'node:fs';
import sharp from 'sharp';
import { photo, xmpPacket } from './photo.js';

export const flat = (background, width = 600, height = 400) =>
  sharp({ create: { width, height, channels: 3, background } })
    .jpeg()
    .toBuffer();

export const shot = async (colour, options = {}) => photo({ picture: await flat(colour), ...options });

const asXml = (text) => text.replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`);

export function described({ title, caption, keywords }) {
  const list = (name, kind, items) =>
    items[0]
      ? `<dc:${name}><rdf:${kind}>${items.map((item) => `<rdf:li>${asXml(item)}</rdf:li>`).join('')}</rdf:${kind}></dc:${name}>`
      : '';
  return xmpPacket(
    '',
    list('title', 'Alt', [title]) + list('description', 'Alt', [caption]) + list('subject', 'Bag', keywords ?? []),
  );
}

export const itemsIn = (page) =>
  JSON.parse(readFileSync(page, 'utf8').match(/application\/json">(.*?)<\/script/s)[1]).items;
