// A file on a web server, read with range requests (RFC 9110 section 14). No message here holds the URL.
import http, { type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import https from 'node:https';
import type { AsyncByteSource } from '../containers/async-source.js';
import { RenrotError } from '../errors.js';
import { StreamSource } from './stream-source.js';

export interface HttpOptions {
  /** The longest wait for an answer, and for each further 64 kB of it. */
  timeoutMs: number;
  signal?: AbortSignal;
}

const FIRST_BYTES = 1 << 16;
const MOST_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];
const UNKNOWN_HOST = 'the name of its server is not known. Check the URL and the network';
const BROKE_OFF = 'the server broke off the connection. Try again';
const CAUSES: Record<string, string> = {
  ENOTFOUND: UNKNOWN_HOST,
  EAI_AGAIN: UNKNOWN_HOST,
  ECONNREFUSED: 'the server refused the connection. Check the URL',
  ECONNRESET: BROKE_OFF,
  EPROTO: 'the server does not speak https on this port. Check the URL',
};

const failure = (message: string): RenrotError => new RenrotError('io', message);
const changed = (): RenrotError =>
  new RenrotError('changed', 'it changed on the server while it was read. Run the command again');

function refusal(status: number): RenrotError {
  const advice = status === 401 || status === 403 ? 'Check your access' : status < 500 ? 'Check the URL' : 'Try later';
  return failure(`the server answered ${`${status} ${http.STATUS_CODES[status] ?? ''}`.trim()}. ${advice}`);
}

/** A password goes only to the server that it was given for. */
function redirected(from: URL, location: string): URL {
  const to = URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (!to || !/^https?:$/.test(to.protocol)) throw failure('the server redirects to something that is no http(s) URL');
  if (from.protocol === 'https:' && to.protocol === 'http:')
    throw failure('the server redirects from https to http, which is not safe. Download the file yourself');
  if (to.origin === from.origin && !to.username) [to.username, to.password] = [from.username, from.password];
  return to;
}

export class HttpSource implements AsyncByteSource {
  modified?: Date;
  private total?: number;
  private version?: string;
  private first: Buffer = Buffer.alloc(0);
  /** The answer of a server that ignores ranges. */
  private whole?: StreamSource;
  private readonly agents = {
    'http:': new http.Agent({ keepAlive: true }),
    'https:': new https.Agent({ keepAlive: true }),
  };

  private constructor(
    private url: URL,
    private readonly options: HttpOptions,
  ) {}

  static async open(url: URL, options: HttpOptions): Promise<HttpSource> {
    const source = new HttpSource(url, options);
    try {
      source.first = await source.read(0, FIRST_BYTES);
      return source;
    } catch (error) {
      source.close();
      throw error;
    }
  }

  get size(): number | undefined {
    return this.whole?.size ?? this.total;
  }

  /** A server may send less than was asked for. */
  async read(offset: number, length: number): Promise<Buffer> {
    const pieces = [this.first.subarray(offset, offset + length)];
    let at = offset + (pieces[0]?.length ?? 0);
    const end = (): number => Math.min(offset + length, this.size ?? Number.POSITIVE_INFINITY);
    while (at < end()) {
      const piece = await (this.whole ? this.whole.read(at, end() - at) : this.readRange(at, end()));
      pieces.push(piece);
      at += piece.length;
    }
    return Buffer.concat(pieces);
  }

  close(): void {
    for (const agent of Object.values(this.agents)) agent.destroy();
    this.whole?.close();
  }

