// The plain path, first half: decodes scans of any kind into an array of coefficients (T.81 F.2.2 and G.2).
import {
  BAD_CODE,
  BLOCK_MASK,
  OK,
  OUT_OF_RANGE,
  SLOT_AC_TABLE,
  SLOT_BYTES,
  SLOT_COLUMN_STEP,
  SLOT_DC_TABLE,
  SLOT_FIRST_BLOCK,
  SLOT_PREDICTOR,
  SLOT_ROW_STEP,
  SLOTS,
} from './layout';
import { cursor, emptyBlocks, explain, extend, findCode, peek, seek, setEmptyBlocks, startMcu, take } from './reader';

let first = 0;
let last = 63;
let shift = 0;
let refining = false;

export function setBand(from: i32, to: i32, lowBit: i32, isRefinement: bool): void {
  first = from;
  last = to;
  shift = lowBit;
  refining = isRefinement;
}

export function blockAt(slot: usize, column: i32, row: i32): usize {
  const offset = column * load<u32>(slot, SLOT_COLUMN_STEP) + row * load<u32>(slot, SLOT_ROW_STEP);
  return load<u32>(slot, SLOT_FIRST_BLOCK) + offset;
}

/** The next symbol, or -1. */
function takeSymbol(table: usize): i32 {
  const code = inline.always(findCode(table, inline.always(peek())));
  seek(cursor - (code >> 8));
  return code === 0 ? -1 : code & 0xff;
}

function takeValue(size: i32): i32 {
  return inline.always(extend(inline.always(take(size)), size));
}

function decodeDc(slot: usize, block: usize): i32 {
  const size = takeSymbol(load<u32>(slot, SLOT_DC_TABLE));
  if (size < 0 || size > 11) return BAD_CODE;
  const predictor = load<u32>(slot, SLOT_PREDICTOR);
  const dc = load<i32>(predictor) + takeValue(size);
  if (dc << shift !== i16(dc << shift)) return OUT_OF_RANGE;
  store<i32>(predictor, dc);
  store<i16>(block, dc << shift);
  return OK;
}

function decodeAc(table: usize, block: usize): i32 {
  if (emptyBlocks > 0) {
    setEmptyBlocks(emptyBlocks - 1);
    return OK;
  }
  let mask = load<u64>(block, BLOCK_MASK);
  for (let position = max(first, 1); position <= last; position++) {
    const symbol = inline.always(takeSymbol(table));
    if (symbol < 0) return BAD_CODE;
    const run = symbol >> 4;
    const size = symbol & 15;
    if (size === 0 && run < 15) {
      // Only a progressive scan, which never holds DC and AC together, has runs of empty blocks.
      if (first === 0 && run > 0) return BAD_CODE;
      setEmptyBlocks((1 << run) + take(run) - 1);
      break;
    }
    position += run;
    if (position > last) return BAD_CODE;
    if (size === 0) continue;
    if (size + shift > 10) return OUT_OF_RANGE;
    store<i16>(block + position * 2, inline.always(takeValue(size)) << shift);
    mask |= u64(1) << position;
  }
  store<u64>(block, mask, BLOCK_MASK);
  return OK;
}

/** Reads one more bit of each coefficient that `known` marks. */
function correct(block: usize, known: u64): void {
  let at = cursor;
  for (; known !== 0; known &= known - 1) {
    const address = block + usize(ctz(known)) * 2;
    const value = i32(load<i16>(address));
    const bit = (i32(load<u8>(usize(at >> 3), 7)) >> i32(at & 7)) & 1;
    store<i16>(address, value + ((value >> 31) | 1) * (bit << shift));
    at--;
  }
  seek(at);
}

/** T.81 G.1.2.3. Runs count only coefficients that are still zero, so both kinds are walked as bit masks. */
function refineAc(table: usize, block: usize): i32 {
  const known = load<u64>(block, BLOCK_MASK);
  let ahead = (u64.MAX_VALUE << first) & (u64.MAX_VALUE >> (63 - last));
  let added: u64 = 0;
  while (emptyBlocks === 0 && ahead !== 0) {
    const symbol = inline.always(takeSymbol(table));
    const size = symbol & 15;
    if (size > 1) return BAD_CODE;
    let run = symbol >> 4;
    if (size === 0 && run < 15) {
      setEmptyBlocks((1 << run) + take(run));
      break;
    }
    const sign = inline.always(take(size));
    let zeros = ahead & ~known;
    for (; run > 0; run--) zeros &= zeros - 1;
    if (zeros === 0) return BAD_CODE;
    const passed = zeros ^ (zeros - 1);
    inline.always(correct(block, known & ahead & passed));
    ahead &= ~passed;
    if (size === 0) continue;
    store<i16>(block + usize(ctz(zeros)) * 2, (sign * 2 - 1) << shift);
    added |= zeros & passed;
  }
  if (emptyBlocks > 0) {
    inline.always(correct(block, known & ahead));
    setEmptyBlocks(emptyBlocks - 1);
  }
  store<u64>(block, known | added, BLOCK_MASK);
  return OK;
}

function decodeBlock(slot: usize, block: usize): i32 {
  const acTable = load<u32>(slot, SLOT_AC_TABLE);
  if (first > 0) return refining ? refineAc(acTable, block) : decodeAc(acTable, block);
  if (refining) {
    store<i16>(block, load<i16>(block) | (take(1) << shift));
    return OK;
  }
  const status = decodeDc(slot, block);
  return status === OK && last > 0 ? decodeAc(acTable, block) : status;
}

export function decodeRow(row: i32, columns: i32, slots: i32): i32 {
  for (let column = 0; column < columns; column++) {
    let status = inline.always(startMcu());
    if (status !== OK) return status;
    for (let slot = SLOTS; slot < SLOTS + slots * SLOT_BYTES; slot += SLOT_BYTES) {
      status = decodeBlock(slot, inline.always(blockAt(slot, column, row)));
      if (status !== OK) return explain(status);
    }
  }
  return OK;
}
