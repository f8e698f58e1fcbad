// Temporary folders, and the real command run in them.
import { spawn, spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';
import { readJpegHeader } from '../../src/containers/jpeg.js';
import { bufferSource } from '../../src/containers/source.js';
import { JpegMetadata } from '../../src/metadata/jpeg-metadata.js';

export const PROJECT = fileURLToPath(new URL('../..', import.meta.url));
const STARTED = Date.now() - 1000;
export const BIN = join(PROJECT, 'bin/renrot.js');

export function temporaryFolder() {
  const path = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'renrot-test-')));
  onTestFinished(() => fs.rmSync(path, { recursive: true, force: true }));
  return path;
}

export const metadataOf = (bytes) => new JpegMetadata(readJpegHeader(bufferSource(bytes)));

export class Folder {
  path = temporaryFolder();
  home = temporaryFolder();

  stateFolder = join(this.home, '.local/state/renrot');

  constructor(files = {}) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  at(name) {
    return join(this.path, name);
  }

  write(name, content) {
    fs.mkdirSync(dirname(this.at(name)), { recursive: true });
    if (content.linksTo) fs.symlinkSync(content.linksTo, this.at(name));
    else fs.writeFileSync(this.at(name), content);
  }

  read(name) {
    return fs.readFileSync(this.at(name));
  }

  stat(name) {
    return fs.lstatSync(this.at(name));
  }

  /** Every file and link, at any depth. */
  names(below = '') {
    return fs
      .readdirSync(this.at(below), { withFileTypes: true })
      .flatMap((entry) => (entry.isDirectory() ? this.names(join(below, entry.name)) : [join(below, entry.name)]))
      .sort();
  }

  /** Differs if any file was written, replaced or touched. */
  state() {
    return this.names().map((name) => {
      const { ino, mtimeMs, mode } = this.stat(name);
      const content = this.stat(name).isFile() ? createHash('sha256').update(this.read(name)).digest('hex') : '';
      return { name, ino, mtimeMs, mode, content };
    });
  }

  /** Every folder, link and file, with its content, mode and time to the microsecond. A new sidecar's time is the clock's. */
  tree(below = '') {
    return fs
      .readdirSync(this.at(below))
      .sort()
      .flatMap((entry) => {
        const name = join(below, entry);
        const stats = fs.lstatSync(this.at(name), { bigint: true });
        if (stats.isDirectory()) return [`${name}/`, ...this.tree(name)];
        if (stats.isSymbolicLink()) return `${name} -> ${fs.readlinkSync(this.at(name))}`;
        return `${name} ${createHash('sha256').update(this.read(name)).digest('hex').slice(0, 12)} ${stats.mode.toString(8)} ${/\.xmp$/.test(name) && stats.mtimeMs > STARTED ? 'new' : stats.mtimeNs / 1000n}`;
      });
  }

  /** The same times in every folder that holds the same names. */
  setTimes() {
    for (const [at, name] of this.names().entries()) fs.lutimesSync(this.at(name), 1e9, 1e9 + 100.25 * at);
    return this;
  }

  remove() {
    for (const path of [this.path, this.home]) fs.rmSync(path, { recursive: true });
  }

  /** For each JPEG file, the first name that it holds. */
  firstNames() {
    const names = this.names().filter((name) => /\.jpe?g$/i.test(name) && this.stat(name).isFile());
    const firstName = (name) => metadataOf(this.read(name)).xmp[0]?.text('RenRot:RenRotFileNameOriginal');
    return Object.fromEntries(names.map((name) => [name, firstName(name)]));
  }

  options({ env, ...rest } = {}) {
    return {
      cwd: this.path,
      env: { PATH: process.env.PATH, TZ: 'UTC', HOME: this.home, TMPDIR: this.home, ...env },
      ...rest,
    };
  }

  /** `args` is a list, or words without quoting. */
  run(args, options = {}) {
    const list = typeof args === 'string' ? args.split(' ').filter(Boolean) : args;
    const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...list], {
      ...this.options(options),
      encoding: 'utf8',
      timeout: 100_000,
    });
    return { status, stdout, stderr };
  }

  /** Runs twice: the first run must go well, and the second find nothing to do. Gives the names. */
  settle(args, options = {}) {
    expect(this.run(args, options)).toMatchObject({ status: 0, stderr: '' });
    const before = this.state();
    expect(this.run(args, options).status).toBe(0);
    expect(this.state()).toEqual(before);
    return this.names();
  }

  json(args, options = {}) {
    const { stdout } = this.run(`--json ${args}`, options);
    return stdout
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
  }

  start(args, options = {}) {
    return spawn(process.execPath, [BIN, ...args], this.options(options));
  }
}
