// Extended attributes hold Finder's and Dolphin's tags, and on Linux the ACL. Node has no call for them.
import { createRequire } from 'node:module';
import { type Remark, warning } from '../errors.js';

type Library = typeof import('@napi-rs/xattr');

/** Null on a system for which the package has no build, such as Windows. */
let library: Library | null | undefined;

function load(): Library | null {
  try {
    return createRequire(import.meta.url)('@napi-rs/xattr');
  } catch {
    return null;
  }
}

export function copyAttributes(from: string, to: string, remarks: Remark[]): void {
  if (library === undefined) library = load();
  let names: string[] = [];
  try {
    names = library?.listAttributesSync(from) ?? [];
  } catch {
    // The file system has none, or the name is not UTF-8, which the library needs.
  }
  for (const name of names) {
    try {
      library?.setAttributeSync(to, name, library.getAttributeSync(from, name) ?? '');
    } catch {
      // The system sets its own security labels.
      if (!name.startsWith('security.')) remarks.push(warning(`its extended attribute ${name} could not be kept`));
    }
  }
}
