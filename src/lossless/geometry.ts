// Where each block goes in a turn, and what the turn costs at the edges.
import type { Component, Frame } from './frame.js';
import { type Orientation, type Transform, transformOf } from './orientation.js';

export interface Size {
  width: number;
  height: number;
}

export const transposed = ({ width, height }: Size): Size => ({ width: height, height: width });

export type Grid = Pick<Frame, 'width' | 'height' | 'mcuWidth' | 'mcuHeight'>;

export interface Geometry extends Transform {
  /** Source MCUs across and down that are kept. */
  columns: number;
  rows: number;
  /** The size of the result. */
  size: Size;
  /** The pixels by which the result is narrower and lower than the upright picture. */
  trimmed: Size;
  /** Source axes that should be mirrored, but hold no whole MCU to mirror. */
  tooShortX: boolean;
  tooShortY: boolean;
}

/** One block position of an MCU. */
export interface Slot {
  component: Component;
  x: number;
  y: number;
}

/** Whether one is wide and the other tall. */
export const isCrosswise = (one: Size, other: Size): boolean =>
  (one.width - one.height) * (other.width - other.height) < 0;

/** A partial MCU can stand only at the right or the bottom, so mirroring an axis drops it. */
function keptAlong(length: number, mcu: number, mirror: boolean): { length: number; tooShort: boolean } {
  const tooShort = mirror && length < mcu;
  return { length: mirror && !tooShort ? length - (length % mcu) : length, tooShort };
}

/** The part of the stored picture, from its top left corner, that a turn keeps. */
export function keptSize(frame: Grid, orientation: Orientation): Size {
  const { size, transpose } = geometryOf(frame, orientation);
  return transpose ? transposed(size) : size;
}

/** `keep` drops whole MCUs more at the right and the bottom. */
export function geometryOf(frame: Grid, orientation: Orientation, keep: Size = frame): Geometry {
  const { mirrorX, mirrorY, transpose } = transformOf(orientation);
  const x = keptAlong(keep.width, frame.mcuWidth, mirrorX);
  const y = keptAlong(keep.height, frame.mcuHeight, mirrorY);
  const turned = (width: number, height: number): Size =>
    transpose ? { width: height, height: width } : { width, height };
  return {
    mirrorX: mirrorX && !x.tooShort,
    mirrorY: mirrorY && !y.tooShort,
    transpose,
    columns: Math.ceil(x.length / frame.mcuWidth),
    rows: Math.ceil(y.length / frame.mcuHeight),
    size: turned(x.length, y.length),
    trimmed: turned(frame.width - x.length, frame.height - y.length),
    // One pixel is its own mirror image.
    tooShortX: x.tooShort && frame.width > 1,
    tooShortY: y.tooShort && frame.height > 1,
  };
}

export function slotsOf(components: readonly Component[]): Slot[] {
  return components.flatMap((component) =>
    Array.from({ length: component.across * component.down }, (_, index) => ({
      component,
      x: index % component.across,
      y: Math.floor(index / component.across),
    })),
  );
}

/** The index, in reading order, that the cell at `x`, `y` of a grid has after the turn. */
export function turnedIndex(transform: Transform, x: number, y: number, across: number, down: number): number {
  const column = transform.mirrorX ? across - 1 - x : x;
  const row = transform.mirrorY ? down - 1 - y : y;
  return transform.transpose ? column * down + row : row * across + column;
}

/** The horizontal and vertical frequency at each zigzag position (T.81 figure A.6). */
export const ZIGZAG: readonly { u: number; v: number }[] = Array.from({ length: 64 }, (_, index) => ({
  u: index & 7,
  v: index >> 3,
})).sort((a, b) => a.u + a.v - (b.u + b.v) || ((a.u + a.v) % 2 ? a.v - b.v : a.u - b.u));

/** The zigzag position that each one has in a transposed block. */
export const TRANSPOSED: readonly number[] = ZIGZAG.map(({ u, v }) =>
  ZIGZAG.findIndex((other) => other.u === v && other.v === u),
);
