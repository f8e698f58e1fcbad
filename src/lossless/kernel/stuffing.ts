// Between a scan as the file holds it (T.81 F.1.2.3) and the bare, backwards stream that the kernel works on.
import { BAD_RESTART, ENDS_EARLY, OK } from './layout';

function reversed(bytes: v128): v128 {
  return v128.shuffle<u8>(bytes, bytes, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
}

function bytesBeforeFirstFF(bytes: v128): usize {
  return ctz(i8x16.bitmask(i8x16.eq(bytes, i8x16.splat(-1))) | 0x10000);
}

/**
 * Copies the scan at `from`..`end` downward from `top`, without stuffing and restart markers, and lists at `ends`
 * where each of the `intervals` stops. The driver puts an end marker at `end`.
 */
export function unstuff(from: usize, end: usize, top: usize, ends: usize, intervals: i32): i32 {
  let found = 0;
  while (true) {
    const bytes = v128.load(from);
    v128.store(top - 16, reversed(bytes));
    const plain = bytesBeforeFirstFF(bytes);
    if (plain === 16) {
      from += 16;
      top -= 16;
      continue;
    }
    from += plain + 1;
    top -= plain;
    const marker = load<u8>(from);
    if (marker === 0) {
      from++;
      top--;
    } else if (marker !== 0xff) {
      // Some cameras close the last interval with a marker too, which leaves an empty one.
      if (found < intervals) store<u32>(ends + found * 4, top);
      else if (top !== load<u32>(ends + (intervals - 1) * 4)) return BAD_RESTART;
      if (from > end) return found + 1 < intervals ? ENDS_EARLY : OK;
      if (marker !== 0xd0 + (found & 7)) return BAD_RESTART;
      found++;
      from++;
    }
  }
}

/** Copies the stream between `top` and `bottom` to `to`, with a zero after each 0xFF. Returns where it ends. */
export function stuff(top: usize, bottom: usize, to: usize): usize {
  v128.store(bottom - 16, i8x16.splat(0));
  while (top > bottom) {
    const bytes = reversed(v128.load(top - 16));
    v128.store(to, bytes);
    const plain = bytesBeforeFirstFF(bytes);
    if (plain === 16) {
      top -= 16;
      to += 16;
    } else {
      store<u8>(to + plain, 0, 1);
      top -= plain + 1;
      to += plain + 2;
    }
  }
  return to - (bottom - top);
}
