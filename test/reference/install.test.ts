// The package, installed as users install it. These reach the npm registry.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { Folder, PROJECT, temporaryFolder } from '../support/folder.js';
import { photo } from '../support/photo.js';
import { usesReference } from '../support/reference.js';

const run = (cwd, command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** The work tree without what git ignores, as a repository of its own. */
function freshRepository() {
  const folder = temporaryFolder();
  const files = run(PROJECT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard').split('\0');
  for (const file of files.filter((one) => one && fs.existsSync(join(PROJECT, one))))
    fs.cpSync(join(PROJECT, file), join(folder, file));
  run(folder, 'git', 'init', '-q');
  run(folder, 'git', 'add', '.');
  run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.invalid', 'commit', '-qm', 'test');
  return folder;
}

function expectDoesTheJob(command) {
  // Large enough for worker threads, whose files must be in the package too.
  const large = photo({ orientation: 6, trailer: Buffer.alloc(5 << 20) });
  const folder = new Folder({ 'a.jpg': large, 'b.jpg': large });
  const output = execFileSync(command, ['-e', 'jpg', '--jobs', '2'], { ...folder.options(), encoding: 'utf8' });
  expect(output).toContain('2 changed (2 renamed, 2 turned)');
  expect(folder.firstNames()).toEqual({ '20240501101500.jpg': 'a.jpg', '20240501101500.2.jpg': 'b.jpg' });
}

function installLocally(specifier) {
  const folder = temporaryFolder();
  run(folder, 'npm', 'install', '--prefix', '.', specifier);
  return join(folder, 'node_modules/.bin/renrot');
}

describe.runIf(usesReference)('installing', { timeout: 600_000 }, () => {
  test('from a git URL', () => {
    expectDoesTheJob(installLocally(`git+${pathToFileURL(freshRepository())}`));
  });

  test('from the tarball, into a folder and globally, after the demo has run in a fresh clone', () => {
    const repository = freshRepository();
    expect(run(repository, 'npm', 'run', 'demo')).toMatch(/Before.*IMG_0001\.JPG.*After.*20240501\d{6}\.JPG/s);
    run(repository, 'npm', 'pack');
    const tarball = join(
      repository,
      fs.readdirSync(repository).find((name) => name.endsWith('.tgz')),
    );
    expectDoesTheJob(installLocally(tarball));
    const prefix = temporaryFolder();
    run(prefix, 'npm', 'install', '-g', '--prefix', prefix, tarball);
    expectDoesTheJob(join(prefix, 'bin/renrot'));
  });
});
