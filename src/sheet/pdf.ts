// Sheets as the pages of a PDF: pictures at 300 dpi, and text that can be searched and copied.
import { once } from 'node:events';
import fs from 'node:fs';
import PDFDocument from 'pdfkit';
import type { Size } from '../lossless/geometry.js';
import { type SheetMark, spellMark } from '../metadata/xmp/sheet-mark.js';
import { native } from '../names/bytes.js';
import type { Colour } from '../pictures/colour.js';
import { readFontFile, shippedFont } from '../pictures/fonts.js';
import type { Pixels } from '../pictures/pixels.js';
import { drawLine } from '../pictures/text.js';
import { PIXELS_A_PRINTED_POINT, type Rect } from './layout.js';
import { PDF_MARK_KEY } from './mark.js';
import { inked } from './raster.js';
import { alignedX, type Shape, type Surface, type TextShape } from './shapes.js';

const TEXT_DENSITY = 4;
/** PDFKit does not reorder these, nor fall back on another font. */
const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}]/u;

async function encode({ data, ...raw }: Pixels): Promise<Buffer> {
  const { default: sharp } = await import('sharp');
  const picture = sharp(data, { raw });
  return (raw.channels === 4 ? picture.png() : picture.jpeg({ quality: 88 })).toBuffer();
}

export class Pdf implements Surface {
  readonly density = 300 / 72 / PIXELS_A_PRINTED_POINT;
  private readonly document: PDFKit.PDFDocument;
  private readonly chunks: Buffer[] = [];
  private readonly fonts = new Map<string, ReturnType<typeof readFontFile>>();

  constructor(
    title: string,
    private readonly mark: () => SheetMark,
  ) {
    const info = { Creator: 'renrot', ...(title && { Title: title }) };
    this.document = new PDFDocument({ autoFirstPage: false, pdfVersion: '1.4', info });
    this.document.on('data', (chunk) => this.chunks.push(chunk));
  }

  startPage(size: Size, background: Colour): void {
    const scale = 1 / PIXELS_A_PRINTED_POINT;
    this.document.addPage({ size: [size.width * scale, size.height * scale], margin: 0 }).scale(scale);
    this.fill({ x: 0, y: 0, ...size }, background);
  }

  async prepare(shape: Shape): Promise<() => void> {
    if ('colour' in shape) return () => this.fill(shape.rect, shape.colour);
    return 'pixels' in shape ? this.preparePicture(shape.pixels, shape.rect) : this.prepareText(shape);
  }

  async finish(): Promise<Buffer[]> {
    this.document.end();
    await once(this.document, 'end');
    const file = Buffer.concat(this.chunks.splice(0));
    // After the cross-reference table, a comment moves no offset. A program that saves the file drops it or adds to the end.
    const at = file.lastIndexOf('startxref');
    return [file.subarray(0, at), Buffer.from(`%${PDF_MARK_KEY} ${spellMark(this.mark())}\n`), file.subarray(at)];
  }

  private ink([red, green, blue, alpha]: Colour): PDFKit.PDFDocument {
    return this.document.fillColor([red, green, blue], alpha / 255);
  }

  private fill({ x, y, width, height }: Rect, colour: Colour): void {
    this.ink(colour).rect(x, y, width, height).fill();
  }

  private async preparePicture(pixels: Pixels, { x, y, width, height }: Rect): Promise<() => void> {
    const file = await encode(pixels);
    return () => void this.document.fillOpacity(1).image(file, x, y, { width, height });
  }

  /** Text that no font file of ours can set is a picture, with invisible text on it for searching. */
  private async prepareText(shape: TextShape): Promise<() => void> {
    const { rect, pen } = shape;
    const line = await drawLine(shape.text, { ...pen, size: pen.size * TEXT_DENSITY }, rect.width * TEXT_DENSITY);
    if (line.width === 0) return () => {};
    const file = pen.font.file ?? (shippedFont().file as string);
    const font = await this.load(file);
    const hasGlyphs = [...line.text].every((char) => font.hasGlyphForCodePoint(char.codePointAt(0) as number));
    const [width, height] = [line.width / TEXT_DENSITY, line.height / TEXT_DENSITY];
    const place = { x: alignedX(shape, width), y: rect.y + (rect.height - height) / 2, width, height };
    const isSet = pen.font.file !== undefined && hasGlyphs && !RIGHT_TO_LEFT.test(line.text);
    const drawPicture = isSet ? undefined : await this.preparePicture(inked(line, pen.colour), place);
    return () => {
      drawPicture?.();
      const document = this.ink(isSet ? pen.colour : [0, 0, 0, 0])
        .font(file)
        .fontSize(pen.size);
      const y = rect.y + (rect.height - document.currentLineHeight()) / 2;
      document.markContent('Span', { actual: line.text });
      document.text(line.text, alignedX(shape, document.widthOfString(line.text)), y, { lineBreak: false });
      document.endMarkedContent();
    };
  }

  private load(file: string): ReturnType<typeof readFontFile> {
    const loading =
      this.fonts.get(file) ??
      readFontFile(file).then((font) => {
        const isCollection = /\.ttc$/i.test(file);
        this.document.registerFont(
          file,
          fs.readFileSync(native(file)),
          (isCollection && font.postscriptName) || undefined,
        );
        return font;
      });
    this.fonts.set(file, loading);
    return loading;
  }
}
