// Edits an EXIF block in place. What is not edited keeps its bytes, and the maker note keeps its offset.
import { bufferSource } from '../../containers/source.js';
import { type Directory, ENTRY_BYTES, type Entry, type Tiff, TYPE, typeBytes } from '../../containers/tiff.js';
import { RenrotError } from '../../errors.js';
import { readMakerNote } from './maker-note.js';
import { Exif, type Extent, IFD_NAMES, IFD_POINTERS, type IfdName, TAG } from './read.js';
import { type Part, placeParts } from './space.js';

interface Blob extends Part {
  bytes: Buffer;
}

interface Row {
  tag: number;
  type: number;
  count: number;
  /** The four bytes as they are to be written, or the part whose offset goes there. */
  field: Buffer | Part;
}

interface Table extends Part {
  rows: Row[];
  next: number | Table;
}

/** A big-endian header and an IFD0 without entries. */
const EMPTY_BLOCK = Buffer.from('4d4d002a00000008000000000000', 'hex');

const tableBytes = (rows: number): number => 2 + rows * ENTRY_BYTES + 4;
const damagedExif = (): RenrotError => new RenrotError('damaged', 'its EXIF data is damaged');

export class ExifEditor {
  /** The block as it was. */
  readonly exif: Exif;
  private readonly tiff: Tiff;
  private readonly tables = new Map<IfdName, Table>();
  private readonly removedTables = new Map<IfdName, Table>();
  private readonly blobs: Blob[] = [];
  private pinned: Extent[] = [{ at: 0, size: 8 }];
  private readonly patches: { at: number; bytes: Buffer }[] = [];

  constructor(private readonly block: Buffer = EMPTY_BLOCK) {
    const exif = Exif.open(bufferSource(block));
    if (!exif) throw damagedExif();
    this.exif = exif;
    this.tiff = exif.tiff;
    for (const name of IFD_NAMES) {
      const directory = exif.directory(name);
      if (directory?.isWhole) this.loadTable(name, directory);
      else if (directory) this.pinned.push(directory);
    }
    const thumbnail = exif.thumbnail();
    const thumbnailRow = this.row('IFD1', TAG.ThumbnailOffset);
    if (thumbnail && thumbnailRow?.type === TYPE.LONG && thumbnail.at + thumbnail.size <= block.length) {
      thumbnailRow.field = this.loadBlob(thumbnail);
    } else if (thumbnail) {
      this.pinned.push(thumbnail);
    }
    const makerValues = readMakerNote(exif)?.entries.filter((entry) => entry.size > 4 && this.tiff.holds(entry)) ?? [];
    this.pinned.push(
      ...exif.strips(),
      ...exif.laterDirectories(),
      ...makerValues.map(({ valueAt, size }) => ({ at: valueAt, size })),
    );
    this.pinned = this.pinned.filter(({ at }) => at < block.length);
  }

  /** `bytes` is in the block's byte order. */
  set(ifd: IfdName, tag: number, type: number, bytes: Buffer): void {
    const row = this.ensureRow(ifd, tag);
    Object.assign(row, { type, count: bytes.length / typeBytes(type) });
    this.store(row, bytes, bytes.length <= 4);
    // A repeated entry would contradict the first.
    for (const twin of this.table(ifd).rows) if (twin.tag === tag) Object.assign(twin, row);
  }

  /** Keeps the entry's width if it has one. */
  setInteger(ifd: IfdName, tag: number, value: number): void {
    const type = value > 0xffff || this.row(ifd, tag)?.type === TYPE.LONG ? TYPE.LONG : TYPE.SHORT;
    this.set(ifd, tag, type, this.integer(value, typeBytes(type)));
  }

  updateInteger(ifd: IfdName, tag: number, value: number): void {
    if (this.exif.entry(ifd, tag) || this.has(ifd, tag)) this.setInteger(ifd, tag, value);
  }

