// What `renrot list` lists: the chosen files, sifted and sorted.
import type { LIST } from '../config/commands/list.js';
import type { ValuesOf } from '../config/spec.js';
import { promiseOf } from '../containers/formats.js';
import { explain, hasCode, type Remark, RenrotError } from '../errors.js';
import type { TagName } from '../metadata/tags/tag.js';
import { sortNaturally } from '../names/natural.js';
import { identityOf, statIfPresent } from '../storage/read.js';
import { compareClocks } from '../time/wall-clock.js';
import type { Job } from './batch.js';
import { readCatalogue } from './catalogue.js';
import { findDuplicates } from './duplicates.js';
import { type Facts, readFacts } from './facts.js';
import type { Photo, Result } from './model.js';
import type { Watcher } from './pacer.js';
import { datedPhoto } from './read.js';
import { failed } from './results.js';

export type ListOptions = ValuesOf<typeof LIST.options>;

export interface Item {
  photo: Photo;
  facts: Facts;
  /** Why it does not load. */
  fault?: RenrotError;
  duplicateOf?: string;
}

export interface Listing {
  items: Item[];
  /** How many more were read, and did not meet the conditions. */
  others: number;
  rejected: Result[];
  notices: Remark[];
}

type Order = (a: Item, b: Item) => number;

function by(measure: (item: Item) => number | undefined): Order {
  return (a, b) => (measure(a) ?? 0) - (measure(b) ?? 0);
}

const ORDERS: Record<ListOptions['sort'], Order> = {
  name: () => 0,
  time: (a, b) => compareClocks(a.photo.time, b.photo.time),
  mtime: by(({ photo }) => photo.identity.mtimeMs),
  size: by(({ photo }) => photo.identity.size),
  width: by(({ facts }) => facts.shown?.width),
  height: by(({ facts }) => facts.shown?.height),
  pixels: by(({ facts: { shown } }) => shown && shown.width * shown.height),
};

/** The fault lies in the file. One that we may not open, or have no decoder for, may well be sound. */
const isBroken = (error: unknown): boolean => hasCode(error, 'empty', 'not-an-image', 'cut-short', 'damaged');

function fits({ shown }: Facts, { 'min-dimension': least, 'max-dimension': most }: ListOptions): boolean {
  if (!shown) return !least && !most;
  return (['width', 'height'] as const).every(
    (side) => shown[side] >= (least?.[side] ?? 0) && shown[side] <= (most?.[side] || Number.POSITIVE_INFINITY),
  );
}

/** Those files with a picture's name of which not even the header could be read. */
function brokenItems(rejected: readonly Result[], { settings }: Job): Omit<Item, 'facts'>[] {
  return rejected.flatMap(({ source: path, error }) => {
    const stats = isBroken(error) && promiseOf(path) && statIfPresent(path);
    if (!stats) return [];
    const file = { path, identity: identityOf(stats), kind: 'picture' } as const;
    return { photo: datedPhoto(file, {}, { tags: [], tagEdits: [], rules: settings }), fault: error };
  });
}

/** Gives each item the fault that decoding it meets. */
async function decodeAll(items: readonly Item[], job: Job, { signal, onProgress }: Watcher): Promise<void> {
  const { Pictures } = await import('../pictures/load.js');
  const pictures = new Pictures(job.exiftool, job.settings.jobs);
  const stop = (): void => void pictures.close();
  signal?.addEventListener('abort', stop);
  let done = 0;
  await Promise.all(
    items.map(async (item) => {
      item.fault ??= await pictures.check(item.photo.path).then(() => undefined, explain);
      onProgress?.(++done, items.length);
    }),
  );
  signal?.removeEventListener('abort', stop);
  await pictures.close();
  signal?.throwIfAborted();
}

export async function makeListing(
  job: Job,
  options: ListOptions,
  tags: readonly TagName[],
  watch: (label: string) => Watcher,
): Promise<Listing> {
  const decodes = options.loadable || options.unloadable;
  const catalogue = await readCatalogue(job, tags, watch('Reading'));
  const broken = decodes ? brokenItems(catalogue.rejected, job) : [];
  const brokenPaths = new Set(broken.map(({ photo }) => photo.path));
  const rejected = catalogue.rejected.filter(({ source }) => !brokenPaths.has(source));
  const all = [...catalogue.photos.map((photo) => ({ photo })), ...broken];
  const paths = all.map(({ photo }) => photo.path);
  const facts = await readFacts(paths, job.exiftool, watch('Measuring'));

  let items = sortNaturally(all, ({ photo }) => photo.path)
    .map((item): Item => ({ ...item, facts: facts.get(item.photo.path) ?? {} }))
    .filter((item) => fits(item.facts, options))
    .sort(ORDERS[options.sort]);
  if (options.reverse) items.reverse();
  const failures: Result[] = [];
  if (decodes) {
    await decodeAll(items, job, watch('Decoding'));
    for (const { photo, fault } of items) {
      if (fault && !isBroken(fault))
        failures.push(failed(photo.path, new RenrotError(fault.code, `not checked: ${fault.message}`)));
    }
    items = items.filter(({ fault }) => (options.loadable ? !fault : isBroken(fault)));
  }
  if (options.duplicates) {
    const photos = items.map(({ photo }) => photo);
    const found = await findDuplicates(photos, job.exiftool, watch('Comparing'));
    failures.push(...found.rejected);
    items = items
      .map((item) => ({ ...item, duplicateOf: found.firstOf.get(item.photo)?.path }))
      .filter(({ duplicateOf }) => duplicateOf);
  }
  const others = all.length - items.length - failures.length;
  return { items, others, rejected: [...rejected, ...failures], notices: catalogue.notices };
}
