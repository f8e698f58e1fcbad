// Feeds scans to the kernel: straight through the fast path, or into an array of coefficients.
import { MARKER } from '../containers/jpeg.js';
import type { Component, Frame } from './frame.js';
import { type Slot, slotsOf, ZIGZAG } from './geometry.js';
import type { HuffmanTable } from './huffman.js';
import * as layout from './kernel/layout.js';
import { check, type Kernel } from './kernel-host.js';
import type { CodedScan } from './scans.js';

/** Gets the kernel ready to read `mcus` MCUs of `scan`, runs `read`, and checks that the data was used up. */
export function readScan(kernel: Kernel, scan: CodedScan, slots: Slot[], mcus: number, read: () => void): void {
  const addresses = new Map<HuffmanTable, number>();
  const load = (table: HuffmanTable | undefined): number => {
    if (table && !addresses.has(table)) addresses.set(table, kernel.loadDecodingTable(addresses.size, table));
    return (table && addresses.get(table)) ?? 0;
  };
  for (const [index, { component }] of slots.entries()) {
    const part = scan.parts.findIndex((one) => one.component === component);
    kernel.setSlot(index, layout.SLOT_DC_TABLE, load(scan.parts[part]?.dcTable));
    kernel.setSlot(index, layout.SLOT_AC_TABLE, load(scan.parts[part]?.acTable));
    kernel.setSlot(index, layout.SLOT_PREDICTOR, layout.PREDICTORS + 4 * part);
  }

  const heapEnd = kernel.heapEnd;
  const { length } = scan.data;
  const interval = scan.restartInterval || mcus;
  const intervals = Math.ceil(mcus / interval);
  const stuffed = kernel.allocate(length);
  const top = kernel.allocate(length) + length;
  const ends = kernel.allocate(4 * intervals);
  kernel.memory.set(scan.data, stuffed);
  kernel.memory.set([0xff, MARKER.EOI], stuffed + length);
  check(kernel.call.unstuff(stuffed, stuffed + length, top, ends, intervals));
  kernel.call.startScan(top, ends, interval);
  read();
  check(kernel.call.finishInterval());
  kernel.heapEnd = heapEnd;
}

/** All coefficients of a picture, a plane for each component, in the kernel's memory. */
export class Coefficients {
  private readonly planes = new Map<Component, number>();

  constructor(
    private readonly kernel: Kernel,
    private readonly frame: Frame,
    scans: readonly CodedScan[],
  ) {
    for (const component of frame.components) {
      const bytes = frame.rows * component.down * this.rowBytes(component);
      const plane = kernel.allocate(bytes);
      kernel.memory.fill(0, plane, plane + bytes);
      this.planes.set(component, plane);
    }
    for (const scan of scans) this.decode(scan);
  }

  /** Tells the kernel where the blocks of each slot lie. */
  pointSlots(slots: readonly Slot[], interleaved = true): void {
    for (const [index, { component, x, y }] of slots.entries()) {
      const { across, down } = interleaved ? component : { across: 1, down: 1 };
      this.kernel.setSlot(index, layout.SLOT_FIRST_BLOCK, this.address(component, x, y));
      this.kernel.setSlot(index, layout.SLOT_COLUMN_STEP, across * layout.BLOCK_BYTES);
      this.kernel.setSlot(index, layout.SLOT_ROW_STEP, down * this.rowBytes(component));
    }
  }

  /** Whether the picture does not vary along one axis, and so equals its mirror image. */
  isEvenAlong(axis: 'u' | 'v'): boolean {
    const block = (address: number): Int16Array => new Int16Array(this.kernel.memory.buffer, address, 64);
    return this.frame.components.every((component) => {
      for (let y = 0; y < component.blocksDown; y++) {
        for (let x = 0; x < component.blocksAcross; x++) {
          const first = block(axis === 'u' ? this.address(component, 0, y) : this.address(component, x, 0));
          const isEven = (value: number, at: number): boolean => value === (ZIGZAG[at]?.[axis] ? 0 : first[at]);
          if (!block(this.address(component, x, y)).every(isEven)) return false;
        }
      }
      return true;
    });
  }

  private rowBytes(component: Component): number {
    return this.frame.columns * component.across * layout.BLOCK_BYTES;
  }

  private address(component: Component, x: number, y: number): number {
    return (this.planes.get(component) as number) + y * this.rowBytes(component) + x * layout.BLOCK_BYTES;
  }

  private decode(scan: CodedScan): void {
    const components = scan.parts.map(({ component }) => component);
    // A scan of one component has MCUs of one block, and none outside the picture (T.81 A.2.2).
    const lone = components.length === 1 ? components[0] : undefined;
    const slots = lone ? [{ component: lone, x: 0, y: 0 }] : slotsOf(components);
    const columns = lone?.blocksAcross ?? this.frame.columns;
    const rows = lone?.blocksDown ?? this.frame.rows;
    this.pointSlots(slots, !lone);
    this.kernel.call.setBand(scan.first, scan.last, scan.lowBit, scan.refines);
    readScan(this.kernel, scan, slots, columns * rows, () => {
      for (let row = 0; row < rows; row++) check(this.kernel.call.decodeRow(row, columns, slots.length));
    });
  }
}
