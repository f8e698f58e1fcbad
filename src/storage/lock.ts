// One run to a folder. A run puts up a claim, then reads the others: of two rivals, at least one sees the other.
// A dead run's claim is simply passed over, so no lock is ever broken.
import fs from 'node:fs';
import { hostname } from 'node:os';
import { join, sep } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { explain, hasCode, RenrotError } from '../errors.js';
import { native } from '../names/bytes.js';
import { makeFolder } from './folders.js';
import { removeQuietly } from './move.js';
import { listFolder } from './read.js';

/** A folder that a run takes files from. */
export interface Scope {
  folder: string;
  /** With all below it. */
  deep: boolean;
}

interface Claim {
  pid: number;
  /** Where that number means something. */
  host: string;
  /** Tells the process from a later one with the same number. Empty where the system does not say. */
  birth: string;
  /** Tells the threads of one process apart, and the copies of the library in it. */
  instance?: number;
  scopes: readonly Scope[];
}

export interface Patience {
  signal?: AbortSignal;
  /** With this, a busy folder is waited for. It is called once. */
  onWait?: (why: string) => void;
}

/** A process on another host cannot be asked, so it shows that it lives by touching its claim. */
const [HEARTBEAT_MS, SILENCE_MS] = [10_000, 300_000];
/** Two that start together both step back, and try again after a random pause. */
const [TRIES, PAUSE_MS, WAITING_PAUSE_MS] = [6, 40, 400];

const INSTANCE = Math.random();
const heldHere = new Set<string>();

export const covers = (outer: Scope, inner: Scope): boolean =>
  outer.folder === inner.folder
    ? outer.deep || !inner.deep
    : outer.deep && inner.folder.startsWith(join(outer.folder, sep));

/** A folder that both have. */
export function overlap(ones: readonly Scope[], others: readonly Scope[]): string | undefined {
  return ones.find((one) => others.some((other) => covers(one, other) || covers(other, one)))?.folder;
}

function orEmpty(read: () => string): string {
  try {
    return read();
  } catch {
    return '';
  }
}

const thisHost = (): string => `${hostname()} ${orEmpty(() => fs.readlinkSync('/proc/self/ns/pid'))}`;

/** The boot and the start time, which are fields 3 and 22 in proc(5). A zombie has none. */
function birthOf(pid: number): string {
  return orEmpty(() => {
    const fields = fs
      .readFileSync(`/proc/${pid}/stat`, 'latin1')
      .replace(/^.*\) /s, '')
      .split(' ');
    return fields[0] === 'Z'
      ? 'dead'
      : `${fs.readFileSync('/proc/sys/kernel/random/boot_id', 'latin1').trim()} ${fields[19]}`;
  });
}

function isAlive(path: string, claim: Claim | undefined): boolean {
  if (claim?.host !== thisHost())
    return Date.now() - (fs.statSync(native(path), { throwIfNoEntry: false })?.mtimeMs ?? 0) < SILENCE_MS;
  if (claim.pid === process.pid && (claim.instance ?? INSTANCE) === INSTANCE) return heldHere.has(path);
  try {
    process.kill(claim.pid, 0);
  } catch (error) {
    if (!hasCode(error, 'EPERM')) return false;
  }
  return [claim.birth, ''].includes(birthOf(claim.pid));
}

/** Undefined for one that is being written. Its owner will see ours. */
function readClaim(path: string): Claim | undefined {
  try {
    return JSON.parse(fs.readFileSync(native(path), 'utf8'));
  } catch {
    return undefined;
  }
}

export class Lock {
  private readonly paths: string[] = [];
  private heartbeat?: NodeJS.Timeout;

  /** Runs see each other if they share any one of the `places`. */
  static async take(places: readonly string[], scopes: readonly Scope[], { signal, onWait }: Patience): Promise<Lock> {
    const lock = new Lock();
    for (let tries = 1; ; tries++) {
      const conflict = lock.tryToTake(places, scopes);
      if (!conflict) return lock;
      lock.release();
      if (tries === TRIES && !onWait) throw new RenrotError('locked', `${conflict}. Try again later, or add --wait`);
      if (tries === TRIES) onWait?.(conflict);
      await setTimeout(Math.random() * (tries < TRIES ? PAUSE_MS : WAITING_PAUSE_MS), undefined, { signal });
    }
  }

  release(): void {
    clearInterval(this.heartbeat);
    for (const path of this.paths.splice(0)) {
      heldHere.delete(path);
      removeQuietly(path);
    }
  }

  private tryToTake(places: readonly string[], scopes: readonly Scope[]): string | undefined {
    const own: Claim = { pid: process.pid, host: thisHost(), birth: birthOf(process.pid), instance: INSTANCE, scopes };
    const others: string[] = [];
    const failures = places.flatMap((place) => {
      const path = join(place, `${process.pid}-${Math.random().toString(36).slice(2)}.json`);
      try {
        makeFolder(place, 0o700);
        this.paths.push(path);
        heldHere.add(path);
        fs.writeFileSync(native(path), JSON.stringify(own), { mode: 0o600 });
        others.push(
          ...listFolder(place)
            .map(({ name }) => join(place, name))
            .filter((other) => other !== path),
        );
        return [];
      } catch (error) {
        return [`cannot write a lock in ${place}: ${explain(error).message}`];
      }
    });
    if (failures.length === places.length) {
      this.release();
      throw new RenrotError('io', `${failures[0]}`);
    }
    for (const path of others) {
      const claim = readClaim(path);
      const folder = claim && overlap(scopes, claim.scopes);
      if (!isAlive(path, claim)) removeQuietly(path);
      else if (folder) return `another run (process ${claim.pid}) is at work in ${folder}`;
    }
    this.heartbeat = setInterval(() => {
      for (const path of this.paths) fs.utimes(native(path), new Date(), new Date(), () => {});
    }, HEARTBEAT_MS).unref();
    return undefined;
  }
}
