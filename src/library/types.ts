// The library's public types. They are not our inner records, which stay free to change. These may only grow.
import type { Plugin } from '../plugins/interface.js';

export type SettingValue = string | number | boolean | readonly string[];

export interface CallOptions {
  /** The command line's options, by their long names: `{ 'name-template': '%Y', backup: false }`. */
  readonly settings?: Readonly<Record<string, SettingValue | undefined>> | undefined;
  /** Whether to read the user's renrot.conf and .ExifTool_config, as the command line does. */
  readonly userConfig?: boolean | undefined;
  /** Plugins, or the paths of their modules. */
  readonly plugins?: readonly (Plugin | string)[] | undefined;
  readonly signal?: AbortSignal | undefined;
}

export interface RotateOptions {
  /** Clockwise, from the pixels as they are stored. Without it, the picture is set upright by its Orientation. */
  readonly angle?: 90 | 180 | 270 | undefined;
  /** `false` refuses a picture whose size would cost it a strip at an edge. */
  readonly trim?: boolean | undefined;
}

export interface Edited {
  /** The new file, in memory of its own. */
  readonly bytes: Uint8Array;
  /** `false` if the file was as asked for already. */
  readonly changed: boolean;
  readonly warnings: readonly string[];
}

export interface TemplateOptions extends CallOptions {
  /** `name` makes the values safe for a file name, and is the default. `text` leaves them as they are. */
  readonly as?: 'name' | 'text' | undefined;
}

/** What becomes of one file, in the words of `--json`. Paths are absolute. */
export interface FileResult {
  readonly source: string;
  readonly target: string;
  readonly status: 'planned' | 'changed' | 'unchanged' | 'skipped' | 'failed';
  /** Such as `rename`, `move`, `rotate`, `tags` and `mtime`. */
  readonly actions: readonly string[];
  readonly warnings: readonly string[];
  /** Why it failed. The code is one of RenrotError's. */
  readonly error?: { readonly code: string; readonly message: string };
}

export type RunEvent =
  | { readonly type: 'progress'; readonly done: number; readonly total: number }
  | { readonly type: 'file'; readonly file: FileResult }
  | { readonly type: 'notice'; readonly message: string };

export interface ExecuteOptions {
  readonly signal?: AbortSignal | undefined;
  readonly onEvent?: ((event: RunEvent) => void) | undefined;
}

export interface PlanOptions extends CallOptions, ExecuteOptions {}

export interface UndoOptions extends Omit<CallOptions, 'plugins'>, ExecuteOptions {}

export interface Plan {
  readonly files: readonly FileResult[];
  /** About the run as a whole. */
  readonly notices: readonly string[];
}

export interface Outcome {
  /** Its number in `renrot history`. Undefined if there was nothing to do. */
  readonly run: number | undefined;
  /** Whether the signal stopped it, between two files. */
  readonly interrupted: boolean;
  readonly files: readonly FileResult[];
  readonly notices: readonly string[];
}
