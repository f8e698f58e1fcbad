// The plain path, second half: turns the blocks of the coefficient array.
import {
  BLOCK_MASK,
  NEEDS_ROOM,
  OK,
  OUT_OF_RANGE,
  RECORD_DC,
  SLOT_BYTES,
  SLOT_ENCODE_TABLE,
  SLOT_RECORD,
  SLOTS,
} from './layout';
import { blockAt } from './scans';
import { countStaged, encodeStaged, sideIsFull, stage } from './side';

/** No mask of AC coefficients has the bit of position 0. */
const TOO_LARGE: u64 = 1;

function stageBlock(block: usize): u64 {
  let turned: u64 = 0;
  for (let mask = load<u64>(block, BLOCK_MASK); mask !== 0; mask &= mask - 1) {
    const position = usize(ctz(mask));
    const value = i32(load<i16>(block + position * 2));
    const size = 32 - clz(abs(value));
    if (size > 10 || size === 0) return TOO_LARGE;
    turned |= inline.always(stage(position, value + (value >> 31), size));
  }
  return turned;
}

/** Like `turnRow`, from the array. With `countOnly` it gathers the statistics for a tailored Huffman table. */
export function turnBlocks(row: i32, kept: i32, slots: i32, records: usize, step: i32, countOnly: bool): i32 {
  for (let column = 0; column < kept; column++) {
    if (sideIsFull()) return NEEDS_ROOM;
    for (let slot = SLOTS; slot < SLOTS + slots * SLOT_BYTES; slot += SLOT_BYTES) {
      const block = inline.always(blockAt(slot, column, row));
      const record = records + column * step + load<u32>(slot, SLOT_RECORD);
      const mask = stageBlock(block);
      if (mask === TOO_LARGE) return OUT_OF_RANGE;
      store<i16>(record, load<i16>(block), RECORD_DC);
      if (countOnly) countStaged(mask, load<u32>(slot, SLOT_ENCODE_TABLE));
      else encodeStaged(mask, load<u32>(slot, SLOT_ENCODE_TABLE), record);
    }
  }
  return OK;
}
