// Photos with tags to look at, and values that try to be more than text.
import { ascii, iptcSegment, photo, rational, short, xmpPacket } from './photo.js';
import { segment } from './picture.js';

export const THUMBNAIL = photo({ seed: 9 });

export const tagged = ({ model = 'EOS R6', iso = 400, comment, ...rest } = {}) =>
  photo({
    orientation: 6,
    ifd0: { 271: ascii('Canon'), 272: ascii(model), 282: rational(300, 1) },
    ifd1: { 282: rational(72, 1) },
    exif: { 33434: rational(1, 250), 33437: rational(8, 1), 34855: short(iso) },
    thumbnail: THUMBNAIL,
    xmp: xmpPacket('tiff:Model="Other"'),
    segments: [
      iptcSegment([
        [0x205, '007'],
        [0x219, 'sea'],
        [0x219, '2024'],
      ]),
      ...(comment ? [segment(0xfe, Buffer.from(comment))] : []),
    ],
    ...rest,
  });

export const HOSTILE = [
  "it's '' \"$(touch pwned)\" `touch pwned` \\ $HOME !! * é 写",
  "'; touch pwned; '",
  "a\n'\ntouch pwned\n\\n %s \\c\n\nz",
  'a\x1b]0;title\x07\x1b[2J\t\x7f\u009b\u202e1',
  "=cmd|' /C calc'!A0",
];
