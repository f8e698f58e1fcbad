// What crosses the library's edge: options and bytes on the way in, bytes and errors on the way out.
import { isUint8Array } from 'node:util/types';
import { formatOf } from '../containers/formats.js';
import { bufferSource } from '../containers/source.js';
import { explain, RenrotError } from '../errors.js';
import { demand, demandKeys } from '../plugins/shape.js';

export function checkOptions(options: unknown, keys: readonly string[]): void {
  demandKeys(options, 'options', keys);
  const { signal, onEvent } = options as Record<string, unknown>;
  demand(signal === undefined || signal instanceof AbortSignal, 'signal', 'an AbortSignal', signal);
  demand(onEvent === undefined || typeof onEvent === 'function', 'onEvent', 'a function', onEvent);
}

/** A copy: the caller's bytes are never ours to change. */
export function jpegBytes(given: Uint8Array): Buffer {
  demand(isUint8Array(given), 'bytes', 'a Uint8Array', given);
  if (given.length === 0) throw new RenrotError('empty', 'there are no bytes');
  const bytes = Buffer.from(given);
  const format = formatOf(bufferSource(bytes));
  if (format?.container === 'jpeg') return bytes;
  throw new RenrotError(format ? 'unsupported' : 'not-an-image', 'it is not a JPEG picture');
}

/** Unlike `Buffer.concat`, it never hands out a part of Node's shared pool. */
export function joinPieces(pieces: readonly Uint8Array[]): Buffer {
  const whole = Buffer.allocUnsafeSlow(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}

/** A call fails with a RenrotError, or with the reason of its signal. `name` is the file that it is about. */
export function publicError(error: unknown, signal?: AbortSignal, name?: string): unknown {
  if (signal?.aborted) return signal.reason;
  const { code, message, cause } = explain(error);
  const isAboutFile = name !== undefined && code !== 'usage' && code !== 'plugin';
  return isAboutFile ? new RenrotError(code, `${name}: ${message}`, { cause }) : explain(error);
}
