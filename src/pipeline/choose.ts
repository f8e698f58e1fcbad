// The files that a command is about: those that it finds, as far as they meet `--where`.
import type { Settings } from '../config/options.js';
import type { Remark } from '../errors.js';
import type { ExifToolBridge } from '../exiftool/bridge.js';
import { type Discovery, discover, type Selection } from './discover.js';
import { Folders } from './folders.js';
import type { Watcher } from './pacer.js';

export interface Choice extends Selection {
  settings: Settings;
  exiftool: ExifToolBridge;
}

export interface Chosen extends Discovery {
  notices: Remark[];
}

export async function choose(
  choice: Choice,
  watcher: Watcher,
  folders = new Folders(),
  isOutput: (folder: string) => boolean = () => false,
): Promise<Chosen> {
  const found = discover(choice, folders, isOutput);
  if (choice.settings.where.length === 0) return { ...found, notices: [] };
  const sifted = await (await import('./viewing/sieve.js')).sift(found.paths, choice, watcher);
  return { ...sifted, rejected: [...found.rejected, ...sifted.rejected] };
}
