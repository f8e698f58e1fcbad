// One file of each format and way to state a date. All say 2024-05-01 10:15:00.
import { deflateSync } from 'node:zlib';
import { box, exifOf, heic, movie, png, raw, riff } from './media.js';
import { ascii, exifBlock, integers, opaque, photo, xmpPacket } from './photo.js';

const DATE = '2024:05:01 10:15:00';
const xmp = xmpPacket('xmp:CreateDate="2024-05-01T10:15:00"');
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const uuid = (hex, ...parts) => box('uuid', Buffer.from(hex, 'hex'), ...parts);
const elsewhere = { utc: '2024-05-01T01:15:00' };

export const DATED_FILES = {
  'TIFF-based raw': raw(),
  ORF: joined('MMOR', raw().subarray(4)),
  'TIFF with XMP': raw({ date: null, ifd0: { 700: opaque(xmp) } }),
  RAF: joined(Buffer.concat([Buffer.from('FUJIFILMCCD-RAW ')], 84), integers([92, photo().length], 4), photo()),
  CR3: joined(
    box('ftyp', 'crx \0\0\0\0'),
    box('moov', uuid('85c0b687820f11e08111f4ce462b6a48', box('CMT2', exifBlock({ ifd0: { 36867: ascii(DATE) } })))),
  ),
  HEIC: heic(),
  'PNG with EXIF': png({ eXIf: exifOf() }),
  'PNG with deflated XMP': png({ iTXt: joined('XML:com.adobe.xmp\0\x01\0\0\0', deflateSync(xmp)) }),
  'PNG from ImageMagick': png({
    zTXt: joined(
      'Raw profile type exif\0\0',
      deflateSync(`\nexif\n  99\n${joined('Exif\0\0', exifOf()).toString('hex').replace(/.{72}/g, '$&\n')}`),
    ),
  }),
  'PNG with a creation time': png({ tEXt: 'Creation Time\0Wed, 01 May 2024 10:15:00' }),
  WebP: riff('RIFF', 'WEBP', riff('VP8 ', 'odd'), riff('EXIF', exifOf())),
  AVI: riff('RIFF', 'AVI ', riff('LIST', 'hdrl', riff('IDIT', 'WED MAY 01 10:15:00 2024\n\0')), riff('LIST', 'movi')),
  MP4: movie(),
  'MP4 from Samsung': movie({ ...elsewhere, keys: { 'com.samsung.android.utc_offset': '+0900' } }),
  'MP4 from Sony': joined(
    movie(elsewhere),
    box('meta', '\0\0\0\0', box('xml ', '\0\0\0\0<CreationDate value="2024-05-01T10:15:00+09:00"/>')),
  ),
  'MOV from Apple': movie({ ...elsewhere, appleDate: '2024-05-01T10:15:00+0900' }),
  'MOV from Canon': movie({ ...elsewhere, userData: [box('CNTH', box('CNDA', photo()))] }),
  'MOV from Nikon': movie({ ...elsewhere, userData: [box('NCDT', box('NCTG', `\0\0\0\x12\0\x02\0\x14${DATE}\0`))] }),
  'MOV with a day': movie({ ...elsewhere, userData: [box('©day', '\0\x18\x15\xc72024-05-01T10:15:00+0900')] }),
};
