import fs from 'node:fs';
import { hasCode, RenrotError } from '../errors.js';
import { native } from '../names/bytes.js';
import type { Fingerprint } from '../storage/fingerprint.js';
import { withFile } from '../storage/read.js';
import { FORMAT, type Header, type Line, type Pass, type State, type StoredPlan, type Version } from './format.js';
import { convertHeader, convertLine, expander } from './paths.js';
import type { Store } from './store.js';

/** What the first and the last line say. */
export interface RunSummary extends Header {
  id: number;
  /** None if the last pass was cut off, or is still going on. */
  end?: { state: State; files: number };
}

export interface Run extends RunSummary {
  plan: StoredPlan;
  passes: Pass[];
  rewritten: Map<number, Version>;
  restored: Map<number, Fingerprint>;
  untouched: ReadonlySet<number>;
  /** The entries whose `restored` version is the work of undoing a later run. */
  standIns: Set<number>;
}

const LINE_FEED = 0x0a;
const [FIRST_READ_BYTES, LAST_LINE_BYTES] = [4096, 256];

/** Undefined for a line that a crash tore. */
function parsed<T>(bytes: Buffer): T | undefined {
  try {
    const value: unknown = JSON.parse(bytes.toString());
    return value && typeof value === 'object' ? (value as T) : undefined;
  } catch {
    return undefined;
  }
}

/** Those after the first line break. */
export function* parsedLines<T>(bytes: Buffer): Generator<T> {
  for (let start = bytes.indexOf(LINE_FEED) + 1, end = 0; start > 0; start = end + 1) {
    end = bytes.indexOf(LINE_FEED, start);
    const line = parsed<T>(bytes.subarray(start, end < 0 ? undefined : end));
    if (line) yield line;
  }
}

/** Undefined if the journal has gone, or never got its header. */
export function readSummary(store: Store, id: number): RunSummary | undefined {
  try {
    return withFile(store.journalPath(id), (source) => {
      let head = source.read(0, FIRST_READ_BYTES);
      while (!head.includes(LINE_FEED) && head.length < source.size) head = source.read(0, 8 * head.length);
      const header = parsed<Header>(head.subarray(0, head.indexOf(LINE_FEED)));
      if (typeof header?.folder !== 'string' || !Array.isArray(header.scopes)) return undefined;
      const tail = source.read(Math.max(0, source.size - LAST_LINE_BYTES), LAST_LINE_BYTES);
      const last = parsed<Pick<RunSummary, 'end'>>(tail.subarray(tail.lastIndexOf(LINE_FEED) + 1));
      const folder = header.folderMark && header.folderMark === store.here?.mark ? store.here.folder : header.folder;
      return { ...convertHeader(header, expander(folder)), folder, id, end: last?.end };
    });
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return undefined;
    throw error;
  }
}

export const readSummaries = (store: Store, ids = store.ids()): RunSummary[] =>
  ids.flatMap((id) => readSummary(store, id) ?? []);

/** Undefined if the plan never reached the disk, in which case the run changed nothing. */
export function readRun(store: Store, summary: RunSummary): Run | undefined {
  if (summary.format > FORMAT) {
    throw new RenrotError(
      'unsupported',
      `run ${summary.id} has a journal of format ${summary.format}, which needs a newer renrot`,
    );
  }
  const bytes = fs.readFileSync(native(store.journalPath(summary.id)));
  const run: Omit<Run, 'plan'> & Partial<Run> = {
    ...summary,
    passes: [],
    rewritten: new Map(),
    restored: new Map(),
    untouched: new Set(),
    standIns: new Set(),
  };
  for (const stored of parsedLines<Line>(bytes)) {
    const line = convertLine(stored, expander(summary.folder));
    if ('plan' in line) run.plan = line.plan;
    if ('rewritten' in line) run.rewritten.set(line.entry, line.rewritten);
    if ('restored' in line) run.restored.set(line.entry, line.restored);
    if ('untouched' in line) run.untouched = new Set(line.untouched);
    if ('pass' in line) run.passes.push(line.pass);
    if ('pass' in line && line.pass.direction === 'do') run.untouched = new Set();
  }
  if (!run.plan && run.passes.length > 0)
    throw new RenrotError('damaged', `the journal ${store.journalPath(summary.id)} is damaged. Remove it to go on`);
  return run.plan && { ...run, plan: run.plan };
}
