// Decodes a HEIC picture with libheif's WebAssembly build, on a worker thread. Its JavaScript classes give neither
// thumbnails nor colour profiles, so this calls the C functions of heif.h.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { TYPE } from '../containers/tiff.js';
import { LIMITS } from '../limits.js';
import type { Size } from '../lossless/geometry.js';
import { native } from '../names/bytes.js';
import { fills } from './pixels.js';
import { buildProfile } from './profiles.js';

export interface HeicJob {
  path: string;
  /** Without one, the main picture is decoded, strictly. */
  box?: Size;
}

type Libheif = Record<`_${string}`, (...args: number[]) => number> & { HEAPU8: Uint8Array; HEAPU32: Uint32Array };

const COLORSPACE_RGB = 1;
const CHROMA = { rgb: 10, rgba: 11 };
const CHANNEL_INTERLEAVED = 10;
/** By their numbers in ITU-T H.273. */
const PRIMARIES: Record<number, Parameters<typeof buildProfile>[0]> = { 9: 'bt2020', 12: 'displayP3' };
/** In `heif_decoding_options`: `convert_hdr_to_8bit`, then `strict_decoding`, without which missing tiles are no fault. */
const OPTIONS_AT = 20;
const TIFF_HEAD_BYTES = 256;

let loaded: Libheif | undefined;

function loadLibheif(): Libheif {
  const require = createRequire(import.meta.url);
  const wasmBinary = fs.readFileSync(require.resolve('libheif-js/libheif-wasm/libheif.wasm'));
  return require('libheif-js/libheif-wasm/libheif.js')({ wasmBinary, print: () => {}, printErr: () => {} });
}

/** Holds what one file allocates. */
class Decoder {
  private readonly releases: (() => void)[] = [];
  private readonly scratch: number;

  constructor(private readonly library: Libheif) {
    this.scratch = this.allocate(256);
  }

  call(name: string, ...args: number[]): number {
    return (this.library[`_${name}`] as Libheif['_'])(...args);
  }

  owned(pointer: number, release: string): number {
    this.releases.unshift(() => this.call(release, pointer));
    return pointer;
  }

  allocate(bytes: number): number {
    const pointer = this.call('malloc', bytes);
    if (pointer === 0) throw new Error('it is too large');
    return this.owned(pointer, 'free');
  }

  /** The memory moves when it grows, so a view is good only until the next call. */
  bytes(pointer: number, length: number): Buffer {
    return Buffer.from(this.library.HEAPU8.buffer, pointer, length);
  }

  word(pointer: number): number {
    return this.library.HEAPU32[pointer >>> 2] as number;
  }

  /** For a function that returns a `heif_error`. Gives what it put at `out`. */
  checked(name: string, args: (out: number) => number[]): number {
    const out = this.scratch + 16;
    this.call(name, this.scratch, ...args(out));
    if (this.word(this.scratch) === 0) return this.word(out);
    throw new Error(
      this.bytes(this.word(this.scratch + 8), 200)
        .toString('latin1')
        .replace(/[\0\n].*/s, ''),
    );
  }

  close(): void {
    for (const release of this.releases) release();
  }
}

const sizeOf = (decoder: Decoder, handle: number): Size => ({
  width: decoder.call('heif_image_handle_get_width', handle),
  height: decoder.call('heif_image_handle_get_height', handle),
});

function thumbnailsOf(decoder: Decoder, main: number): number[] {
  const ids = decoder.allocate(4 * LIMITS.blocks);
  const count = decoder.call('heif_image_handle_get_list_of_thumbnail_IDs', main, ids, LIMITS.blocks);
  return Array.from({ length: count }, (_, at) =>
    decoder.owned(
      decoder.checked('heif_image_handle_get_thumbnail', (out) => [main, decoder.word(ids + 4 * at), out]),
      'heif_image_handle_release',
    ),
  ).sort((a, b) => sizeOf(decoder, a).width - sizeOf(decoder, b).width);
}

