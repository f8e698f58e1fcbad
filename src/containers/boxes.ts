// The nested, length-prefixed parts of ISO media (ISO 14496-12 section 4.2), RIFF and PNG files. Only their heads are read.
import { LIMITS } from '../limits.js';
import type { ByteSource } from './source.js';

export interface Box {
  /** Its four letters; for a `uuid` box the UUID in hexadecimal, and for a RIFF list the kind of list. */
  type: string;
  /** The content lies from here to `end`. */
  start: number;
  end: number;
}

/** `bytes` are the 32 from `at` on. The box may make no sense. */
export type Head = (bytes: Buffer, at: number, end: number) => [box: Box, next: number];
type Range = Pick<Box, 'start' | 'end'>;

/** Stops at the first box that makes no sense, so that a file that is cut short gives what it has. */
function walker(readHead: Head) {
  return function* (source: ByteSource, { start, end }: Range = { start: 0, end: source.size }): Generator<Box> {
    for (let at = start, count = 0; at + 8 <= end && count < LIMITS.segments; count++) {
      const [box, next] = readHead(Buffer.concat([source.read(at, 32)], 32), at, end);
      if (box.start > Math.min(box.end, end)) return;
      yield { ...box, end: Math.min(box.end, end) };
      at = next;
    }
  };
}

export const isoHead: Head = (bytes, at, end) => {
  const declared = bytes.readUInt32BE(0);
  const size = declared === 1 ? Number(bytes.readBigUInt64BE(8)) : declared || end - at;
  const head = declared === 1 ? 16 : 8;
  const type = bytes.toString('latin1', 4, 8);
  const isUuid = type === 'uuid';
  return [
    {
      type: isUuid ? bytes.toString('hex', head, head + 16) : type,
      start: at + head + (isUuid ? 16 : 0),
      end: at + size,
    },
    at + size,
  ];
};

export const riffHead: Head = (bytes, at) => {
  const size = bytes.readUInt32LE(4);
  const isList = /^(RIFF|LIST)$/.test(bytes.toString('latin1', 0, 4));
  const type = bytes.toString('latin1', isList ? 8 : 0, isList ? 12 : 4);
  return [{ type, start: at + (isList ? 12 : 8), end: at + 8 + size }, at + 8 + size + (size % 2)];
};

export const pngHead: Head = (bytes, at) => {
  const end = at + 8 + bytes.readUInt32BE(0);
  return [{ type: bytes.toString('latin1', 4, 8), start: at + 8, end }, end + 4];
};

export const isoBoxes = walker(isoHead);
export const riffChunks = walker(riffHead);
export const pngChunks = walker(pngHead);

export function findBox(boxes: Iterable<Box>, type: string): Box | undefined {
  for (const box of boxes) if (box.type === type) return box;
  return undefined;
}

/** At most `limit` bytes of it. */
export function contentOf(source: ByteSource, box: Range | undefined, limit: number = LIMITS.metadataBytes): Buffer {
  return box ? source.read(box.start, Math.min(box.end - box.start, limit)) : Buffer.alloc(0);
}
