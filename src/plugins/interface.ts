// What a plugin is to its author. All of this is public, and stays as it is.

/** Bytes that can be read in any order. */
export interface ByteSource {
  readonly size: number;
  /** Gives fewer bytes than asked for only at the end of the source. */
  read(offset: number, length: number): Uint8Array | Promise<Uint8Array>;
}

export interface PluginFile {
  /** Absolute. */
  readonly path: string;
  /** The capture time in ISO 8601, with an offset only if one is known. */
  readonly time: string;
  /** The tags that the plugin lists, as a template gets them. */
  readonly tags: Readonly<Record<string, string | undefined>>;
}

export interface StageFile extends PluginFile {
  /** The name that is planned so far, without extension. */
  readonly name: string;
}

/** What a stage adds to the plan of one file. */
export interface StageChange {
  /** Without extension. */
  readonly name?: string | undefined;
  /** Below the folder that is planned so far. A slash separates folders. */
  readonly folder?: string | undefined;
  /** Standard EXIF, IPTC and XMP tags, for JPEG files. `null` removes one. */
  readonly tags?: Readonly<Record<string, string | number | null>> | undefined;
  /** Shown with the file's result. */
  readonly note?: string | undefined;
}

type Value = string | number | undefined;

export interface FormatReader {
  /** The file's FileType, and the group of its tags. */
  readonly name: string;
  /** With `image/` or `video/`, the file can be renamed. */
  readonly mimeType: string;
  /** `head` is the first 1024 bytes, or all of a shorter file. */
  matches(head: Uint8Array): boolean;
  /** Gives values by tag name. The source is good until then. */
  read(source: ByteSource): Readonly<Record<string, Value>> | Promise<Readonly<Record<string, Value>>>;
}

export interface Plugin {
  /** For messages. A plugin from a file goes by its path. */
  readonly name?: string;
  /** The tags that its codes and its stage need, such as `Model` or `XMP:Rating`. */
  readonly tags?: readonly string[];
  /** `lens` is `%{lens}` in a template. */
  readonly codes?: Readonly<Record<string, (file: PluginFile) => Value | Promise<Value>>>;
  /** Runs after the name template and before collisions are settled. It must change nothing itself. */
  readonly stage?: (file: StageFile) => StageChange | undefined;
  readonly formats?: readonly FormatReader[];
}
