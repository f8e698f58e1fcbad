// The records that pass through a run: photo, plan, result.
import type { Remark, RenrotError } from '../errors.js';
import type { ForeignTag } from '../exiftool/write.js';
import type { Grid, Size } from '../lossless/geometry.js';
import type { Orientation } from '../lossless/orientation.js';
import type { TagEdit } from '../metadata/tags/assign.js';
import type { EditAction, Edits } from '../rewrite/rewrite.js';
import type { Identity } from '../storage/read.js';
import type { CaptureTime } from '../time/capture.js';

/** What a file's headers say. It holds none of the file's bytes, so that a batch may be large. */
export interface Photo {
  /** Absolute, in a folder without symbolic links. */
  path: string;
  identity: Identity;
  /** Only a JPEG file is ever rewritten. */
  isJpeg: boolean;
  time: CaptureTime;
  /** What is odd about its dates. */
  timeRemarks: Remark[];
  /** The first name, if the file has it stored. */
  originalName?: string;
  orientation: Orientation;
  /** The printed values that the templates ask for. */
  tags: Record<string, string | undefined>;
  /** Those of the run's tag edits that would change it. */
  tagEdits: TagEdit[];
  /** The picture's blocks, or why it cannot be turned. */
  grid: Grid | RenrotError;
  hasThumbnail: boolean;
  hasFaceRegions: boolean;
  /** A gain map or the like. */
  alignedLayer?: string;
  /** Why the file must not be rewritten. */
  fault?: RenrotError;
}

export interface FilePlan {
  photo: Photo;
  /** Its number in the batch and in its day, as `%c` and `%k` show them. */
  counter: string;
  dayCounter: string;
  target: string;
  /** The folder that it would be renamed in, were it not sorted into another. Its name must be free there too. */
  via?: string;
  /** A symbolic link to make to the target. */
  link?: string;
  /** The name that the file takes for a moment, to break a cycle. */
  parking?: string;
  /** Its name may be the template's work already. Only a stored first name keeps it from growing on every run. */
  renameNeedsOriginalName?: boolean;
  edits: Edits;
  newThumbnail?: Size;
  /** For ExifTool to write. */
  foreignTags?: readonly ForeignTag[];
  /** Where the original goes if the picture is turned. */
  backup?: string;
  /** Seconds since 1970. */
  mtime?: number;
  remarks: Remark[];
}

/** Adds one kind of change to the plans of a batch. A stage does no I/O. */
export type Stage = (files: readonly FilePlan[]) => void;

export type Action = EditAction | 'backup' | 'mtime' | 'rename' | 'move' | 'link';
export type Status = 'changed' | 'planned' | 'unchanged' | 'skipped' | 'failed';

export interface Result {
  source: string;
  target: string;
  status: Status;
  actions: Action[];
  remarks: Remark[];
  /** Why it failed. */
  error?: RenrotError;
  plan?: FilePlan;
}

export interface Plan {
  /** In the order of their counters. */
  files: FilePlan[];
  /** The files that change. Each in a sequence takes the name of the one before it. */
  sequences: FilePlan[][];
  /** Files that were chosen but are left out. */
  rejected: Result[];
  /** About the run as a whole. */
  notices: Remark[];
}

export const needsRewrite = ({ edits, newThumbnail, foreignTags }: FilePlan): boolean =>
  Object.keys(edits).length > 0 || Boolean(newThumbnail ?? foreignTags);
export const isMoved = ({ photo, target }: FilePlan): boolean => target !== photo.path;
export const hasWork = (file: FilePlan): boolean =>
  isMoved(file) || needsRewrite(file) || file.mtime !== undefined || file.link !== undefined;
