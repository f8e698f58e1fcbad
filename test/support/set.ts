// Reads back what `renrot set` wrote.
import { expect } from 'vitest';
import { assignTag, tagOf } from '../../src/metadata/tags/assign.js';
import { readTag } from '../../src/metadata/tags/read.js';
import { parseTagName } from '../../src/metadata/tags/tag.js';
import { Xmp } from '../../src/metadata/xmp/read.js';
import { metadataOf } from './folder.js';

/** The printed values of a tag in a JPEG file or a sidecar, in the first place where it can be. */
export function printed(folder, file, name) {
  const bytes = folder.read(file);
  const metadata = file.endsWith('.xmp') ? { exifBlocks: [], xmp: [Xmp.decode(bytes)] } : metadataOf(bytes);
  const tag = tagOf(assignTag(parseTagName(name), undefined)[0]);
  return readTag(metadata, tag).map((value) => tag.form.print(value));
}

export function expectRefusal(folder, args, message) {
  const before = folder.state();
  expect(folder.run(['set', ...args])).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  expect(folder.state()).toEqual(before);
}
