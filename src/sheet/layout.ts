// Where things go on a page, in pixels. Nothing is drawn here.
import type { Settings } from '../config/options.js';
import { RenrotError } from '../errors.js';
import type { Size } from '../lossless/geometry.js';
import { lineHeight } from '../pictures/text.js';
import type { Style } from './style.js';

export interface Rect extends Size {
  x: number;
  y: number;
}

/** The room around the pictures. */
interface Spacing {
  margin: number;
  /** Between two tiles. */
  gap: number;
  /** From a tile's edge to the box that its picture fits. */
  inset: number;
  titleHeight: number;
  textHeight: number;
}

export interface Layout extends Spacing {
  box: Size;
  columns: number;
  rows: number;
  /** For a PDF. Other sheets are as large as their tiles need. */
  paper?: Size;
  /** The page has fewer tiles than were asked for, since it would be too large to draw. */
  isCapped: boolean;
}

export const PIXELS_A_PRINTED_POINT = 2;
export const TITLE_SCALE = 1.9;
export const TEXT_GAP = 6;
const MOUNT_PADDING = 5;
/** 10 mm, which printers can reach. */
const PAPER_MARGIN = 57;
const USUAL_TILING = { columns: 7, rows: 5 };
const SMALLEST_BOX = 8;
/** WebP's limit, and as much as memory should be asked for. */
const LONGEST_SIDE = 16_383;
const MOST_PIXELS = 32_000_000;

function spacingOf({ mount, isMontage, hasShadow, title, pen, lines }: Style, isPrinted: boolean): Spacing {
  const gap = isMontage ? (hasShadow ? 10 : 4) : 14;
  const margin = isMontage ? gap : Math.max(36, lineHeight(pen.size) + 2 * TEXT_GAP);
  return {
    margin: isPrinted ? Math.max(margin, PAPER_MARGIN) : margin,
    gap,
    inset: mount ? mount.frame + MOUNT_PADDING : 0,
    titleHeight: title.length > 0 ? title.length * lineHeight(TITLE_SCALE * pen.size) + (isMontage ? 4 : 20) : 0,
    textHeight: lines > 0 ? TEXT_GAP + lines * lineHeight(pen.size) : 0,
  };
}

/** From one tile to the next. */
const pitchOf = ({ gap, inset, textHeight }: Spacing, box: Size): Size => ({
  width: box.width + 2 * inset + gap,
  height: box.height + 2 * inset + textHeight + gap,
});

/** What a page has besides a whole number of pitches. */
const surroundOf = ({ margin, gap, titleHeight }: Spacing): Size => ({
  width: 2 * margin - gap,
  height: 2 * margin - gap + titleHeight,
});

function tilesIn(page: Size, spacing: Spacing, box: Size): { columns: number; rows: number } {
  const [pitch, surround] = [pitchOf(spacing, box), surroundOf(spacing)];
  return {
    columns: Math.floor((page.width - surround.width) / pitch.width),
    rows: Math.floor((page.height - surround.height) / pitch.height),
  };
}

function onScreen(settings: Settings, style: Style, box: Size, count: number): Layout {
  const spacing = spacingOf(style, false);
  const [pitch, surround] = [pitchOf(spacing, box), surroundOf(spacing)];
  const { 'cs-max-width': maxWidth, 'cs-max-height': maxHeight } = settings;
  const hasLimit = (maxWidth ?? maxHeight) !== undefined;
  const asked = settings['cs-tile'] ?? (hasLimit ? {} : USUAL_TILING);
  const room = tilesIn({ width: maxWidth ?? Infinity, height: maxHeight ?? Infinity }, spacing, box);
  const mostRows = Math.min(asked.rows ?? Infinity, room.rows);
  const openColumns = asked.rows ? Math.ceil(count / mostRows) : maxWidth ? Infinity : USUAL_TILING.columns;
  const wanted = { columns: Math.min(asked.columns ?? openColumns, room.columns, count), rows: mostRows };

  const oneRow = surround.height + pitch.height;
  const width = Math.min(LONGEST_SIDE, MOST_PIXELS / oneRow);
  const columns = Math.min(wanted.columns, tilesIn({ width, height: oneRow }, spacing, box).columns);
  const height = Math.min(LONGEST_SIDE, MOST_PIXELS / (surround.width + columns * pitch.width));
  const rows = Math.min(wanted.rows, tilesIn({ width, height }, spacing, box).rows);
  if (!(columns >= 1 && rows >= 1))
    throw new RenrotError(
      'usage',
      `a sheet of one picture takes ${surround.width + pitch.width}x${oneRow} pixels, which is over the limit. Lower --cs-thumb-size, or raise --cs-max-width and --cs-max-height`,
    );
  const isCapped =
    columns < wanted.columns || (rows < wanted.rows && Number.isFinite(wanted.rows) && columns * rows < count);
  return { ...spacing, box, columns, rows, isCapped };
}

