// Calls plugins. They get copies, what they give is checked, and whatever goes wrong names the plugin.
import { formatOf } from '../containers/formats.js';
import { bufferSource } from '../containers/source.js';
import { explain, RenrotError } from '../errors.js';
import { spellTag, type TagName } from '../metadata/tags/tag.js';
import { toIso, type WallClock } from '../time/wall-clock.js';
import { answerOf } from './answer.js';
import type { ByteSource, Plugin, PluginFile, StageChange } from './interface.js';
import { demand, demandKeys, isRecord, isScalar } from './shape.js';

export interface Loaded {
  /** Its path, or else its name. */
  label: string;
  plugin: Plugin;
  tags: readonly TagName[];
}

interface Described {
  path: string;
  time: WallClock;
  tags: Readonly<Record<string, string | undefined>>;
}

export interface FormatReading {
  name: string;
  mimeType: string;
  tags: Map<string, string | number>;
}

const HEAD_BYTES = 1024;

export function pluginError(label: string, what: string, cause: unknown): RenrotError {
  const why = cause instanceof Error ? explain(cause).message : String(cause);
  return new RenrotError('plugin', `plugin ${label}: ${what && `${what}: `}${why}`, { cause });
}

export function blamingPlugin<T>(label: string, what: string, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    throw pluginError(label, what, cause);
  }
}

function fileFor({ tags: wanted }: Loaded, { path, time, tags }: Described): PluginFile {
  return { path, time: toIso(time), tags: Object.fromEntries(wanted.map(spellTag).map((name) => [name, tags[name]])) };
}

function checkChange(change: StageChange): StageChange {
  // Its rejection would end the process, and our message with it.
  if (change instanceof Promise) change.catch(() => {});
  demandKeys(change, 'its result', ['name', 'folder', 'tags', 'note']);
  for (const key of ['name', 'folder', 'note'] as const)
    demand(change[key] === undefined || typeof change[key] === 'string', key, 'text', change[key]);
  const { tags = {} } = change;
  demand(isRecord(tags), 'tags', 'an object', tags);
  for (const [name, value] of Object.entries(tags))
    demand(value === null || isScalar(value), `tags.${name}`, 'text, a number or null', value);
  return change;
}

function checkTags(values: unknown): FormatReading['tags'] {
  demand(isRecord(values), 'its result', 'an object', values);
  const tags: FormatReading['tags'] = new Map();
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined || value === null) continue;
    demand(/^[A-Za-z][\w-]*$/.test(name), 'its result', 'tag names of letters and digits', name);
    demand(isScalar(value), name, 'text or a number', value);
    tags.set(name, value);
  }
  return tags;
}

export class Plugins {
  private readonly owners = new Map<string, Loaded>();

  constructor(private readonly loaded: readonly Loaded[]) {
    for (const one of loaded) {
      for (const code of Object.keys(one.plugin.codes ?? {})) {
        const rival = this.owners.get(code);
        if (rival) throw pluginError(one.label, '', `%{${code}} is a code of plugin ${rival.label} already`);
        this.owners.set(code, one);
      }
    }
  }

  get labels(): string[] {
    return this.loaded.map(({ label }) => label);
  }

  get codes(): string[] {
    return [...this.owners.keys()];
  }

  get withStage(): Loaded[] {
    return this.loaded.filter(({ plugin }) => plugin.stage);
  }

  get hasFormats(): boolean {
    return this.loaded.some(({ plugin }) => plugin.formats?.length);
  }

  tagsForCode(code: string): readonly TagName[] {
    return this.owners.get(code)?.tags ?? [];
  }

  async valueOfCode(code: string, file: Described): Promise<string | undefined> {
    const owner = this.owners.get(code) as Loaded;
    try {
      const value = (await answerOf(owner.plugin.codes?.[code]?.(fileFor(owner, file)))) ?? undefined;
      demand(value === undefined || isScalar(value), 'its result', 'text, a number or undefined', value);
      return value?.toString();
    } catch (cause) {
      throw pluginError(owner.label, `%{${code}} failed on ${file.path}`, cause);
    }
  }

  /** `apply` may refuse the change too, which is then the plugin's fault. */
  runStage(owner: Loaded, file: Described, name: string, apply: (change: StageChange) => void): void {
    blamingPlugin(owner.label, `its stage failed on ${file.path}`, () =>
      apply(checkChange(owner.plugin.stage?.({ ...fileFor(owner, file), name }) ?? {})),
    );
  }

  /** Undefined if no reader takes the file. `name` is for messages. */
  async readFormat(source: ByteSource, name: string): Promise<FormatReading | undefined> {
    const head = await source.read(0, HEAD_BYTES);
    // A reader that took a JPEG file would keep it from being turned and tagged.
    if (head.length === 0 || formatOf(bufferSource(Buffer.from(head)))?.container === 'jpeg') return undefined;
    const lent: ByteSource = {
      size: source.size,
      read: async (offset, length) => {
        for (const count of [offset, length])
          demand(Number.isSafeInteger(count) && count >= 0, 'read', 'an offset and a length from 0 up', count);
        return new Uint8Array(await source.read(offset, Math.max(0, Math.min(length, source.size - offset))));
      },
    };
    for (const { label, plugin } of this.loaded) {
      for (const format of plugin.formats ?? []) {
        try {
          const matches: unknown = await answerOf(format.matches(new Uint8Array(head)));
          if (matches)
            return { name: format.name, mimeType: format.mimeType, tags: checkTags(await answerOf(format.read(lent))) };
        } catch (cause) {
          throw pluginError(label, `its reader of ${format.name} failed on ${name}`, cause);
        }
      }
    }
    return undefined;
  }
}
