import type { Size } from '../lossless/geometry.js';

/** Upright and in sRGB, eight bits a channel. A fourth channel is alpha. */
export interface Pixels extends Size {
  data: Buffer;
  channels: 3 | 4;
}
