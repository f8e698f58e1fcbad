// Tells one content from another, so that a journal finds its files under whatever name they have by then.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { native } from '../names/bytes.js';
import { eachChunk, readInto, withDescriptor } from './read.js';

export interface Fingerprint {
  size: number;
  /** The digest of the first bytes, which hold a photo's dates and serial numbers. */
  head: string;
  /** The digest of all. A file that is only renamed is never read whole, and has none. */
  hash?: string;
}

const HEAD_BYTES = 8192;
/** 132 bits. */
const DIGEST_CHARACTERS = 22;

function digestOf(feed: (add: (piece: Buffer) => void) => void): string {
  const hash = createHash('sha256');
  feed((piece) => hash.update(piece));
  return hash.digest('base64url').slice(0, DIGEST_CHARACTERS);
}

export const digest = (...pieces: Buffer[]): string => digestOf((add) => pieces.forEach(add));
export const fileDigest = (path: string): string => digestOf((add) => eachChunk(path, add));

export const headDigest = (path: string): string =>
  withDescriptor(path, (descriptor) => digest(readInto(descriptor, Buffer.allocUnsafe(HEAD_BYTES), 0)));

export function quickFingerprint(pieces: readonly Buffer[]): Fingerprint {
  const size = pieces.reduce((sum, { length }) => sum + length, 0);
  return { size, head: digest(Buffer.concat(pieces, Math.min(size, HEAD_BYTES))) };
}

export const fingerprintOf = (pieces: readonly Buffer[]): Required<Fingerprint> => ({
  ...quickFingerprint(pieces),
  hash: digest(...pieces),
});

export const fileFingerprint = (path: string): Required<Fingerprint> => ({
  size: fs.statSync(native(path)).size,
  head: headDigest(path),
  hash: fileDigest(path),
});
