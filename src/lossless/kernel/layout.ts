// The contract between the kernel (AssemblyScript) and its driver (TypeScript). Both compile this file.
//
// Bit streams are stored backwards in memory. WebAssembly has no byte swap, and a little-endian load from a
// backwards stream yields its bits in JPEG's order.

export const OK = 0;
export const BAD_CODE = 1;
export const ENDS_EARLY = 2;
export const SURPLUS_DATA = 3;
export const BAD_RESTART = 4;
export const OUT_OF_RANGE = 5;
export const NEEDS_ROOM = 6;

export const MAX_SLOTS = 10;
/** More bytes than one MCU can consume or produce, so that bounds are checked once an MCU. */
export const MCU_MARGIN = 4096;

// A decoding table, indexed by the next LOOKUP_BITS of the stream.
export const LOOKUP_BITS = 12;
export const LOOKUP_SIZE = 1 << LOOKUP_BITS;
/** u8: the length of code and value together. */
export const DECODE_LENGTH = 0;
/** u8: zero run plus one, or one of the two marks below. */
export const DECODE_ADVANCE = LOOKUP_SIZE;
export const ADVANCE_END = 0x80;
export const ADVANCE_RARE = 0x81;
/** u8: the length of the value. */
export const DECODE_SIZE = 2 * LOOKUP_SIZE;
/** u16: code length << 8 | symbol; 0 for a longer or an unused code. */
export const DECODE_CODE = 3 * LOOKUP_SIZE;
/** The same for longer codes, indexed by their 16 bits less DECODE_FIRST_LONG. */
export const DECODE_LONG_CODE = 5 * LOOKUP_SIZE;
export const LONG_CODES = 256 << (15 - LOOKUP_BITS);
export const DECODE_FIRST_LONG = DECODE_LONG_CODE + 2 * LONG_CODES;
export const DECODE_TABLE_BYTES = DECODE_FIRST_LONG + 64;

// An encoding table has one entry for each symbol.
/** u32: the code, shifted to leave room for the value. */
export const ENCODE_CODE = 0;
/** u16: covers the bits of the value. */
export const ENCODE_MASK = 4;
/** u8: the length of code and value together. */
export const ENCODE_LENGTH = 6;
export const ENCODE_ENTRY_BYTES = 8;
export const ENCODE_TABLE_BYTES = 256 * ENCODE_ENTRY_BYTES;

// A slot describes one block position of an MCU. All fields are 32 bits.
export const SLOT_DC_TABLE = 0;
export const SLOT_AC_TABLE = 4;
export const SLOT_PREDICTOR = 8;
export const SLOT_ENCODE_TABLE = 12;
/** Where this block's record lies among those of its turned MCU. */
export const SLOT_RECORD = 16;
export const SLOT_FIRST_BLOCK = 20;
export const SLOT_COLUMN_STEP = 24;
export const SLOT_ROW_STEP = 28;
export const SLOT_BYTES = 32;

// A record describes one turned block. Records lie in output order.
/** u32: where the block's encoded AC part starts in the side buffer. */
export const RECORD_ADDRESS = 0;
/** u16: its length in bits; 0 for a block outside the picture. */
export const RECORD_BITS = 4;
/** i16 */
export const RECORD_DC = 6;
export const RECORD_BYTES = 8;

// A block of the plain path: 64 i16 coefficients in zigzag order, then a u64 with a bit for each non-zero AC one.
export const BLOCK_MASK = 128;
export const BLOCK_BYTES = 136;

// Fixed addresses.
/** u32 for each zigzag position: the turned position times four, and 0xffff << 16 where the sign changes. */
export const TURNED_PLACE = 0;
/** u64 for each zigzag position: the bit of its turned position. */
export const TURNED_BIT = TURNED_PLACE + 64 * 4;
/** For each turned position of the current block: the value's raw bits (u16) and their count (u8). */
export const STAGE = TURNED_BIT + 64 * 8;
export const PREDICTORS = STAGE + 64 * 4;
export const SPARE_RECORDS = PREDICTORS + 4 * 4;
export const SLOTS = SPARE_RECORDS + MAX_SLOTS * RECORD_BYTES;
/** Four DC tables, then four AC tables. */
export const DECODE_TABLES = 2048;
/** Luminance and chrominance, DC then AC. */
export const ENCODE_TABLES = DECODE_TABLES + 8 * DECODE_TABLE_BYTES;
/** From an AC encoding table to the u32 counts of its symbols, and back to its DC table. */
export const AC_TO_COUNTS = 2 * ENCODE_TABLE_BYTES;
export const AC_TO_DC = -2 * ENCODE_TABLE_BYTES;
export const HEAP = ENCODE_TABLES + 6 * ENCODE_TABLE_BYTES;
