// What the commands that change files share: the state folder, the lock, the report and the exit code.
import type { GivenOption } from '../config/commands/command.js';
import type { Configuration } from '../config/load.js';
import type { Settings } from '../config/options.js';
import { stateFolder } from '../config/places.js';
import { note } from '../errors.js';
import { ExifToolBridge } from '../exiftool/bridge.js';
import { Store } from '../journal/store.js';
import { workFolder } from '../pipeline/discover.js';
import type { Plan } from '../pipeline/model.js';
import type { Watcher } from '../pipeline/pacer.js';
import type { PassOptions } from '../pipeline/pass.js';
import { expectedResult } from '../pipeline/results.js';
import { Session } from '../pipeline/session.js';
import { folderMark } from '../storage/folders.js';
import type { Scope } from '../storage/lock.js';
import { EXIT } from './exit.js';
import type { ShownPlan } from './plan-page.js';
import { Report } from './report.js';
import type { Terminal } from './terminal.js';

export interface Invocation {
  /** As they were typed. */
  args: readonly string[];
  /** Those that are no option. */
  operands: readonly string[];
  /** The options of the command's own table, for `readOwnOptions`. */
  own: readonly GivenOption[];
  configuration: Configuration;
  settings: Settings;
  terminal: Terminal;
  signal: AbortSignal;
}

export class Command {
  readonly folder: string;
  readonly report: Report;
  readonly exiftool: ExifToolBridge;
  private readonly reports: Report[] = [];
  private session?: Session;
  private shown?: ShownPlan;

  constructor(readonly invocation: Invocation) {
    this.folder = workFolder(invocation.settings['work-directory']);
    this.exiftool = new ExifToolBridge(invocation.settings.jobs);
    this.report = this.newReport();
  }

  newReport(): Report {
    const report = new Report(this.invocation.terminal, this.invocation.settings, this.folder);
    this.reports.push(report);
    return report;
  }

  openStore(): Store {
    const store = Store.open(stateFolder(this.invocation.settings['state-dir']));
    if (store.notice) this.report.announce(store.notice);
    return this.seenFromHere(store);
  }

  /** For a dry run, which makes no folder. */
  peekAtStore(): Store | undefined {
    const folder = stateFolder(this.invocation.settings['state-dir']);
    return folder === undefined ? undefined : this.seenFromHere(new Store(folder));
  }

  private seenFromHere(store: Store): Store {
    store.here = { folder: this.folder, mark: folderMark(this.folder) };
    return store;
  }

  async lock(store: Store, scopes: readonly Scope[]): Promise<Session> {
    const { settings, signal } = this.invocation;
    const onWait = (why: string): void => this.report.announce(note(`waiting: ${why}`));
    this.session = await Session.open(store, scopes, { signal, onWait: settings.wait ? onWait : undefined });
    return this.session;
  }

  watcher(label: string): Watcher {
    const { settings, terminal, signal } = this.invocation;
    return { signal, onProgress: settings.quiet ? undefined : (done, total) => terminal.progress(label, done, total) };
  }

  passOptions(): PassOptions {
    const { jobs, verify } = this.invocation.settings;
    return {
      ...this.watcher('Working'),
      jobs,
      verify,
      exiftool: this.exiftool,
      onResult: (result) => this.report.add(result),
    };
  }

  /** The dry run. */
  show({ files, rejected, notices }: Plan): void {
    const results = [...files.map(expectedResult), ...rejected];
    for (const result of results) this.report.add(result);
    this.shown = { results, notices };
  }

  /** Gives the exit code. */
  async run(work: () => Promise<void>): Promise<number> {
    const { terminal, signal, settings, configuration } = this.invocation;
    // A configuration may name the page of every dry run.
    const hasPage = settings['dry-run'] ? settings.report : configuration.isTyped('report');
    try {
      try {
        const page = hasPage ? await import('./plan-page.js') : undefined;
        page?.checkPagePath(this);
        await work();
        if (this.shown) await page?.writePlanPage(this, this.shown);
      } finally {
        terminal.endProgress();
        await this.exiftool.close();
      }
      this.report.finish(signal.aborted);
      terminal.flush();
      if (!signal.aborted) this.session?.conclude();
    } finally {
      this.session?.unlock();
    }
    if (signal.aborted) return EXIT.interrupted;
    return this.reports.some(({ hasFailures }) => hasFailures) ? EXIT.someFailed : EXIT.done;
  }
}
