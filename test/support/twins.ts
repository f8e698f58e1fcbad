// Runs one command through Debian's renrot 1.2.0 and through ours, in twin folders, and describes what each left.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { basename, dirname } from 'node:path';
import { Folder } from './folder.js';
import { sample, tool } from './reference.js';

export const PERL_RENROT = '/usr/bin/renrot';
const COPIED_AT = new Date('2020-02-03T04:05:06Z');

/** `samples` are copied in under their own names; `files` are written beside them. */
export function cardOf(samples, files = {}) {
  const folder = new Folder(files);
  for (const [from, to = basename(from)] of samples.map((one) => [one].flat())) {
    folder.write(to, fs.readFileSync(sample(from)));
    fs.utimesSync(folder.at(to), COPIED_AT, COPIED_AT);
  }
  return folder;
}

export function runPerl(folder, args, options = {}) {
  const { status, stdout, stderr, error } = spawnSync(PERL_RENROT, args, {
    ...folder.options(options),
    encoding: 'utf8',
    timeout: 100_000,
  });
  if (error) throw error;
  return { status, stdout, stderr };
}

const pixelHash = (jpeg) =>
  createHash('sha1')
    .update(tool('djpeg', [], jpeg))
    .digest('hex');

/** Every file's name, mtime, pixels, thumbnail and `tags`, and where every link points. */
export function describeFolder(folder, tags = []) {
  const names = folder.names();
  const pictures = names.filter((name) => /\.jpe?g(_orig)?$/i.test(name) && folder.stat(name).isFile());
  const wanted = ['IFD0:Orientation', 'RenRotFileNameOriginal', 'ThumbnailImage', ...tags].map((tag) => `-${tag}`);
  const read = JSON.parse(
    tool('exiftool', [
      '-j',
      '-a',
      '-G1',
      '-b',
      '-charset',
      'iptc=UTF8',
      ...wanted,
      ...pictures.map((name) => folder.at(name)),
    ]).toString(),
  );
  const describeFile = (name) => {
    if (folder.stat(name).isSymbolicLink())
      return {
        leadsTo: fs.realpathSync(folder.at(name)).slice(folder.path.length),
        isRelative: !fs.readlinkSync(folder.at(name)).startsWith('/'),
      };
    if (!pictures.includes(name)) return {};
    const { SourceFile, 'IFD1:ThumbnailImage': thumbnail, ...values } = read[pictures.indexOf(name)];
    return {
      ...values,
      folder: dirname(name),
      mtime: folder.stat(name).mtime.toISOString(),
      pixels: pixelHash(folder.read(name)),
      thumbnail: thumbnail && pixelHash(Buffer.from(thumbnail.slice('base64:'.length), 'base64')),
    };
  };
  return Object.fromEntries(names.map((name) => [name, describeFile(name)]));
}

/** Words, of which those in double quotes may hold spaces. */
export const words = (line) => line.match(/"[^"]*"|\S+/g).map((word) => word.replace(/^"|"$/g, ''));
