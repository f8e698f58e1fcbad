// Frames of videos, and of the few picture formats that sharp lacks, if ffmpeg is installed.
import { execFile } from 'node:child_process';
import { hasCode, RenrotError } from '../errors.js';
import type { Size } from '../lossless/geometry.js';

const FRAME_TIMEOUT_MS = 60_000;
/** A file must not make it open anything but files. */
const QUIET_AND_LOCAL = ['-nostdin', '-v', 'error', '-protocol_whitelist', 'file'];

export function ffmpeg(args: readonly string[], timeout: number, signal: AbortSignal): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { encoding: 'buffer', maxBuffer: 1 << 29, timeout, signal, killSignal: 'SIGKILL' } as const;
    execFile('ffmpeg', [...QUIET_AND_LOCAL, ...args], options, (error, stdout, stderr) => {
      const why =
        stderr
          .toString()
          .split('\n')[0]
          ?.replace(/^(\[.*?\]|file:.*?:) /, '') || 'it gave no frame';
      if (hasCode(error, 'ENOENT'))
        reject(new RenrotError('unsupported', 'decoding it needs ffmpeg, which is not installed'));
      else if (error) reject(new RenrotError('damaged', `ffmpeg cannot decode it: ${why}`));
      else resolve(stdout);
    });
  });
}

/** Upright and with square pixels, as a PNG file. */
export function firstFrame(path: string, { width, height }: Size, signal: AbortSignal): Promise<Buffer> {
  const scale = `min(1,min(${width}/(iw*sar),${height}/ih))`;
  const filter = `scale='max(1,round(iw*sar*${scale}))':'max(1,round(ih*${scale}))':flags=lanczos`;
  const output = ['-map', '0:v:0', '-frames:v', '1', '-vf', filter, '-c:v', 'png', '-f', 'image2pipe', '-'];
  return ffmpeg(['-i', `file:${path}`, ...output], FRAME_TIMEOUT_MS, signal);
}

/** Reads the whole file and decodes its key frames, which is many times quicker than decoding all. */
export async function checkFrames(path: string, signal: AbortSignal): Promise<void> {
  await ffmpeg(
    ['-xerror', '-skip_frame', 'nokey', '-i', `file:${path}`, '-map', '0:v:0', '-f', 'null', '-'],
    0,
    signal,
  );
}