/** A given size decides how many pictures fit. Otherwise the tiling decides the size. */
function onPaper(settings: Settings, style: Style, shape: Size, paper: Size, count: number): Layout {
  const spacing = spacingOf(style, true);
  const { 'cs-thumb-size': given, 'cs-tile': asked = given ? {} : USUAL_TILING } = settings;
  const [empty, surround] = [pitchOf(spacing, { width: 0, height: 0 }), surroundOf(spacing)];
  const side = (way: keyof Size, tiles: number | undefined): number | undefined =>
    tiles && Math.floor((paper[way] - surround[way]) / tiles) - empty[way];
  const [across = Infinity, down = Infinity] = [side('width', asked.columns), side('height', asked.rows)];
  const aspect = shape.width / shape.height;
  const box = given ?? {
    width: Math.min(across, Math.floor(down * Math.max(aspect, 1.5))),
    height: Math.min(down, Math.floor(across / aspect)),
  };
  if (!given && asked.rows && !asked.columns) box.width = Math.floor(box.height * aspect);
  const room = tilesIn(paper, spacing, box);
  const columns = Math.min(asked.columns ?? count, room.columns);
  return { ...spacing, box, columns, rows: Math.min(asked.rows ?? count, room.rows), paper, isCapped: false };
}

function bestOnPaper(settings: Settings, style: Style, shape: Size, count: number): Layout {
  const merit = ({ box, columns, rows }: Layout): number =>
    settings['cs-thumb-size'] ? columns * rows : Math.min(box.width, box.height) ** 2 * columns * rows;
  const [best] = settings['cs-paper']
    .map(({ width, height }) => ({ width: width * PIXELS_A_PRINTED_POINT, height: height * PIXELS_A_PRINTED_POINT }))
    .map((paper) => onPaper(settings, style, shape, paper, count))
    .filter(({ box, columns, rows }) => Math.min(box.width, box.height) >= SMALLEST_BOX && columns >= 1 && rows >= 1)
    .sort((a, b) => merit(b) - merit(a));
  if (best) return best;
  throw new RenrotError(
    'usage',
    'the tiles do not fit the paper. Lower --cs-tile or --cs-thumb-size, or choose a larger --cs-paper',
  );
}

/** For `count` pictures. `ownSize` is theirs, if they are thumbnails already. */
export function layOut(settings: Settings, style: Style, count: number, ownSize?: Size): Layout {
  const box = settings['cs-thumb-size'] ?? ownSize ?? { width: 240, height: style.mount ? 240 : 180 };
  return settings['cs-file'].format === 'pdf'
    ? bestOnPaper(settings, style, box, count)
    : onScreen(settings, style, box, count);
}

/** A last page leaves out its empty rows. */
export function pageSize(layout: Layout, tiles: number): Size {
  const [pitch, surround] = [pitchOf(layout, layout.box), surroundOf(layout)];
  return (
    layout.paper ?? {
      width: surround.width + layout.columns * pitch.width,
      height: surround.height + Math.ceil(tiles / layout.columns) * pitch.height,
    }
  );
}

/** The place of a page's tile, without the text below it. */
export function tileRect(layout: Layout, index: number): Rect {
  const { box, inset, columns, margin, gap, titleHeight } = layout;
  const pitch = pitchOf(layout, box);
  const left = Math.floor((pageSize(layout, 1).width - columns * pitch.width + gap) / 2);
  return {
    x: left + (index % columns) * pitch.width,
    y: margin + titleHeight + Math.floor(index / columns) * pitch.height,
    width: box.width + 2 * inset,
    height: box.height + 2 * inset,
  };
}
