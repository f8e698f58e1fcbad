/** Bytes that can be read in any order, so that a parser takes only what it needs. */
export interface ByteSource {
  readonly size: number;
  /** Fewer bytes than asked for means that the source ends there. */
  read(offset: number, length: number): Buffer;
}

export function bufferSource(bytes: Buffer): ByteSource {
  return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
}

export function sliceSource(source: ByteSource, start: number, size: number): ByteSource {
  return { size, read: (offset, length) => source.read(start + offset, Math.max(0, Math.min(length, size - offset))) };
}
