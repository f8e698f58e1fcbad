// An operation as the library has it: events and records instead of a report.
import type { Settings } from '../config/options.js';
import type { Result } from '../pipeline/model.js';
import { type Account, Operation } from '../pipeline/operation.js';
import type { Watcher } from '../pipeline/pacer.js';
import { publicError } from './boundary.js';
import { SharedExifTool } from './shared-exiftool.js';
import type { FileResult, Outcome, PlanOptions, RunEvent } from './types.js';

function toPublic({ source, target, status, actions, remarks, error }: Result): FileResult {
  return Object.freeze({
    source,
    target,
    status,
    actions: Object.freeze([...actions]),
    warnings: Object.freeze(remarks.map(({ message }) => message)),
    ...(error && { error: Object.freeze({ code: error.code, message: error.message }) }),
  });
}

export class Call extends Operation {
  readonly report: Account;
  private readonly files: FileResult[] = [];
  private readonly notices: string[] = [];
  private run?: number;
  /** What the caller's listener threw. */
  private thrown?: { error: unknown };

  constructor(
    settings: Settings,
    private readonly options: PlanOptions,
    private readonly stopper = new AbortController(),
  ) {
    const signal = AbortSignal.any([stopper.signal, ...(options.signal ? [options.signal] : [])]);
    super(settings, signal, new SharedExifTool(settings.jobs, options.userConfig === true));
    this.report = {
      announce: ({ message }) => {
        this.notices.push(message);
        this.emit({ type: 'notice', message });
      },
      add: (result) => {
        const file = toPublic(result);
        this.files.push(file);
        this.emit({ type: 'file', file });
      },
      recorded: (run) => {
        this.run = run;
      },
      finish: () => {},
    };
  }

  /** Another run's files are not this call's, but what goes wrong with them must be heard. */
  newReport(): Account {
    const { announce } = this.report;
    return {
      announce,
      add: ({ source, error }) => error && announce({ level: 'warning', message: `${source}: ${error.message}` }),
      finish: () => {},
    };
  }

  watcher(): Watcher {
    return { signal: this.signal, onProgress: (done, total) => this.emit({ type: 'progress', done, total }) };
  }

  /** An abort is no error here: the caller has to learn what was done before it. */
  async perform(work: () => Promise<unknown>): Promise<Outcome> {
    const { signal } = this;
    try {
      if (!signal.aborted) await this.conduct(work);
    } catch (error) {
      const isAbort = error === signal.reason || (error instanceof Error && error.name === 'AbortError');
      if (!(signal.aborted && isAbort)) throw publicError(error);
    }
    if (this.thrown) throw this.thrown.error;
    return Object.freeze({
      run: this.run,
      interrupted: signal.aborted,
      files: Object.freeze(this.files),
      notices: Object.freeze(this.notices),
    });
  }

  /** A listener that throws must not cut a file's work short, so the run stops as it would on a signal. */
  private emit(event: RunEvent): void {
    try {
      if (!this.thrown) this.options.onEvent?.(event);
    } catch (error) {
      this.thrown = { error };
      this.stopper.abort();
    }
  }
}
