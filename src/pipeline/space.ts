// Whether the disks have room for a plan.
import fs from 'node:fs';
import { dirname } from 'node:path';
import { RenrotError } from '../errors.js';
import { native } from '../names/bytes.js';
import { missingFolders } from '../storage/folders.js';
import { needsRewrite, type Step } from './model.js';

interface Disk {
  folder: string;
  free: number;
  /** What stays: backups, and files from other disks. */
  lasting: number;
  /** The largest file that needs room for a moment. */
  passing: number;
}

const megabytes = (bytes: number, round: (value: number) => number): string => `${round(bytes / 1e5) / 10} MB`;

/** Infinite where the system does not say. */
function freeBytes(folder: string): number {
  try {
    const { blocks, bavail, bfree, bsize } = fs.statfsSync(native(folder));
    return blocks > 0 ? bsize * (process.getuid?.() === 0 ? bfree : bavail) : Number.POSITIVE_INFINITY;
  } catch {
    return Number.POSITIVE_INFINITY;
  }
}

/** Undefined for a folder that cannot be reached. Each file that should go there will say why. */
function deviceOf(folder: string): number | undefined {
  try {
    return fs.statSync(native(folder)).dev;
  } catch {
    return undefined;
  }
}

function disksFor(files: readonly Step[]): Disk[] {
  const byDevice = new Map<number | undefined, Disk>();
  const byFolder = new Map<string, Disk>();
  const diskOf = (path: string): Disk => {
    const known = byFolder.get(dirname(path));
    if (known) return known;
    const folder = dirname(missingFolders(dirname(path))[0] ?? path);
    const device = deviceOf(folder);
    const disk = byDevice.get(device) ?? { folder, free: freeBytes(folder), lasting: 0, passing: 0 };
    byDevice.set(device, disk);
    byFolder.set(dirname(path), disk);
    return disk;
  };
  for (const file of files) {
    const { path, identity } = file.photo;
    const [home, destination] = [diskOf(path), diskOf(file.target)];
    const isCopied =
      destination !== home || file.keepsSource === 'copy' || (file.keepsSource !== undefined && needsRewrite(file));
    const workplace = file.movesFirst ? destination : home;
    if (isCopied) destination.lasting += identity.size;
    if (file.backup && (file.movesFirst || !isCopied)) workplace.lasting += identity.size;
    else if (needsRewrite(file) && !file.keepsSource) workplace.passing = Math.max(workplace.passing, identity.size);
  }
  return [...byDevice.values()];
}

/** How many new versions the disks can hold at once. */
export function roomFor(files: readonly Step[]): number {
  return Math.max(
    1,
    Math.min(...disksFor(files).map(({ free, lasting, passing }) => Math.floor((free - lasting) / (passing || 1)))),
  );
}

export function checkRoom(files: readonly Step[]): void {
  const full = disksFor(files).find(({ free, lasting, passing }) => lasting + passing > free);
  if (!full) return;
  const wayOut = files.some(({ backup }) => backup) ? ', or pass --no-backup' : '';
  const amounts = `${megabytes(full.free, Math.floor)} free, and this run needs ${megabytes(full.lasting + full.passing, Math.ceil)}`;
  throw new RenrotError(
    'io',
    `nothing was touched: the disk of ${full.folder} has ${amounts}. Free some space${wayOut}`,
  );
}
