// The side buffer: each turned block's AC part, encoded at once, while its place in the output is not yet reached.
import {
  AC_TO_COUNTS,
  ENCODE_CODE,
  ENCODE_ENTRY_BYTES,
  ENCODE_LENGTH,
  ENCODE_MASK,
  MCU_MARGIN,
  RECORD_ADDRESS,
  RECORD_BITS,
  STAGE,
  TURNED_BIT,
  TURNED_PLACE,
} from './layout';

const SIXTEEN_ZEROS = 0xf0 * ENCODE_ENTRY_BYTES;
const RUN_BYTES = 16 * ENCODE_ENTRY_BYTES;

let next: usize = 0;
let floor: usize = 0;

export function startSide(top: usize, bottom: usize): void {
  next = top - 8;
  floor = bottom + MCU_MARGIN;
}

export function sideBottom(): usize {
  return next;
}

export function sideIsFull(): bool {
  return next < floor;
}

/**
 * Puts a coefficient at its turned position and returns that position's bit. Only the low `size` bits of `bits`
 * count. In JPEG's coding, inverting them negates the value.
 */
export function stage(position: usize, bits: u32, size: u32): u64 {
  const place = load<u16>(position * 4, TURNED_PLACE);
  store<u16>(place, bits ^ load<u16>(position * 4, TURNED_PLACE + 2), STAGE);
  store<u8>(place, size, STAGE + 2);
  return load<u64>(position * 8, TURNED_BIT);
}

/** Encodes the staged coefficients that `mask` marks (T.81 F.1.2.2) and notes in `record` where they went. */
export function encodeStaged(mask: u64, table: usize, record: usize): void {
  const start = next;
  let to = start;
  let pending: u64 = 0;
  let count: u64 = 0;
  let expected: usize = 1;
  while (mask !== 0) {
    const position = usize(ctz(mask));
    let entry = table + SIXTEEN_ZEROS;
    let value: u32 = 0;
    if (position - expected < 16) {
      entry = table + (position - expected) * RUN_BYTES + load<u8>(position * 4, STAGE + 2) * ENCODE_ENTRY_BYTES;
      value = u32(load<u16>(position * 4, STAGE)) & u32(load<u16>(entry, ENCODE_MASK));
      expected = position + 1;
      mask &= mask - 1;
    } else {
      expected += 16;
    }
    const length = u64(load<u8>(entry, ENCODE_LENGTH));
    pending = (pending << length) | u64(load<u32>(entry, ENCODE_CODE) | value);
    count += length;
    store<u64>(to, rotr(pending, count));
    to -= usize(count >> 3);
    count &= 7;
  }
  if (expected < 64) {
    const length = u64(load<u8>(table, ENCODE_LENGTH));
    count += length;
    store<u64>(to, rotr((pending << length) | u64(load<u32>(table, ENCODE_CODE)), count));
  }
  store<u32>(record, start, RECORD_ADDRESS);
  store<u16>(record, (start - to) * 8 + usize(count), RECORD_BITS);
  next = to - usize((count + 7) >> 3);
}

function tally(table: usize, symbol: usize): void {
  store<u32>(table + symbol * 4, load<u32>(table + symbol * 4, AC_TO_COUNTS) + 1, AC_TO_COUNTS);
}

/** Counts the symbols that `encodeStaged` would write. */
export function countStaged(mask: u64, table: usize): void {
  let expected: usize = 1;
  for (; mask !== 0; mask &= mask - 1) {
    const position = usize(ctz(mask));
    for (; position - expected >= 16; expected += 16) tally(table, 0xf0);
    tally(table, (position - expected) * 16 + load<u8>(position * 4, STAGE + 2));
    expected = position + 1;
  }
  if (expected < 64) tally(table, 0);
}
