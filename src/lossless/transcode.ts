// Drives the kernel from a picture's scans to one turned sequential scan. docs/rotation.md explains the method.
import { RenrotError } from '../errors.js';
import { Coefficients, readScan } from './decode.js';
import { checkEnoughData, type Frame } from './frame.js';
import { type Geometry, type Slot, slotsOf, turnedIndex } from './geometry.js';
import { type HuffmanTable, STANDARD_AC, STANDARD_DC, tailoredTable } from './huffman.js';
import * as layout from './kernel/layout.js';
import { check, Kernel, NeedsRoom, type Purpose } from './kernel-host.js';
import type { CodedScan } from './scans.js';

/** `fast` takes the fast path where it applies; `compact` also makes Huffman tables for the picture at hand. */
export type Method = 'fast' | 'plain' | 'compact';

export interface TranscodeOptions {
  method?: Method;
  purpose?: Purpose;
}

export interface Transcoded {
  /** For luminance and chrominance. The DC tables are the standard's. */
  acTables: readonly HuffmanTable[];
  /** A view of the kernel's memory, good until this thread's next turn for the same purpose. */
  data: Buffer;
}

const acTableAddress = (index: number): number => layout.ENCODE_TABLES + (2 + index) * layout.ENCODE_TABLE_BYTES;

class Transcoder {
  private readonly slots: Slot[];
  /** Each slot's place in its turned MCU. */
  private readonly turnedSlots: number[];
  private readonly blocks: number;
  private readonly records: number;
  private readonly sideTop: number;
  private acTables = STANDARD_AC;

  constructor(
    private readonly kernel: Kernel,
    private readonly frame: Frame,
    private readonly geometry: Geometry,
    sideBytes: number,
  ) {
    this.slots = slotsOf(frame.components);
    this.turnedSlots = this.slots.map(({ component, x, y }) => {
      const first = this.slots.findIndex((slot) => slot.component === component);
      return first + turnedIndex(geometry, x, y, component.across, component.down);
    });
    this.blocks = geometry.columns * geometry.rows * frame.blocksPerMcu;
    this.records = this.kernel.allocate(this.blocks * layout.RECORD_BYTES);
    this.sideTop = this.kernel.allocate(sideBytes) + sideBytes;
    this.kernel.call.startSide(this.sideTop, this.sideTop - sideBytes);
    this.kernel.loadTransform(geometry);
    for (const [index, { component }] of this.slots.entries()) {
      this.kernel.setSlot(index, layout.SLOT_ENCODE_TABLE, acTableAddress(Number(component.isChroma)));
      this.kernel.setSlot(index, layout.SLOT_RECORD, (this.turnedSlots[index] as number) * layout.RECORD_BYTES);
    }
    this.loadEncodingTables();
  }

  turnDirectly(scan: CodedScan): void {
    const { frame, geometry, kernel, slots } = this;
    readScan(kernel, scan, slots, frame.columns * frame.rows, () => {
      // Trimmed rows are decoded too: damage anywhere must stop the turn.
      for (let row = 0; row < frame.rows; row++) {
        const kept = row < geometry.rows ? geometry.columns : 0;
        check(kernel.call.turnRow(frame.columns, kept, slots.length, this.mcuRecords(0, row), this.columnStep()));
      }
    });
  }

  turnThroughArray(scans: readonly CodedScan[], tailorTables: boolean): void {
    const { geometry, kernel, slots } = this;
    const heapEnd = kernel.heapEnd;
    const coefficients = new Coefficients(kernel, this.frame, scans);
    if (
      (geometry.tooShortX && !coefficients.isEvenAlong('u')) ||
      (geometry.tooShortY && !coefficients.isEvenAlong('v'))
    ) {
      throw new RenrotError('off-grid', 'the picture is smaller than one JPEG block');
    }
    coefficients.pointSlots(slots);
    const turnRows = (countOnly: boolean): void => {
      for (let row = 0; row < geometry.rows; row++) {
        const records = this.mcuRecords(0, row);
        check(kernel.call.turnBlocks(row, geometry.columns, slots.length, records, this.columnStep(), countOnly));
      }
    };
    if (tailorTables) {
      const counts = [0, 1].map((index) =>
        // Blocks outside the picture need the end-of-block code, whether or not any other does.
        new Uint32Array(kernel.memory.buffer, acTableAddress(index) + layout.AC_TO_COUNTS, 256).fill(0).fill(1, 0, 1),
      );
      turnRows(true);
      this.acTables = counts.map(tailoredTable);
      this.loadEncodingTables();
    }
    turnRows(false);
    kernel.heapEnd = heapEnd;
  }

