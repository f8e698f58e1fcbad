// Turns a JPEG picture without loss. Only the segments that code the picture change.
import { buildSegment, type Jpeg, MARKER, parseJpeg, payloadOf, type Segment } from '../containers/jpeg.js';
import { applySplices, type Splice } from '../containers/splice.js';
import { type Frame, readFrame } from './frame.js';
import { type Geometry, geometryOf, TRANSPOSED } from './geometry.js';
import { type HuffmanTable, STANDARD_DC } from './huffman.js';
import type { Orientation } from './orientation.js';
import { parseQuantTables, readScans } from './scans.js';
import { type Method, type TurnOptions, transcode } from './transcode.js';

export interface TurnedPicture extends Pick<Geometry, 'size' | 'trimmed'> {
  /** One of these is a view of the kernel's memory: use them before this thread turns another main picture. */
  splices: Splice[];
}

function transposedQuantSegment(payload: Buffer): Buffer {
  const copy = Buffer.from(payload);
  for (const { values } of parseQuantTables(copy)) {
    const before = Buffer.from(values);
    const width = values.length / 64;
    for (const [from, to] of TRANSPOSED.entries()) before.copy(values, to * width, from * width, (from + 1) * width);
  }
  return buildSegment(MARKER.DQT, copy);
}

function frameSegment(frame: Frame, { size, transpose }: Geometry, hasWideQuantTables: boolean): Buffer {
  const head = Buffer.from([8, size.height >> 8, size.height, size.width >> 8, size.width, frame.components.length]);
  const components = frame.components.flatMap(({ id, across, down, quantTable }) => [
    id,
    transpose ? (down << 4) | across : (across << 4) | down,
    quantTable,
  ]);
  return buildSegment(hasWideQuantTables ? MARKER.SOF1 : MARKER.SOF0, head, Buffer.from(components));
}

function scanHeader({ components }: Frame, acTables: readonly HuffmanTable[]): Buffer {
  const tables = acTables
    .slice(0, components.some(({ isChroma }) => isChroma) ? 2 : 1)
    .flatMap((table, id) => [Buffer.of(id), STANDARD_DC[id] as HuffmanTable, Buffer.of(0x10 | id), table]);
  const parts = components.flatMap(({ id, isChroma }) => [id, isChroma ? 0x11 : 0]);
  return Buffer.concat([
    buildSegment(MARKER.DHT, ...tables),
    buildSegment(MARKER.SOS, Buffer.from([components.length, ...parts, 0, 63, 0])),
  ]);
}

/** The result has one sequential scan and no restart markers. Partial blocks at a mirrored edge are trimmed. */
export function turnPicture(jpeg: Jpeg, orientation: Orientation, options: TurnOptions = {}): TurnedPicture {
  const frame = readFrame(jpeg);
  const geometry = geometryOf(frame, orientation);
  const { acTables, data } = transcode(frame, readScans(jpeg, frame), geometry, options);

  const replace = ({ start, end }: Pick<Segment, 'start' | 'end'>, bytes: Buffer = Buffer.alloc(0)): Splice => ({
    start,
    end,
    bytes,
  });
  const withMarker = (...markers: number[]): Segment[] =>
    jpeg.segments.filter(({ marker }) => markers.includes(marker));
  const quantSegments = withMarker(MARKER.DQT);
  const hasWideQuantTables = quantSegments.some((segment) =>
    parseQuantTables(payloadOf(jpeg, segment)).some(({ values }) => values.length > 64),
  );
  const splices = [
    replace(frame.segment, frameSegment(frame, geometry, hasWideQuantTables)),
    ...withMarker(MARKER.DHT, MARKER.DRI).map((segment) => replace(segment)),
    ...(geometry.transpose ? quantSegments : []).map((one) =>
      replace(one, transposedQuantSegment(payloadOf(jpeg, one))),
    ),
    // The new scan takes the place of the last one, after every table and comment that stood between scans.
    ...jpeg.scans.flatMap((scan) =>
      scan === jpeg.scans.at(-1)
        ? [replace(scan, scanHeader(frame, acTables)), replace({ start: scan.end, end: scan.dataEnd }, data)]
        : [replace({ start: scan.start, end: scan.dataEnd })],
    ),
  ];
  return { splices, size: geometry.size, trimmed: geometry.trimmed };
}

/** A turned copy of a small picture, such as a thumbnail. Its metadata is left as it is. */
export function turnBytes(bytes: Buffer, orientation: Orientation, method?: Method): Buffer {
  return Buffer.concat(
    applySplices(bytes, turnPicture(parseJpeg(bytes), orientation, { method, purpose: 'embedded' }).splices),
  );
}
