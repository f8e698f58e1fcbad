// Reads the unstuffed stream of one scan, one restart interval after another.
import {
  DECODE_CODE,
  DECODE_FIRST_LONG,
  DECODE_LONG_CODE,
  ENDS_EARLY,
  LONG_CODES,
  LOOKUP_BITS,
  OK,
  PREDICTORS,
  SURPLUS_DATA,
} from './layout';

/** The address of the next bit: eight times the address of a load that has it in its top byte, plus 7..0. */
export let cursor: u64 = 0;
/** Blocks still covered by a progressive end-of-band run. */
export let emptyBlocks = 0;

let intervalEnd: usize = 0;
let restartInterval = 0;
let mcusLeft = 0;

export function seek(position: u64): void {
  cursor = position;
}

export function setEmptyBlocks(count: i32): void {
  emptyBlocks = count;
}

/** At least 57 coming bits, the first one on top. */
export function peek(): u64 {
  return load<u64>(usize(cursor >> 3)) << (~cursor & 7);
}

export function take(count: i32): i32 {
  const bits = i32((peek() >> 1) >> (63 - count));
  cursor -= count;
  return bits;
}

/** Code length << 8 | symbol for the code on top of `window`, or 0 if the table has no such code. */
export function findCode(table: usize, window: u64): i32 {
  const code = load<u16>(table + usize(window >> (64 - LOOKUP_BITS)) * 2, DECODE_CODE);
  if (code !== 0) return code;
  const index = u32(window >> 48) - load<u32>(table, DECODE_FIRST_LONG);
  return index < u32(LONG_CODES) ? load<u16>(table + index * 2, DECODE_LONG_CODE) : 0;
}

/** The number that `size` raw bits stand for (T.81 figure F.12). */
export function extend(bits: i32, size: i32): i32 {
  const all = (1 << size) - 1;
  return bits - (all & ((bits - (all >> 1) - 1) >> 31));
}

function startInterval(top: usize): void {
  cursor = u64(top - 8) * 8 + 7;
  mcusLeft = restartInterval;
  emptyBlocks = 0;
  v128.store(PREDICTORS, i32x4.splat(0));
}

function unreadTop(): usize {
  return usize((cursor + 1) >> 3) + 7;
}

export function startScan(top: usize, ends: usize, mcusPerInterval: i32): void {
  intervalEnd = ends;
  restartInterval = mcusPerInterval;
  startInterval(top);
}

/** Unread bytes mean that the decoder lost step, unless they are the filler that some cameras add. */
export function finishInterval(): i32 {
  const end = load<u32>(intervalEnd);
  const top = unreadTop();
  if (top < end) return ENDS_EARLY;
  // Zeros that began before the last block ended are a wiped stretch of the card, and no filler.
  if (top > end && load<u64>(top) === 0) return SURPLUS_DATA;
  for (let at: usize = end; at < top; at++) {
    if (load<u8>(at) !== 0 && load<u8>(at) !== 0xff) return SURPLUS_DATA;
  }
  return OK;
}

export function startMcu(): i32 {
  if (mcusLeft === 0) {
    const status = finishInterval();
    if (status !== OK) return status;
    startInterval(load<u32>(intervalEnd));
    intervalEnd += 4;
  }
  mcusLeft--;
  return unreadTop() < load<u32>(intervalEnd) ? ENDS_EARLY : OK;
}

/** A decoder that runs past the end meets bad codes there; the end is then the better explanation. */
export function explain(status: i32): i32 {
  return unreadTop() < load<u32>(intervalEnd) + 4 ? ENDS_EARLY : status;
}