  assemble(): Transcoded {
    const { frame, geometry, kernel, slots } = this;
    this.blankOutsideBlocks();
    for (const [index, { component }] of slots.entries()) {
      kernel.setSlot(index, layout.SLOT_PREDICTOR, layout.PREDICTORS + 4 * frame.components.indexOf(component));
    }
    // A DC difference takes at most 22 bits. The kernel's addresses come back signed.
    const bound = this.sideTop - (kernel.call.sideBottom() >>> 0) + 4 * this.blocks;
    const top = kernel.allocate(bound) + bound;
    kernel.call.startOutput(top);
    const rowBytes = geometry.columns * slots.length * layout.RECORD_BYTES;
    for (let row = 0; row < geometry.rows; row++) {
      check(kernel.call.assemble(this.records + row * rowBytes, geometry.columns, slots.length));
    }
    const bottom = kernel.call.finishOutput() >>> 0;
    const output = kernel.allocate(2 * (top - bottom));
    const end = kernel.call.stuff(top, bottom, output) >>> 0;
    return { acTables: this.acTables, data: kernel.memory.subarray(output, end) };
  }

  private loadEncodingTables(): void {
    for (const [index, table] of this.acTables.entries()) {
      this.kernel.loadEncodingTable(acTableAddress(index), table);
      this.kernel.loadEncodingTable(acTableAddress(index) + layout.AC_TO_DC, STANDARD_DC[index] as HuffmanTable);
    }
  }

  private mcuRecords(column: number, row: number): number {
    const index = turnedIndex(this.geometry, column, row, this.geometry.columns, this.geometry.rows);
    return this.records + index * this.slots.length * layout.RECORD_BYTES;
  }

  private columnStep(): number {
    return this.mcuRecords(1, 0) - this.mcuRecords(0, 0);
  }

  /** The blocks that only fill an MCU at the edge are never shown, so they get the shortest coding. */
  private blankOutsideBlocks(): void {
    const { columns, rows } = this.geometry;
    for (const [index, { component, x, y }] of this.slots.entries()) {
      const offset = (this.turnedSlots[index] as number) * layout.RECORD_BYTES + layout.RECORD_BITS;
      const blank = (column: number, row: number): unknown =>
        this.kernel.memory.writeUInt16LE(0, this.mcuRecords(column, row) + offset);
      if ((columns - 1) * component.across + x >= component.blocksAcross) {
        for (let row = 0; row < rows; row++) blank(columns - 1, row);
      }
      if ((rows - 1) * component.down + y >= component.blocksDown) {
        for (let column = 0; column < columns; column++) blank(column, rows - 1);
      }
    }
  }
}

export function transcode(
  frame: Frame,
  scans: readonly CodedScan[],
  geometry: Geometry,
  { method = 'fast', purpose = 'main' }: TranscodeOptions,
): Transcoded {
  const [scan] = scans;
  const isOneScan = !frame.progressive && frame.components.every((one, at) => scan?.parts[at]?.component === one);
  const direct = method === 'fast' && isOneScan && !geometry.tooShortX && !geometry.tooShortY;
  const dataBytes = scans.reduce((sum, { data }) => sum + data.length, 0);
  checkEnoughData(frame, dataBytes);
  const blocks = frame.columns * frame.rows * frame.blocksPerMcu;
  // Enough, unless the file's own tables are far better for it than the standard ones.
  for (let sideBytes = Math.ceil(1.5 * dataBytes) + blocks + 2 * layout.MCU_MARGIN; ; sideBytes *= 2) {
    const transcoder = new Transcoder(Kernel.acquire(purpose), frame, geometry, sideBytes);
    try {
      if (direct && scan) transcoder.turnDirectly(scan);
      else transcoder.turnThroughArray(scans, method === 'compact');
      return transcoder.assemble();
    } catch (error) {
      if (!(error instanceof NeedsRoom)) throw error;
    }
  }
}
