import { clockSeconds, localClock, toInstant } from '../../time/wall-clock.js';
import type { Photo, Stage } from '../model.js';

function showsCaptureTime({ time, identity }: Photo): boolean {
  // By the clock and not by the instant: in the hour that autumn repeats, two instants are right.
  if (time.offset === undefined && clockSeconds(localClock(identity.mtimeMs)) === clockSeconds(time)) return true;
  return Math.floor(identity.mtimeMs / 1000) === toInstant(time);
}

export const mtimeStage: Stage = (files) => {
  for (const file of files) {
    if (!showsCaptureTime(file.photo)) file.mtime = toInstant(file.photo.time);
  }
};