  /** Gives some bytes, or else learns something that ends the asking. */
  private async readRange(start: number, end: number): Promise<Buffer> {
    const response = await this.follow({ range: `bytes=${start}-${end - 1}` });
    const { statusCode: status = 0, headers } = response;
    const [, from, until, total] = headers['content-range']?.match(/^bytes (?:(\d+)-(\d+)|\*)\/(?:(\d+)|\*)$/i) ?? [];
    if (status === 416 && this.total !== undefined) throw changed();
    if (status === 416 && start === 0) {
      this.total = 0;
      return Buffer.alloc(0);
    }
    if (status !== 200 && status !== 206) throw refusal(status);
    if (status === 206 && (Number(from) !== start || Number(until) < start))
      throw failure('the server sent another part of the file than was asked for. Download the file yourself');
    // Without a size the end cannot be found by ranges.
    if (status === 200 || total === undefined) {
      if (status === 206) response.destroy();
      this.takeWhole(status === 200 ? response : await this.follow({}));
      return Buffer.alloc(0);
    }
    this.checkSame(response, Number(total));
    const length = Math.min(Number(until) + 1, end) - start;
    const body = new StreamSource(this.chunksOf(response));
    try {
      // One byte more finds the end of the answer, which frees the connection for the next request.
      const bytes = await body.read(0, length + 1);
      if (bytes.length < length) throw failure(BROKE_OFF);
      return bytes.subarray(0, length);
    } finally {
      body.close();
      response.destroy();
    }
  }

  private takeWhole(response: IncomingMessage): void {
    if (response.statusCode !== 200) throw refusal(response.statusCode ?? 0);
    const told = response.headers['content-length'];
    this.checkSame(response, told === undefined ? this.total : Number(told));
    this.whole = new StreamSource(this.chunksOf(response), this.total);
  }

  private checkSame({ headers }: IncomingMessage, total: number | undefined): void {
    if (!/^(identity)?$/i.test(headers['content-encoding'] ?? ''))
      throw failure('the server sends it only in compressed form. Download the file yourself');
    const version = headers.etag ?? headers['last-modified'] ?? '';
    if (this.version !== undefined && (version !== this.version || total !== this.total)) throw changed();
    [this.version, this.total] = [version, total];
    const time = Date.parse(headers['last-modified'] ?? '');
    if (!Number.isNaN(time)) this.modified = new Date(time);
  }

  private async follow(headers: OutgoingHttpHeaders): Promise<IncomingMessage> {
    for (let count = 0; count <= MOST_REDIRECTS; count++) {
      const response = await this.inTime(this.request(headers), this.options.timeoutMs);
      const { statusCode = 0, headers: told } = response;
      if (!REDIRECTS.includes(statusCode) || !told.location) return response;
      response.destroy();
      this.url = redirected(this.url, told.location);
    }
    throw failure(`the server redirects more than ${MOST_REDIRECTS} times`);
  }

  private request(headers: OutgoingHttpHeaders): Promise<IncomingMessage> {
    const protocol = this.url.protocol as keyof typeof this.agents;
    const options = {
      agent: this.agents[protocol],
      headers: { ...headers, 'accept-encoding': 'identity', 'user-agent': 'renrot' },
      signal: this.options.signal,
    };
    return new Promise((resolve, reject) => {
      (protocol === 'https:' ? https : http).get(this.url, options, resolve).on('error', reject);
    });
  }

  /** The clock starts anew only after a fair piece, so that a trickle cannot hold us for ever. */
  private chunksOf(response: IncomingMessage): () => Promise<Buffer | undefined> {
    const chunks = response[Symbol.asyncIterator]();
    let [waited, got] = [0, 0];
    return async () => {
      const began = performance.now();
      const { value } = await this.inTime(chunks.next(), this.options.timeoutMs - waited);
      got += value?.length ?? 0;
      [waited, got] = got >= FIRST_BYTES ? [0, 0] : [waited + performance.now() - began, got];
      return value;
    };
  }

  private async inTime<T>(work: Promise<T>, milliseconds: number): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    const late = new Promise<never>((_, reject) => {
      const message = `the server did not answer within ${this.options.timeoutMs / 1000} s. Try again, or wait longer with --timeout`;
      timer = setTimeout(() => reject(failure(message)), Math.max(1, milliseconds));
    });
    try {
      return await Promise.race([work, late]);
    } catch (cause) {
      this.options.signal?.throwIfAborted();
      if (cause instanceof RenrotError) throw cause;
      const { code = '', message } = cause as NodeJS.ErrnoException;
      throw new RenrotError('io', CAUSES[code] ?? `it could not be fetched: ${message}`, { cause });
    } finally {
      clearTimeout(timer);
    }
  }
}