  remove(ifd: IfdName, tag: number): void {
    for (let row = this.row(ifd, tag); row; row = this.row(ifd, tag)) {
      this.store(row, Buffer.alloc(0), true);
      const table = this.table(ifd);
      table.rows.splice(table.rows.indexOf(row), 1);
      table.size = tableBytes(table.rows.length);
    }
  }

  /** With its values, whose bytes become zeros. */
  removeDirectory(ifd: 'GPS' | 'IFD1'): void {
    const [table, first, pointer] = [this.tables.get(ifd), this.tables.get('IFD0'), IFD_POINTERS[ifd]];
    if (!table && this.exif.directory(ifd) && !this.removedTables.has(ifd)) throw damagedExif();
    if (pointer) this.remove(pointer.parent, pointer.tag);
    if (!table || !first) return;
    for (const { tag } of [...table.rows]) this.remove(ifd, tag);
    if (!pointer) first.next = 0;
    this.tables.delete(ifd);
    this.removedTables.set(ifd, Object.assign(table, { size: 0 }));
  }

  /** IFD1 stays if the directories of further pictures hang on it. */
  removeThumbnail(): void {
    const strips = this.has('IFD1', TAG.StripOffsets) ? this.exif.strips() : [];
    for (const { at, size } of strips.filter((strip) => strip.at + strip.size <= this.block.length))
      this.patch(at, Buffer.alloc(size));
    if (this.exif.laterDirectories().length === 0) this.removeDirectory('IFD1');
    for (const tag of [TAG.ThumbnailOffset, TAG.ThumbnailLength, TAG.StripOffsets, TAG.StripByteCounts])
      this.remove('IFD1', tag);
  }

  has(ifd: IfdName, tag?: number): boolean {
    return tag === undefined ? this.tables.has(ifd) : this.row(ifd, tag) !== undefined;
  }

  isEmpty(ifd: IfdName): boolean {
    return this.tables.get(ifd)?.rows.length === 0;
  }

  /** A value of four bytes at most, as it stands now. */
  shortValue(ifd: IfdName, tag: number): Buffer | undefined {
    const field = this.row(ifd, tag)?.field;
    return Buffer.isBuffer(field) ? field : undefined;
  }

  setThumbnail(jpeg: Buffer): void {
    const row = this.ensureRow('IFD1', TAG.ThumbnailOffset);
    Object.assign(row, { type: TYPE.LONG, count: 1 });
    this.store(row, jpeg, false);
    this.set('IFD1', TAG.ThumbnailLength, TYPE.LONG, this.integer(jpeg.length, 4));
  }

  /** Overwrites bytes that keep their place and size. */
  patch(at: number, bytes: Buffer): void {
    this.patches.push({ at, bytes });
  }

  /** The edited block, however long. The editor can go on being used. */
  build(): Buffer {
    const tables = [...this.tables.values()];
    const parts = [...tables, ...this.removedTables.values(), ...this.blobs];
    const { size, vacated } = placeParts(this.block, parts, this.pinned);
    const result = Buffer.alloc(size);
    this.block.copy(result);
    for (const { at, size } of vacated) result.subarray(at, at + size).fill(0);
    for (const { bytes, at, size } of this.blobs) if (size > 0) bytes.copy(result, at);
    for (const table of tables) this.serialise(table).copy(result, table.at, 0, table.size);
    for (const { at, bytes } of this.patches) bytes.copy(result, at);
    const first = this.tables.get('IFD0');
    if (first) this.tiff.writeUnsigned(result, 4, 4, first.at);
    return result;
  }

  private integer(value: number, width: number): Buffer {
    const bytes = Buffer.alloc(width);
    this.tiff.writeUnsigned(bytes, 0, width, value);
    return bytes;
  }

  private loadBlob({ at, size }: Extent): Blob {
    const blob = { old: { at, size }, at, size, changed: false, bytes: this.block.subarray(at, at + size) };
    this.blobs.push(blob);
    return blob;
  }

