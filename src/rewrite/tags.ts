// Writes tag values into the blocks of a JPEG file.
import { createHash } from 'node:crypto';
import { buildSegment, MARKER, MAX_PAYLOAD } from '../containers/jpeg.js';
import { IPTC_DIGEST_RESOURCE, IPTC_RESOURCE, readResources, withResource } from '../containers/photoshop.js';
import { RenrotError } from '../errors.js';
import { editIptc } from '../metadata/iptc/edit.js';
import { PHOTOSHOP_SEGMENT, photoshopResources } from '../metadata/jpeg-metadata.js';
import { type TagEdit, tagOf } from '../metadata/tags/assign.js';
import { copiedText, copiesOf } from '../metadata/tags/copies.js';
import type { Value } from '../metadata/tags/forms.js';
import { COMMENT_SEGMENT, DEFAULT_LANGUAGE, findXmpNode } from '../metadata/tags/read.js';
import type { ExifTag, XmpTag } from '../metadata/tags/tag.js';
import type { XmpEditor } from '../metadata/xmp/edit.js';
import type { XmpName } from '../metadata/xmp/namespaces.js';
import type { JpegDraft } from './draft.js';
import { writeExifTag } from './exif-tags.js';

/** The other languages stay, and the default one comes first (ISO 16684-1 section 8.2.2.4). */
function writeTranslation(editor: XmpEditor, tag: XmpTag, texts: string[], language: string): void {
  const node = findXmpNode(editor.xmp, tag);
  const others = (node?.list ? node.children : node ? [node] : [])
    .map(({ text = '', language = DEFAULT_LANGUAGE }) => ({ text, language }))
    .filter((item) => item.language.toLowerCase() !== language.toLowerCase());
  const own = texts.map((text) => ({ text, language }));
  editor.setList(tag.property, 'Alt', language === DEFAULT_LANGUAGE ? [...own, ...others] : [...others, ...own]);
}

export function writeXmpTag(
  draft: Pick<JpegDraft, 'xmpEditors' | 'xmp'>,
  tag: XmpTag,
  texts: string[],
  language = DEFAULT_LANGUAGE,
): void {
  const holders = draft.xmpEditors.filter(({ xmp }) => findXmpNode(xmp, tag));
  const [text] = texts;
  for (const editor of holders.length > 0 || text === undefined ? holders : [draft.xmp()]) {
    const node = findXmpNode(editor.xmp, tag);
    if (tag.shape === 'Alt') writeTranslation(editor, tag, texts, language);
    else if (tag.shape !== 'text')
      editor.setList(
        tag.property,
        tag.shape,
        texts.map((item) => ({ text: item })),
      );
    else if (text === undefined) editor.removeNodes(node ? [node] : []);
    else if (tag.parent) editor.setField(tag.parent, tag.property, text);
    else editor.set(tag.property, text);
  }
}

function updateCopies(draft: JpegDraft, tag: ExifTag, value: Value | undefined): void {
  const text = copiedText(tag, value);
  for (const editor of draft.xmpEditors) {
    for (const { name, list } of copiesOf(editor.xmp, tag)) {
      if (text === undefined || list) editor.remove(name as XmpName);
      else editor.update(name as XmpName, text);
    }
  }
}

export function photoshopSegments(resources: Buffer): Buffer[] {
  const signature = Buffer.from(PHOTOSHOP_SEGMENT.signature);
  const room = MAX_PAYLOAD - signature.length;
  return Array.from({ length: Math.ceil(resources.length / room) }, (_, index) =>
    buildSegment(MARKER.APP13, signature, resources.subarray(index * room, (index + 1) * room)),
  );
}

function writeIptc(draft: JpegDraft, changes: ReadonlyMap<number, string[]>): void {
  const md5 = (bytes: Buffer): Buffer => createHash('md5').update(bytes).digest();
  const before = photoshopResources(draft.jpeg);
  const resources = readResources(before);
  if (before.subarray(resources.at(-1)?.end).some((byte) => byte !== 0)) {
    throw new RenrotError('damaged', 'its Photoshop data, which holds IPTC, is damaged');
  }
  const find = (id: number): Buffer => resources.find((resource) => resource.id === id)?.data ?? Buffer.alloc(0);
  const iptc = editIptc(find(IPTC_RESOURCE), changes);
  let after = withResource(before, IPTC_RESOURCE, iptc);
  // A stale digest would tell readers to distrust the XMP.
  if (find(IPTC_DIGEST_RESOURCE).equals(md5(find(IPTC_RESOURCE))))
    after = withResource(after, IPTC_DIGEST_RESOURCE, md5(iptc));
  draft.replaceSegments(PHOTOSHOP_SEGMENT, photoshopSegments(after));
}

/** Takes the edits that `pendingEdits` left: one `set` for each tag. */
export function writeTags(draft: JpegDraft, edits: readonly TagEdit[]): void {
  const iptcChanges = new Map<number, string[]>();
  for (const edit of edits) {
    const tag = tagOf(edit);
    const texts = edit.values.map(String);
    if (tag.family === 'EXIF' && edit.withCopies) updateCopies(draft, tag, edit.values[0]);
    if (tag.family === 'EXIF') writeExifTag(draft, tag, edit.values[0]);
    else if (tag.family === 'XMP') writeXmpTag(draft, tag, texts, edit.language);
    else if (tag.family === 'IPTC') iptcChanges.set(tag.id, texts);
    else
      draft.replaceSegments(
        COMMENT_SEGMENT,
        texts.map((text) => buildSegment(MARKER.COM, Buffer.from(text))),
      );
  }
  if (iptcChanges.size > 0) writeIptc(draft, iptcChanges);
}
