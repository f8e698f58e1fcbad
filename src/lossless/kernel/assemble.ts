// Joins the turned blocks in output order: for each, the DC difference and then its bits from the side buffer.
import {
  AC_TO_DC,
  ENCODE_CODE,
  ENCODE_ENTRY_BYTES,
  ENCODE_LENGTH,
  ENCODE_MASK,
  OK,
  OUT_OF_RANGE,
  PREDICTORS,
  RECORD_ADDRESS,
  RECORD_BITS,
  RECORD_BYTES,
  RECORD_DC,
  SLOT_BYTES,
  SLOT_ENCODE_TABLE,
  SLOT_PREDICTOR,
  SLOTS,
} from './layout';

/** The address of a load that has the unfinished byte on top, and how many of that byte's bits are written. */
let next: usize = 0;
let written: u32 = 0;

export function startOutput(top: usize): void {
  next = top - 8;
  written = 0;
  v128.store(PREDICTORS, i32x4.splat(0));
}

/** Pads the last byte with ones (T.81 F.1.2.3) and returns the stream's lowest address. */
export function finishOutput(): usize {
  if (written === 0) return next + 8;
  store<u8>(next, u32(load<u8>(next, 7)) | (u32(0xff) >> written), 7);
  return next + 7;
}

/** Copies 16 bytes of a stream `by` bits (0 to 7) later. */
function copyShifted(to: usize, from: usize, by: u32): void {
  v128.store(to, v128.or(i64x2.shr_u(v128.load(from), by), i64x2.shl(v128.load(from, 1), 8 - by)));
}

export function assemble(record: usize, mcus: i32, slots: i32): i32 {
  let to = next;
  let count = written;
  for (let mcu = 0; mcu < mcus; mcu++) {
    for (let slot = SLOTS; slot < SLOTS + slots * SLOT_BYTES; slot += SLOT_BYTES, record += RECORD_BYTES) {
      const acTable = load<u32>(slot, SLOT_ENCODE_TABLE);
      const predictor = load<u32>(slot, SLOT_PREDICTOR);
      const bits = u32(load<u16>(record, RECORD_BITS));
      const difference = bits === 0 ? 0 : load<i16>(record, RECORD_DC) - load<i32>(predictor);
      store<i32>(predictor, load<i32>(predictor) + difference);
      const size = 32 - clz(abs(difference));
      if (size > 11) return OUT_OF_RANGE;

      const entry = acTable + AC_TO_DC + size * ENCODE_ENTRY_BYTES;
      const value = (difference + (difference >> 31)) & i32(load<u16>(entry, ENCODE_MASK));
      let code = u64(load<u32>(entry, ENCODE_CODE) | value);
      let length = u32(load<u8>(entry, ENCODE_LENGTH));
      if (bits === 0) {
        // A block outside the picture repeats the DC value and ends at once.
        code = (code << load<u8>(acTable, ENCODE_LENGTH)) | load<u32>(acTable, ENCODE_CODE);
        length += load<u8>(acTable, ENCODE_LENGTH);
      }
      const pending = (u64(u32(load<u8>(to, 7)) >> (8 - count)) << length) | code;
      count += length;
      store<u64>(to, rotr(pending, count));
      to -= count >> 3;
      count &= 7;
      if (bits === 0) continue;

      // Most blocks fit the first 32 bytes; copying those unasked saves a branch that cannot be predicted.
      const from = load<u32>(record, RECORD_ADDRESS);
      inline.always(copyShifted(to - 8, from - 8, count));
      inline.always(copyShifted(to - 24, from - 24, count));
      for (let done: u32 = 32; done * 8 < bits + count; done += 16) {
        inline.always(copyShifted(to - done - 8, from - done - 8, count));
      }
      store<u8>(to, ((u32(pending) << 8) | load<u8>(from, 7)) >> count, 7);
      count += bits;
      to -= count >> 3;
      count &= 7;
    }
  }
  next = to;
  written = count;
  return OK;
}
