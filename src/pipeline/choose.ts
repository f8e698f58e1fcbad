// The files that a command is about: those that it finds, as far as they meet `--where`.
import type { Settings } from '../config/options.js';
import type { ExifToolBridge } from '../exiftool/bridge.js';
import { type Discovery, discover, type Selection } from './discover.js';
import { Folders } from './folders.js';
import type { Watcher } from './pacer.js';

export interface Choice extends Selection {
  settings: Settings;
  exiftool: ExifToolBridge;
}

export async function choose(
  choice: Choice,
  _watcher: Watcher,
  folders = new Folders(),
  isOutput: (folder: string) => boolean = () => false,
): Promise<Discovery> {
  return discover(choice, folders, isOutput);
}
