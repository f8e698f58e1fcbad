// The way from one JPEG marker to the next, through picture data and through garbage (T.81 section B.1).
import { isRestart, MARKER, startsSegment } from '../containers/jpeg.js';
import type { Dissection, Range } from './dissection.js';

interface Stretch {
  /** Where the next marker is, or else the end of the range. */
  end: number;
  restarts: number;
  /** The first marker that picture data cannot hold, or restart marker that is out of turn. */
  fault?: { offset: number; marker: number };
}

const [FIRST_STEP, LARGEST_STEP] = [1 << 12, 1 << 20];

/** Garbage is full of pairs of bytes that look like markers. A real segment ends where a marker or padding begins. */
function isBelievable(file: Dissection, offset: number, end: number, marker: number): boolean {
  if (marker === MARKER.EOI) return true;
  const head = file.fields({ offset, end }, 5);
  if (marker === MARKER.SOI) return head[2] === 0xff && startsSegment(head.readUInt8(3));
  const length = head.readUInt16BE(2);
  if (marker === MARKER.SOS) return length === 6 + 2 * head.readUInt8(4);
  if (length < 2 || offset + 2 + length > end) return false;
  const [first, second = 0] = file.fields({ offset: offset + 2 + length, end }, 2);
  return first === 0xff ? second >= MARKER.SOF0 : first === 0 && second === 0;
}

export function stretchToMarker(file: Dissection, { offset, end }: Range): Stretch {
  const stretch: Stretch = { end, restarts: 0 };
  for (let from = offset, step = FIRST_STEP; from + 1 < end; from += step, step = Math.min(2 * step, LARGEST_STEP)) {
    const bytes = file.bytes({ offset: from, end }, step + 1);
    for (let at = bytes.indexOf(0xff); at >= 0 && at + 1 < bytes.length; at = bytes.indexOf(0xff, at + 1)) {
      while (bytes[at + 1] === 0xff && at + 2 < bytes.length) at++;
      const marker = bytes[at + 1] as number;
      if (marker === 0 || marker === 0xff) continue;
      if (isRestart(marker)) {
        if (marker % 8 === stretch.restarts++ % 8) continue;
      } else if (marker >= MARKER.SOF0 && isBelievable(file, from + at, end, marker))
        return { ...stretch, end: from + at };
      stretch.fault ??= { offset: from + at, marker };
    }
  }
  return stretch;
}
