import { setImmediate } from 'node:timers/promises';

/** How a caller follows and stops a long step. */
export interface Watcher {
  signal?: AbortSignal;
  onProgress?: (done: number, total: number) => void;
}

const SLICE_MS = 20;

/** Lets signals and timers in, now and then, during a long run of synchronous file calls. */
export class Pacer {
  private last = Date.now();

  isDue(): boolean {
    return Date.now() - this.last >= SLICE_MS;
  }

  async pause(): Promise<void> {
    await setImmediate();
    this.last = Date.now();
  }
}
