// The first names of files that cannot hold their own. They come from the journals, and outlast those in one list.
import fs from 'node:fs';
import { basename, join } from 'node:path';
import { native } from '../names/bytes.js';
import { headDigest } from '../storage/fingerprint.js';
import { statIfPresent } from '../storage/read.js';
import { FORMAT } from './format.js';
import { parsedLines, readRun, readSummaries } from './read.js';
import type { Store } from './store.js';

/** A file, by its size, first bytes and name, and the name that it had before. It may lie in any folder. */
interface Renaming {
  from: string;
  to: string;
  name: string;
}

const keyOf = ({ size, head }: { size: number; head: string }, path: string): string =>
  `${size} ${head} ${basename(path)}`;
const listPath = ({ folder }: Store): string => join(folder, 'first-names.jsonl');

function renamingsIn(store: Store, ids: number[]): Renaming[] {
  return readSummaries(store, ids)
    .filter(({ format, keepsNames }) => keepsNames && format === FORMAT)
    .flatMap((summary) => {
      const run = readRun(store, summary);
      return (run?.plan.entries ?? []).flatMap((entry, index): Renaming[] => {
        if (!entry.kind || entry.kind === 'sidecar' || run?.untouched.has(index)) return [];
        return [
          {
            from: keyOf(entry, entry.source),
            to: keyOf(run?.rewritten.get(index) ?? entry, entry.target),
            name: basename(entry.source),
          },
        ];
      });
    });
}

/** For a journal that is about to be pruned. */
export function saveFirstNames(store: Store, id: number): void {
  const lines = renamingsIn(store, [id]).map((renaming) => `\n${JSON.stringify(renaming)}`);
  if (lines.length > 0) fs.appendFileSync(native(listPath(store)), lines.join(''), { mode: 0o600, flush: true });
}

/** Reads nothing until it is asked. */
export function firstNames(store: Store): (path: string, size: number) => string | undefined {
  let names: Map<string, string> | undefined;
  const load = (): Map<string, string> => {
    const saved = statIfPresent(listPath(store))
      ? [...parsedLines<Renaming>(fs.readFileSync(native(listPath(store))))]
      : [];
    const all = new Map<string, string>();
    for (const { from, to, name } of [...saved, ...renamingsIn(store, store.ids())]) all.set(to, all.get(from) ?? name);
    return all;
  };
  return (path, size) => {
    names ??= load();
    return names.size > 0 ? names.get(keyOf({ size, head: headDigest(path) }, path)) : undefined;
  };
}