function profileOf(decoder: Decoder, handle: number): Buffer {
  const size = decoder.call('heif_image_handle_get_raw_color_profile_size', handle);
  if (size > 0) {
    const room = decoder.allocate(size);
    decoder.checked('heif_image_handle_get_raw_color_profile', () => [handle, room]);
    return Buffer.from(decoder.bytes(room, size));
  }
  if (decoder.call('heif_image_handle_get_color_profile_type', handle) === 0) return Buffer.alloc(0);
  const named = decoder.checked('heif_image_handle_get_nclx_color_profile', (out) => [handle, out]);
  const space = PRIMARIES[decoder.word(decoder.owned(named, 'heif_nclx_color_profile_free') + 4)];
  return space ? buildProfile(space) : Buffer.alloc(0);
}

/** sharp takes no profile with bare pixels, so they go to it as a TIFF file. They are to follow the profile. */
function emptyTiff({ width, height }: Size, channels: number, profile: Buffer): Buffer {
  const [start, length] = [TIFF_HEAD_BYTES + profile.length, width * height * channels];
  const numbers = { 256: width, 257: height, 258: 8, 262: 2, 273: start, 277: channels, 279: length };
  const entries = Object.entries(numbers).map(([tag, value]) => [Number(tag), TYPE.LONG, 1, value]);
  if (channels === 4) entries.push([338, TYPE.SHORT, 1, 2]);
  if (profile.length > 0) entries.push([34675, TYPE.UNDEFINED, profile.length, TIFF_HEAD_BYTES]);
  const tiff = Buffer.alloc(start + length);
  tiff.write('II*\0\x08\0\0\0', 'latin1');
  tiff.writeUInt16LE(entries.length, 8);
  for (const [row, [tag = 0, type = 0, count = 0, value = 0]] of entries.entries()) {
    tiff.writeUInt32LE(tag + type * 0x10000, 10 + 12 * row);
    tiff.writeUInt32LE(count, 14 + 12 * row);
    tiff.writeUInt32LE(value, 18 + 12 * row);
  }
  profile.copy(tiff, TIFF_HEAD_BYTES);
  return tiff;
}

function decodeWith(decoder: Decoder, file: Buffer, box: Size | undefined): Buffer {
  const input = decoder.allocate(file.length);
  file.copy(decoder.bytes(input, file.length));
  const context = decoder.owned(decoder.call('heif_context_alloc'), 'heif_context_free');
  decoder.checked('heif_context_read_from_memory_without_copy', () => [context, input, file.length, 0]);
  const main = decoder.owned(
    decoder.checked('heif_context_get_primary_image_handle', (out) => [context, out]),
    'heif_image_handle_release',
  );
  const handle = (box && thumbnailsOf(decoder, main).find((one) => fills(sizeOf(decoder, one), box))) ?? main;
  const channels = decoder.call('heif_image_handle_has_alpha_channel', handle) ? 4 : 3;
  const chroma = channels === 4 ? CHROMA.rgba : CHROMA.rgb;
  const options = decoder.owned(decoder.call('heif_decoding_options_alloc'), 'heif_decoding_options_free');
  decoder.bytes(options + OPTIONS_AT, 2).set([1, Number(!box)]);
  const image = decoder.owned(
    decoder.checked('heif_decode_image', (out) => [handle, out, COLORSPACE_RGB, chroma, options]),
    'heif_image_release',
  );
  const [width, height] = ['width', 'height'].map((side) =>
    decoder.call(`heif_image_get_${side}`, image, CHANNEL_INTERLEAVED),
  ) as [number, number];
  const tiff = emptyTiff({ width, height }, channels, profileOf(decoder, main));
  const strideAt = decoder.allocate(4);
  const plane = decoder.call('heif_image_get_plane_readonly', image, CHANNEL_INTERLEAVED, strideAt);
  const row = width * channels;
  for (let y = 0; y < height; y++)
    decoder.bytes(plane + y * decoder.word(strideAt), row).copy(tiff, tiff.length - (height - y) * row);
  return tiff;
}

/** The upright picture as a TIFF file, or why there is none. */
export default function decodeHeic({ path, box }: HeicJob): Uint8Array | string {
  loaded ??= loadLibheif();
  const decoder = new Decoder(loaded);
  try {
    const tiff = decodeWith(decoder, fs.readFileSync(native(path)), box);
    decoder.close();
    return tiff;
  } catch (error) {
    // After a fault, the library's memory cannot be trusted.
    loaded = undefined;
    return (error as Error).message;
  }
}
