/** An EXIF Orientation value. It also names the transform that sets such a picture upright. */
export type Orientation = 1 | 2 | 3 | 4 | 5 | 6 | 7 | 8;

/** The stored picture is first mirrored along its own axes, then transposed. */
export interface Transform {
  mirrorX: boolean;
  mirrorY: boolean;
  transpose: boolean;
}

export function isOrientation(value: unknown): value is Orientation {
  return typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= 8;
}

export function transformOf(orientation: Orientation): Transform {
  return {
    mirrorX: [2, 3, 7, 8].includes(orientation),
    mirrorY: [3, 4, 6, 7].includes(orientation),
    transpose: orientation >= 5,
  };
}

/** Only the quarter turns are not their own inverse. */
export const inverseOf = (orientation: Orientation): Orientation =>
  orientation === 6 ? 8 : orientation === 8 ? 6 : orientation;

/** The one transform that does the first and then the second. */
export function combined(first: Orientation, second: Orientation): Orientation {
  const [a, b] = [transformOf(first), transformOf(second)];
  const [mirrorX, mirrorY] = a.transpose ? [b.mirrorY, b.mirrorX] : [b.mirrorX, b.mirrorY];
  const unturned = mirrorX !== a.mirrorX ? (mirrorY !== a.mirrorY ? 3 : 2) : mirrorY !== a.mirrorY ? 4 : 1;
  return a.transpose === b.transpose ? unturned : ({ 1: 5, 2: 8, 3: 7, 4: 6 } as const)[unturned];
}

export const ORIENTATION_OF_ANGLE = { 0: 1, 90: 6, 180: 3, 270: 8 } as const;
export type Angle = 90 | 180 | 270;
