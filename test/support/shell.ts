// The real command in a shell's line, or on a terminal.
import { spawnSync } from 'node:child_process';
import { BIN } from './folder.js';

const withOurs = (line) => `set -o pipefail; renrot() { "${process.execPath}" "${BIN}" "$@"; }; ${line}`;

/** A line of the shell, in which `renrot` is ours. */
export function shell(folder, line) {
  return spawnSync('bash', ['-c', withOurs(line)], { ...folder.options(), encoding: 'utf8', timeout: 100_000 });
}

/** What a terminal gets from both streams. It needs the `script` of util-linux. */
export function onTerminal(folder, line) {
  const options = folder.options({ env: { NO_COLOR: '1', SHELL: '/bin/bash' } });
  const { status, stdout } = spawnSync('script', ['-qec', withOurs(line), '/dev/null'], {
    ...options,
    timeout: 100_000,
  });
  return { status, screen: stdout.toString().replaceAll('\r\n', '\n') };
}
