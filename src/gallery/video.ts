// A copy of a video that browsers play. The original would not do: few play everywhere, and many tell where they were shot.
import { ffmpeg } from '../pictures/video.js';
import { TemporaryFile } from '../storage/temporary.js';

const LONGEST_EDGE = 1920;

function argumentsFor(source: string, target: string, size: number): string[] {
  const edge = Math.min(size, LONGEST_EDGE);
  const filters = [
    'yadif=deint=interlaced',
    // Square pixels, then an even size within the limit, which H.264 needs.
    'scale=iw*sar:ih',
    `scale='min(iw,${edge})':'min(ih,${edge})':force_original_aspect_ratio=decrease:force_divisible_by=2`,
    'setsar=1',
  ];
  return [
    ['-i', `file:${source}`],
    // No other stream and no tag: action cameras record their track beside the picture.
    ['-map', '0:V:0', '-map', '0:a:0?', '-map_metadata', '-1', '-map_chapters', '-1'],
    ['-vf', filters.join(), '-c:v', 'libx264', '-preset', 'veryfast', '-crf', '23', '-pix_fmt', 'yuv420p'],
    ['-c:a', 'aac', '-ac', '2', '-movflags', '+faststart', '-f', 'mp4', `file:${target}`],
  ].flat();
}

/** `reachable` gives a path in a form that can be an argument. */
export async function writeVideo(
  source: string,
  target: string,
  { size, reachable, signal }: { size: number; reachable: (path: string) => string; signal: AbortSignal },
): Promise<void> {
  signal.throwIfAborted();
  const temporary = new TemporaryFile(target);
  try {
    await temporary.refill(async (path) => {
      await ffmpeg(argumentsFor(reachable(source), path, size), 0, signal);
      return true;
    });
    await temporary.finishAsCopy(undefined, undefined, []);
    temporary.moveTo(target);
  } finally {
    temporary.dispose();
  }
}
