// A page as a list of boxes, pictures and lines of text, which a raster and a PDF draw alike.
import type { Size } from '../lossless/geometry.js';
import type { Colour } from '../pictures/colour.js';
import { shippedFont } from '../pictures/fonts.js';
import type { Pixels } from '../pictures/pixels.js';
import { lineHeight } from '../pictures/text.js';
import { type Layout, pageSize, type Rect, TEXT_GAP, TITLE_SCALE, tileRect } from './layout.js';
import type { Pen, Style } from './style.js';
import type { Tile } from './tiles.js';

export type TextShape = { rect: Rect; text: string; pen: Pen; align: 'left' | 'centre' | 'right' };
export type Shape = { rect: Rect; colour: Colour } | { rect: Rect; pixels: Pixels } | TextShape;

/** Takes the pages of one file. */
export interface Surface {
  /** The pixels that a picture should have for each pixel of the layout. */
  readonly density: number;
  startPage(size: Size, background: Colour): void;
  /** Does the slow part, for many shapes at once. What it gives draws the shape, and is called in order. */
  prepare(shape: Shape): Promise<() => void>;
  finish(): Promise<Buffer[]>;
}

const SHADOW_DEPTH = 6;
const SHADOW_LAYER: Colour = [0, 0, 0, 20];
/** A rank shows even where there is no frame. */
const RANK_FRAME = 4;
const BADGE = 24;

export const alignedX = ({ rect, align }: TextShape, width: number): number =>
  rect.x + (rect.width - width) * { left: 0, centre: 0.5, right: 1 }[align];

const faded = ({ colour: [red, green, blue, alpha], ...pen }: Pen): Pen => ({
  ...pen,
  colour: [red, green, blue, Math.round(0.62 * alpha)],
});

const shrunk = ({ x, y, width, height }: Rect, by: number): Rect => ({
  x: x + by,
  y: y + by,
  width: width - 2 * by,
  height: height - 2 * by,
});

function frame({ x, y, width, height }: Rect, wanted: number, colour: Colour): Shape[] {
  const thickness = Math.min(wanted, width >> 1, height >> 1);
  const side = { y: y + thickness, width: thickness, height: height - 2 * thickness };
  const edge = { x, width, height: thickness };
  const rects = [
    { ...edge, y },
    { ...edge, y: y + height - thickness },
    { ...side, x },
    { ...side, x: x + width - thickness },
  ];
  return thickness > 0 ? rects.map((rect) => ({ rect, colour })) : [];
}

/** Thin layers, each a pixel further out, add up to a soft edge. */
function shadow({ x, y, width, height }: Rect): Shape[] {
  return Array.from({ length: SHADOW_DEPTH }, (_, layer) => {
    const [reach, start] = [layer + 1, Math.min(SHADOW_DEPTH + 2 - layer, width, height)];
    return [
      { x: x + width, y: y + start, width: reach, height: height - start },
      { x: x + start, y: y + height, width: width - start + reach, height: reach },
    ];
  })
    .flat()
    .map((rect) => ({ rect, colour: SHADOW_LAYER }));
}

function textBlock(
  lines: readonly string[],
  at: Omit<Rect, 'height'>,
  pen: Pen,
  align: TextShape['align'],
): TextShape[] {
  const height = lineHeight(pen.size);
  return lines.map((text, row) => ({ rect: { ...at, y: at.y + row * height, height }, text, pen, align }));
}

function gradient({ width, height }: Size, top: Colour, bottom: Colour): Pixels {
  const data = Buffer.alloc(4 * width * height);
  for (let row = 0; row < height; row++) {
    const share = row / Math.max(1, height - 1);
    const colour = top.map((value, at) => Math.round(value + share * ((bottom[at] as number) - value)));
    data.fill(Buffer.from(colour), 4 * width * row, 4 * width * (row + 1));
  }
  return { data, width, height, channels: 4 };
}

function standIn(rect: Rect, { video }: Tile, { standIn: { text, font, colour, top, bottom } }: Style): Shape[] {
  const lines = video ? [video] : text;
  const size = Math.max(1, Math.min(rect.width / 12, rect.height / (1.6 * lines.length)));
  const y = rect.y + ((rect.height - lines.length * lineHeight(size)) >> 1);
  return [
    { rect, pixels: gradient(rect, top, bottom) },
    ...textBlock(lines, { ...shrunk(rect, 2), y }, { font, size, colour }, 'centre'),
  ];
}

function playBadge({ x, y, width, height }: Rect): Shape[] {
  if (Math.min(width, height) < 2 * BADGE) return [];
  const rect = { x: x + 6, y: y + height - BADGE - 6, width: BADGE + 6, height: BADGE };
  const pen: Pen = { font: shippedFont(), size: BADGE / 2, colour: [255, 255, 255, 255] };
  return [
    { rect, colour: [0, 0, 0, 160] },
    { rect, text: '▶', pen, align: 'centre' },
  ];
}

/** A small picture keeps its size. Without a mount, it stands on its text. */
function pictureRect(box: Rect, pixels: Size | undefined, { mount, lines }: Style): Rect {
  const natural = pixels ?? { width: box.width, height: Math.min(box.height, Math.round(0.75 * box.width)) };
  const scale = Math.min(1, box.width / natural.width, box.height / natural.height);
  const [width, height] = [natural.width, natural.height].map((side) => Math.max(1, Math.round(side * scale))) as [
    number,
    number,
  ];
  const above = !mount && lines > 0 ? box.height - height : (box.height - height) >> 1;
  return { x: box.x + ((box.width - width) >> 1), y: box.y + above, width, height };
}

export function tileShapes(style: Style, layout: Layout, index: number, tile: Tile, pixels?: Pixels): Shape[] {
  const { mount, pen } = style;
  const cell = tileRect(layout, index);
  const rect = pictureRect(shrunk(cell, layout.inset), pixels, style);
  const outline = mount ? cell : rect;
  const text = textBlock(tile.lines, { ...cell, y: cell.y + cell.height + TEXT_GAP }, pen, 'centre');
  return [
    ...(style.hasShadow ? shadow(outline) : []),
    ...(mount ? [{ rect: cell, colour: mount.colour }, ...frame(cell, mount.frame, mount.frameColour)] : []),
    ...(pixels ? [{ rect, pixels }] : standIn(rect, tile, style)),
    ...(tile.video ? playBadge(rect) : []),
    ...(tile.rank ? frame(outline, Math.max(mount?.frame ?? 0, RANK_FRAME), tile.rank) : []),
    ...text.map((line, row) => (row === 0 ? line : { ...line, pen: faded(pen) })),
  ];
}

/** The title, and the page's number if there are several. */
export function pageShapes(style: Style, layout: Layout, tiles: number, page: number, pages: number): Shape[] {
  const { title, pen, isMontage } = style;
  const { margin } = layout;
  const size = pageSize(layout, tiles);
  const { x } = tileRect(layout, 0);
  const width = size.width - 2 * x;
  const number = pages > 1 && !isMontage ? [`${page + 1} / ${pages}`] : [];
  return [
    ...textBlock(title, { x, y: margin, width }, { ...pen, size: TITLE_SCALE * pen.size }, 'left'),
    ...textBlock(number, { x, y: Math.floor(size.height - margin) + TEXT_GAP, width }, faded(pen), 'right'),
  ];
}
