// Turns the regions that XMP marks in a picture, such as faces: the Metadata Working Group's, Microsoft's and IPTC's.
import { type Grid, isCrosswise, keptSize, type Size } from '../lossless/geometry.js';
import { combined, inverseOf, type Orientation, transformOf } from '../lossless/orientation.js';
import { misaligned } from '../metadata/extras.js';
import type { TextChange } from '../metadata/xmp/edit.js';
import type { XmpName } from '../metadata/xmp/namespaces.js';
import { descendants, fieldOf, type Xmp, type XmpNode } from '../metadata/xmp/read.js';

/** x, y, width and height. A point or a circle has no size. */
type Box = readonly number[];
/** Whether a box is given in pixels or in shares of the picture, and by its centre or by its top left corner. */
type Turn = (box: Box, inPixels: boolean, anchor: 'centre' | 'corner') => Box;

function boxTurner(grid: Grid, orientation: Orientation): Turn {
  const { mirrorX, mirrorY, transpose } = transformOf(orientation);
  const kept = keptSize(grid, orientation);
  return ([x = 0, y = 0, width = 0, height = 0], inPixels, anchor) => {
    const along = (place: number, size: number, side: keyof Size, mirrors: boolean): [number, number] => {
      const [scale, end] = inPixels ? [1, kept[side]] : [grid[side] / kept[side], 1];
      return [mirrors ? end - scale * (place + (anchor === 'corner' ? size : 0)) : scale * place, scale * size];
    };
    const axes = [along(x, width, 'width', mirrorX), along(y, height, 'height', mirrorY)];
    if (transpose) axes.reverse();
    return [...axes.map(([place]) => place), ...axes.map(([, size]) => size)];
  };
}

function numberIn(text = ''): number {
  const number = text.trim() === '' ? Number.NaN : Number(text);
  if (!Number.isFinite(number)) throw misaligned('one of its face regions has a place that is not a number');
  return number;
}

const printed = (number = 0): string => String(Number(number.toFixed(6)));

function changeFields(holder: XmpNode, names: readonly XmpName[], change: (box: Box) => Box): TextChange[] {
  const fields = names.map((name) => fieldOf(holder, name));
  if (!fields[0] || !fields[1]) return [];
  const turned = change(fields.map((field) => (field ? numberIn(field.text) : 0)));
  return fields.flatMap((field, index): TextChange[] => (field ? [[field, printed(turned[index])]] : []));
}

const isPixel = (holder: XmpNode, unit: XmpName): boolean => /^pixel/i.test(fieldOf(holder, unit)?.text ?? '');

/** Some programs mark faces in the upright picture, against the standard. The size that they note gives them away. */
function areMarkedCrosswise({ properties }: Xmp, grid: Size): boolean {
  return descendants(properties, 'mwg-rs:AppliedToDimensions').some((size) => {
    const [width = 0, height = 0] = (['stDim:w', 'stDim:h'] as const).map((name) => Number(fieldOf(size, name)?.text));
    return isCrosswise({ width, height }, grid);
  });
}

/** `stored` is the file's Orientation, and `orientation` the turn. Throws for a region that cannot be read. */
export function turnRegions(xmp: Xmp, grid: Grid, stored: Orientation, orientation: Orientation): TextChange[] {
  if (!areMarkedCrosswise(xmp, grid)) return turnPlaces(xmp, grid, orientation);
  const rest = combined(inverseOf(stored >= 5 ? stored : orientation), orientation);
  return turnPlaces(xmp, { width: grid.height, height: grid.width, mcuWidth: 1, mcuHeight: 1 }, rest);
}

function turnPlaces(xmp: Xmp, grid: Grid, orientation: Orientation): TextChange[] {
  const turn = boxTurner(grid, orientation);
  const all = (name: XmpName): XmpNode[] => descendants(xmp.properties, name);
  const kept = keptSize(grid, orientation);
  // They may be those of a larger version of the picture.
  const turnedSize = ([width = 0, height = 0]: Box): Box => {
    const sides = [(width * kept.width) / grid.width, (height * kept.height) / grid.height].map(Math.round);
    return orientation >= 5 ? sides.reverse() : sides;
  };
  return [
    ...all('mwg-rs:AppliedToDimensions').flatMap((size) => changeFields(size, ['stDim:w', 'stDim:h'], turnedSize)),
    ...all('mwg-rs:Area').flatMap((area) =>
      changeFields(area, ['stArea:x', 'stArea:y', 'stArea:w', 'stArea:h'], (box) =>
        turn(box, isPixel(area, 'stArea:unit'), 'centre'),
      ),
    ),
    ...all('MPReg:Rectangle')
      .filter(({ text }) => text?.trim())
      .map(
        (node): TextChange => [
          node,
          turn(node.text?.split(',').map(numberIn) ?? [], false, 'corner')
            .map(printed)
            .join(', '),
        ],
      ),
    ...all('Iptc4xmpExt:RegionBoundary').flatMap((boundary) => {
      const inPixels = isPixel(boundary, 'Iptc4xmpExt:rbUnit');
      const radius = fieldOf(boundary, 'Iptc4xmpExt:rbRx');
      // A relative radius is a share of the width.
      const radiusScale = inPixels ? 1 : grid.width / (orientation >= 5 ? kept.height : kept.width);
      return [
        ...[boundary, ...(fieldOf(boundary, 'Iptc4xmpExt:rbVertices')?.children ?? [])].flatMap((shape) =>
          changeFields(shape, ['Iptc4xmpExt:rbX', 'Iptc4xmpExt:rbY', 'Iptc4xmpExt:rbW', 'Iptc4xmpExt:rbH'], (box) =>
            turn(box, inPixels, 'corner'),
          ),
        ),
        ...(radius ? [[radius, printed(numberIn(radius.text) * radiusScale)] as const] : []),
      ];
    }),
  ];
}
