// The main job: plan, then execute or show the plan, and report.
import type { Settings } from '../config/options.js';
import { ExifToolBridge } from '../exiftool/bridge.js';
import { workFolder } from '../pipeline/discover.js';
import { execute } from '../pipeline/execute.js';
import type { Watcher } from '../pipeline/pacer.js';
import { makePlan } from '../pipeline/plan.js';
import { expectedResult } from '../pipeline/results.js';
import { EXIT } from './exit.js';
import { Report } from './report.js';
import type { Terminal } from './terminal.js';

export async function tidy(
  paths: string[],
  settings: Settings,
  terminal: Terminal,
  signal: AbortSignal,
): Promise<number> {
  const folder = workFolder(settings['work-directory']);
  const report = new Report(terminal, settings, folder);
  const exiftool = new ExifToolBridge(settings.jobs);
  const watch = (label: string): Watcher => ({
    signal,
    onProgress: settings.quiet ? undefined : (done, total) => terminal.progress(label, done, total),
  });

  try {
    const plan = await makePlan({ paths, folder, settings, exiftool }, watch('Reading'));
    for (const notice of plan.notices) report.announce(notice);
    if (settings['dry-run']) for (const file of plan.files) report.add(expectedResult(file));
    else
      await execute(plan, {
        ...watch('Working'),
        jobs: settings.jobs,
        exiftool,
        onResult: (result) => report.add(result),
      });
    for (const result of plan.rejected) report.add(result);
  } finally {
    terminal.endProgress();
    await exiftool.close();
  }

  report.finish(signal.aborted);
  if (signal.aborted) return EXIT.interrupted;
  return report.hasFailures ? EXIT.someFailed : EXIT.done;
}
