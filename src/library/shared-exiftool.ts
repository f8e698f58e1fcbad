// Calls that overlap share their ExifTool, so that `Promise.all` over a folder does not start one for each file.
import { ExifToolBridge, type Reply } from '../exiftool/bridge.js';

const running = new Map<string, { bridge: ExifToolBridge; users: Set<SharedExifTool> }>();

/** It joins on first use, and the last one to close ends the processes. */
export class SharedExifTool extends ExifToolBridge {
  override run(args: readonly string[]): Promise<Reply> {
    return this.join().run(args);
  }

  override privatePath(extension: string): string {
    return this.join().privatePath(extension);
  }

  override async close(): Promise<void> {
    const shared = running.get(this.key);
    if (!shared?.users.delete(this) || shared.users.size > 0) return;
    running.delete(this.key);
    await shared.bridge.close();
  }

  private get key(): string {
    return `${this.processes} ${this.readsUserConfig}`;
  }

  private join(): ExifToolBridge {
    const shared = running.get(this.key) ?? {
      bridge: new ExifToolBridge(this.processes, this.readsUserConfig),
      users: new Set(),
    };
    running.set(this.key, shared);
    shared.users.add(this);
    return shared.bridge;
  }
}
