import { explain, hasCode } from '../errors.js';
import { parseArguments, rawArguments } from './arguments.js';
import { EXIT } from './exit.js';
import { printable, Terminal } from './terminal.js';

const WHAT_TO_TYPE = `No files were named, so nothing was touched. Try:

  renrot -e jpg --dry-run   see what would happen to the JPEG files in this folder
  renrot -e jpg             do it
  renrot --help             list all options`;

/** A signal stops the run between files. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => controller.abort());
  return controller.signal;
}

async function run(terminal: Terminal): Promise<number> {
  const invocation = parseArguments(rawArguments());
  if (!invocation) return EXIT.done;
  if (invocation.paths.length === 0 && invocation.settings.extension.length === 0) {
    if (!invocation.settings.quiet) terminal.warn(WHAT_TO_TYPE);
    return EXIT.done;
  }
  const { tidy } = await import('./tidy.js');
  return tidy(invocation, terminal, interruption());
}

export async function main(): Promise<number> {
  const terminal = new Terminal();
  try {
    return await run(terminal);
  } catch (error) {
    terminal.endProgress();
    if (error instanceof Error && error.name === 'AbortError') {
      terminal.warn('Interrupted. Nothing was touched.');
      return EXIT.interrupted;
    }
    const lines = `renrot: ${explain(error).message}`.split('\n');
    terminal.warn(terminal.paint(terminal.err, 'error', lines.map(printable).join('\n')));
    return hasCode(error, 'usage') ? EXIT.usage : EXIT.someFailed;
  } finally {
    terminal.flush();
  }
}
