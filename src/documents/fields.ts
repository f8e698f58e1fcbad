// The main tags of documents on which ExifTool fails: office files where Perl lacks Archive::Zip, and web pages
// that are minified or leave out <head>. The names and groups are those that ExifTool gives when it succeeds.
import { asField } from '../exiftool/fields.js';
import type { Field } from '../metadata/fields/field.js';
import { withFile } from '../storage/read.js';
import { pageTags } from './html.js';
import { officeTags } from './office.js';

export type DocumentTag = readonly [group: string, name: string, value: string | readonly string[]];

const HEAD_BYTES = 1 << 20;

/** None for any other file. */
export async function documentFields(path: string): Promise<Field[]> {
  const head = withFile(path, (source) => source.read(0, HEAD_BYTES));
  const tags = head.toString('latin1', 0, 4) === 'PK\x03\x04' ? await officeTags(path) : pageTags(head);
  return tags.map(([group, name, value]) => asField(group.replace(/-.*/, ''), group, name, value));
}
