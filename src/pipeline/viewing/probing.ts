// The files that `renrot probe` is about: any that is named, and the photos and videos of folders.
import { formatOf, promiseOf } from '../../containers/formats.js';
import { note, RenrotError } from '../../errors.js';
import { withFile } from '../../storage/read.js';
import { type Choice, type Chosen, choose } from '../choose.js';
import { resolvedPath, within } from '../folders.js';
import type { Watcher } from '../pacer.js';
import { failed, skipped } from '../results.js';

/** One that cannot be opened is taken, and then reported. */
function mayBeMedia(path: string): boolean {
  try {
    return !!(promiseOf(path) ?? withFile(path, formatOf));
  } catch {
    return true;
  }
}

export async function chooseForProbing(choice: Choice, watcher: Watcher): Promise<Chosen> {
  const { folder, settings } = choice;

  const named = new Set(choice.paths.map((given) => resolvedPath(within(folder, given))));
  const hasExtensions = settings.extension.length > 0;
  const chosen = await choose(
    { ...choice, onlyReads: true, settings: { ...settings, all: settings.all || !hasExtensions } },
    watcher,
  );
  const taken = new Set(chosen.paths.filter((path) => hasExtensions || named.has(path) || mayBeMedia(path)));
  const others = chosen.paths.filter((path) => !taken.has(path));
  // Silence about a file that was asked for would read as "no damage".
  const rejected = chosen.rejected.map((result) => {
    const reason = named.has(result.source) && result.remarks[0]?.message;
    return reason ? failed(result.source, new RenrotError('unsupported', `not probed: ${reason}`)) : result;
  });
  return {
    paths: [...taken],
    rejected: [...rejected, ...others.map((path) => skipped(path, note('it is not a photo or video')))],
    notices: chosen.notices,
  };
}
