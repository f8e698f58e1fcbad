// The fast path, for a picture in one sequential scan: each block is decoded, turned and encoded in one go.
import {
  ADVANCE_END,
  BAD_CODE,
  DECODE_ADVANCE,
  DECODE_LENGTH,
  DECODE_SIZE,
  LOOKUP_BITS,
  NEEDS_ROOM,
  OK,
  OUT_OF_RANGE,
  RECORD_DC,
  SLOT_AC_TABLE,
  SLOT_BYTES,
  SLOT_DC_TABLE,
  SLOT_ENCODE_TABLE,
  SLOT_PREDICTOR,
  SLOT_RECORD,
  SLOTS,
  SPARE_RECORDS,
} from './layout';
import { cursor, explain, extend, findCode, peek, seek, startMcu } from './reader';
import { encodeStaged, sideIsFull, stage } from './side';

function entryFor(table: usize, window: u64): usize {
  return table + usize(window >> (64 - LOOKUP_BITS));
}

function stageCommon(position: usize, entry: usize, window: u64): u64 {
  const bits = u32(rotl(window, load<u8>(entry, DECODE_LENGTH)));
  return inline.always(stage(position, bits, load<u8>(entry, DECODE_SIZE)));
}

/** Exported only to keep it a function of its own, with the processor's registers to itself. */
export function turnBlock(slot: usize, record: usize): i32 {
  let window = inline.always(peek());
  const dcCode = inline.always(findCode(load<u32>(slot, SLOT_DC_TABLE), window));
  const dcSize = dcCode & 0xff;
  if (dcCode === 0 || dcSize > 11) return BAD_CODE;
  const dcLength = (dcCode >> 8) + dcSize;
  const predictor = load<u32>(slot, SLOT_PREDICTOR);
  const dc = load<i32>(predictor) + inline.always(extend(i32(rotl(window, dcLength)) & ((1 << dcSize) - 1), dcSize));
  if (dc !== i16(dc)) return OUT_OF_RANGE;
  store<i32>(predictor, dc);
  store<i16>(record, dc, RECORD_DC);

  // `window` holds `count` good bits; `refill` is the address of the bytes after them.
  window <<= dcLength;
  let count = 49 + (cursor & 7) - dcLength;
  let refill = usize(cursor >> 3) - 7;
  const table = load<u32>(slot, SLOT_AC_TABLE);
  let mask: u64 = 0;
  let position: usize = 0;
  let entry = inline.always(entryFor(table, window));
  while (true) {
    // The lookup went ahead on the old bits, so the refill is off the critical path.
    window |= load<u64>(refill) >> count;
    refill -= usize((count ^ 63) >> 3);
    count |= 56;

    // The marks for rare symbols are large advances, so one comparison a symbol covers every exception.
    if (position + load<u8>(entry, DECODE_ADVANCE) < 63) {
      position += load<u8>(entry, DECODE_ADVANCE);
      let length = u64(load<u8>(entry, DECODE_LENGTH));
      mask |= inline.always(stageCommon(position, entry, window));
      window <<= length;
      count -= length;
      entry = inline.always(entryFor(table, window));
      if (position + load<u8>(entry, DECODE_ADVANCE) < 63) {
        position += load<u8>(entry, DECODE_ADVANCE);
        length = u64(load<u8>(entry, DECODE_LENGTH));
        mask |= inline.always(stageCommon(position, entry, window));
        window <<= length;
        count -= length;
        entry = inline.always(entryFor(table, window));
        continue;
      }
    }
    if (load<u8>(entry, DECODE_ADVANCE) === ADVANCE_END) {
      count -= load<u8>(entry, DECODE_LENGTH);
      break;
    }

    const code = inline.always(findCode(table, window));
    const size = code & 15;
    const length = u64((code >> 8) + size);
    count -= length;
    if (code !== 0 && (code & 0xff) === 0) break;
    position += ((code >> 4) & 15) + 1;
    if (position > 63 || size > 10 || (size === 0 && (code & 0xff) !== 0xf0)) {
      seek(u64(refill) * 8 + 7 + count);
      return size > 10 ? OUT_OF_RANGE : BAD_CODE;
    }
    if (size !== 0) mask |= inline.always(stage(position, u32(rotl(window, length)), size));
    if (position === 63) break;
    window = (window << length) | (load<u64>(refill) >> count);
    entry = inline.always(entryFor(table, window));
  }
  seek(u64(refill) * 8 + 7 + count);
  inline.always(encodeStaged(mask, load<u32>(slot, SLOT_ENCODE_TABLE), record));
  return OK;
}

/** Turns one row of MCUs. The first `kept` get the records at `records`, `step` apart; the rest are trimmed. */
export function turnRow(columns: i32, kept: i32, slots: i32, records: usize, step: i32): i32 {
  for (let column = 0; column < columns; column++) {
    if (sideIsFull()) return NEEDS_ROOM;
    let status = inline.always(startMcu());
    if (status !== OK) return status;
    const mcu: usize = column < kept ? records + column * step : SPARE_RECORDS;
    for (let slot = SLOTS; slot < SLOTS + slots * SLOT_BYTES; slot += SLOT_BYTES) {
      status = turnBlock(slot, mcu + load<u32>(slot, SLOT_RECORD));
      if (status !== OK) return explain(status);
    }
  }
  return OK;
}
