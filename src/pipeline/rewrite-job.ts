// The work of a worker thread: read one file, edit it, write the result to a file that is already open.
import fs from 'node:fs';
import { type ErrorCode, explain, RenrotError } from '../errors.js';
import { type EditReport, type Edits, rewriteJpeg } from '../rewrite/rewrite.js';
import { checkUnchanged, type Identity, readInto, withDescriptor } from '../storage/read.js';
import { writeAll } from '../storage/temporary.js';

export interface RewriteJob {
  source: string;
  identity: Identity;
  edits: Edits;
  /** A file descriptor. */
  output: number;
}

/** An error loses its code on the way between threads, so it travels as data. */
export type JobOutcome = (EditReport & { isWritten: boolean }) | { code: ErrorCode; message: string };

const MAX_FILE_BYTES = 1 << 30;
const MAX_KEPT_BYTES = 32 << 20;

/** Fresh memory costs a page fault every 4 KB, which is more than the reading does. */
let keptBuffer = Buffer.alloc(0);

function readWhole(path: string, identity: Identity): Buffer {
  const { size } = identity;
  if (size > MAX_FILE_BYTES) throw new RenrotError('unsupported', 'the file is larger than 1 GB');
  if (size > keptBuffer.length && size <= MAX_KEPT_BYTES) keptBuffer = Buffer.allocUnsafeSlow(MAX_KEPT_BYTES);
  const room = size <= keptBuffer.length ? keptBuffer.subarray(0, size) : Buffer.allocUnsafeSlow(size);
  return withDescriptor(path, (descriptor) => {
    const bytes = readInto(descriptor, room, 0);
    checkUnchanged(fs.fstatSync(descriptor), identity);
    if (bytes.length < size) throw new RenrotError('io', 'it could not be read to its end. Check the disk or card');
    return bytes;
  });
}

export default function runJob({ source, identity, edits, output }: RewriteJob): JobOutcome {
  try {
    const { pieces, ...report } = rewriteJpeg(readWhole(source, identity), edits);
    if (pieces) writeAll(output, pieces);
    return { ...report, isWritten: pieces !== undefined };
  } catch (error) {
    const { code, message } = explain(error);
    return { code, message };
  }
}
