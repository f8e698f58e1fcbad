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

/** For code of others, which may never answer. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(signal?.reason);
    if (signal?.aborted) stop();
    else signal?.addEventListener('abort', stop, { once: true });
    work.finally(() => signal?.removeEventListener('abort', stop)).then(resolve, reject);
  });
}