  private loadRow(entry: Entry): Row {
    const { tag, type, count, fieldAt, valueAt, size } = entry;
    const isOwn = size > 4 && tag !== TAG.MakerNote && this.tiff.holds(entry);
    if (size > 4 && !isOwn) this.pinned.push({ at: valueAt, size });
    const field = isOwn ? this.loadBlob({ at: valueAt, size }) : this.block.subarray(fieldAt, fieldAt + 4);
    return { tag, type, count, field };
  }

  private loadTable(name: IfdName, { at, size, entries, next }: Directory): void {
    const rows = entries.map((entry) => this.loadRow(entry));
    this.addTable(name, { old: { at, size }, at, size, changed: false, isTable: true, rows, next });
  }

  private addTable(name: IfdName, table: Table): void {
    this.tables.set(name, table);
    const pointer = IFD_POINTERS[name];
    const row = pointer && this.row(pointer.parent, pointer.tag);
    if (row) row.field = table;
    const first = this.tables.get('IFD0');
    if (name === 'IFD1' && first) first.next = table;
  }

  /** Creates the directory if the block has none. */
  private table(name: IfdName): Table {
    const known = this.tables.get(name);
    if (known) return known;
    if (name === 'IFD0' || (this.exif.offsetOf(name) !== 0 && !this.removedTables.has(name))) throw damagedExif();
    const pointer = IFD_POINTERS[name];
    const parent = this.table(pointer?.parent ?? 'IFD0');
    parent.size = tableBytes(parent.rows.length);
    if (pointer) this.ensureRow(pointer.parent, pointer.tag);
    const table = { at: 0, size: tableBytes(0), changed: true, isTable: true, rows: [], next: 0 };
    this.addTable(name, table);
    return table;
  }

  private row(ifd: IfdName, tag: number): Row | undefined {
    return this.tables.get(ifd)?.rows.find((row) => row.tag === tag);
  }

  private ensureRow(ifd: IfdName, tag: number): Row {
    const table = this.table(ifd);
    const known = this.row(ifd, tag);
    if (known) return known;
    const row = { tag, type: TYPE.LONG, count: 1, field: Buffer.alloc(4) };
    table.rows.splice(table.rows.findLastIndex((other) => other.tag < tag) + 1, 0, row);
    table.size = tableBytes(table.rows.length);
    return row;
  }

  private store(row: Row, bytes: Buffer, inline: boolean): void {
    let blob = this.blobs.find((one) => one === row.field);
    if (!blob && !inline) {
      blob = { at: 0, size: 0, changed: true, bytes: Buffer.alloc(0) };
      this.blobs.push(blob);
    }
    const content = inline ? Buffer.alloc(0) : bytes;
    if (blob && !blob.bytes.equals(content))
      Object.assign(blob, { bytes: content, size: content.length, changed: true });
    if (blob && !inline) row.field = blob;
    // The unused end of a short field stays as the camera left it if the value does.
    else if (!Buffer.isBuffer(row.field) || !row.field.subarray(0, bytes.length).equals(bytes)) {
      row.field = Buffer.concat([bytes], 4);
    }
  }

  private serialise({ rows, next }: Table): Buffer {
    const bytes = Buffer.alloc(tableBytes(rows.length));
    const write = (at: number, width: number, value: number): void => this.tiff.writeUnsigned(bytes, at, width, value);
    write(0, 2, rows.length);
    for (const [index, { tag, type, count, field }] of rows.entries()) {
      const at = 2 + index * ENTRY_BYTES;
      write(at, 2, tag);
      write(at + 2, 2, type);
      write(at + 4, 4, count);
      if (Buffer.isBuffer(field)) field.copy(bytes, at + 8);
      else write(at + 8, 4, field.at);
    }
    write(bytes.length - 4, 4, typeof next === 'number' ? next : next.at);
    return bytes;
  }
}
