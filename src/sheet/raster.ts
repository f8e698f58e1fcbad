// A sheet as JPEG, PNG or WebP. It is drawn in plain memory: libvips is slow with hundreds of layers.
import type { SheetFormat } from '../config/sheet-values.js';
import type { Size } from '../lossless/geometry.js';
import { markPacket, type SheetMark } from '../metadata/xmp/sheet-mark.js';
import type { Colour } from '../pictures/colour.js';
import type { Pixels } from '../pictures/pixels.js';
import { type DrawnLine, drawLine } from '../pictures/text.js';
import type { Rect } from './layout.js';
import { alignedX, type Shape, type Surface } from './shapes.js';

const ENCODINGS = {
  // Full colour resolution keeps thin frames and coloured text clean.
  jpeg: { quality: 90, chromaSubsampling: '4:4:4' },
  png: {},
  webp: { quality: 90, smartSubsample: true, effort: 2 },
};

export function inked({ width, height, coverage }: DrawnLine, colour: Colour): Pixels {
  const data = Buffer.alloc(4 * width * height, Buffer.from(colour));
  for (const [at, share] of coverage.entries()) data[4 * at + 3] = Math.round((share * colour[3]) / 255);
  return { data, width, height, channels: 4 };
}

export class Raster implements Surface {
  readonly density = 1;
  private page: Pixels = { data: Buffer.alloc(0), width: 0, height: 0, channels: 3 };

  constructor(
    private readonly format: Exclude<SheetFormat, 'pdf'>,
    private readonly mark: () => SheetMark,
  ) {}

  startPage(size: Size, background: Colour): void {
    const channels = background[3] < 255 && this.format !== 'jpeg' ? 4 : 3;
    const blank = Buffer.from([255, 255, 255, 0].slice(0, channels));
    this.page = { ...size, channels, data: Buffer.alloc(channels * size.width * size.height, blank) };
    this.fill({ x: 0, y: 0, ...size }, background);
  }

  async prepare(shape: Shape): Promise<() => void> {
    const { rect } = shape;
    if ('colour' in shape) return () => this.fill(rect, shape.colour);
    if ('pixels' in shape) return () => this.paste(shape.pixels, rect.x, rect.y);
    const line = await drawLine(shape.text, shape.pen, rect.width);
    const [x, y] = [Math.round(alignedX(shape, line.width)), rect.y + ((rect.height - line.height) >> 1)];
    return () => this.paste(inked(line, shape.pen.colour), x, y);
  }

  async finish(): Promise<Buffer[]> {
    const { default: sharp } = await import('sharp');
    const { data, ...raw } = this.page;
    const sheet = sharp(data, { raw }).withIccProfile('srgb').withXmp(markPacket(this.mark()));
    return [await sheet.toFormat(this.format, ENCODINGS[this.format]).toBuffer()];
  }

  private fill({ x, y, width, height }: Rect, colour: Colour): void {
    if (colour[3] === 0) return;
    const channels = colour[3] === 255 ? 3 : 4;
    const data = Buffer.alloc(channels * width, Buffer.from(colour.slice(0, channels)));
    for (let row = y; row < y + height; row++) this.paste({ data, width, height: 1, channels }, x, row);
  }

  private paste({ data, width, height, channels }: Pixels, x: number, y: number): void {
    const { page } = this;
    const [left, right] = [Math.max(0, -x), Math.min(width, page.width - x)];
    for (let row = Math.max(0, -y); row < Math.min(height, page.height - y) && left < right; row++) {
      const source = data.subarray(channels * (row * width + left), channels * (row * width + right));
      const start = page.channels * ((y + row) * page.width + x + left);
      if (channels === 3 && page.channels === 3) source.copy(page.data, start);
      else this.blendRow(source, channels, start);
    }
  }

  /** Porter and Duff's "over". */
  private blendRow(source: Buffer, step: number, start: number): void {
    const { data, channels } = this.page;
    for (let from = 0, to = start; from < source.length; from += step, to += channels) {
      const above = step === 4 ? (source[from + 3] as number) : 255;
      if (above === 0) continue;
      const below = ((channels === 4 ? (data[to + 3] as number) : 255) * (255 - above)) / 255;
      for (let at = 0; at < 3; at++)
        data[to + at] =
          ((source[from + at] as number) * above + (data[to + at] as number) * below) / (above + below) + 0.5;
      if (channels === 4) data[to + 3] = above + below + 0.5;
    }
  }
}
