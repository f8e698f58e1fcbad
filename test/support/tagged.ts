// Builds the parts of a file that only the reader of fields looks into, and one file of each format that has them.
import { deflateSync } from 'node:zlib';
import { box, heic, movie, png, riff } from './media.js';
import {
  ascii,
  containerXmp,
  directory,
  exifBlock,
  integers,
  iptcSegment,
  long,
  opaque,
  photo,
  rational,
  samsungTrailer,
  short,
  withMpfPictures,
  xmpPacket,
} from './photo.js';
import { segment } from './picture.js';

export const joined = (...parts) =>
  Buffer.concat(parts.map((part) => Buffer.from(part, typeof part === 'string' ? 'latin1' : undefined)));
export const words = (...values) => integers(values, 4);
export const list = (kind, ...items) =>
  `<rdf:${kind}>${items.map((item) => `<rdf:li>${item}</rdf:li>`).join('')}</rdf:${kind}>`;
export const languages = (texts) =>
  `<rdf:Alt>${Object.entries(texts)
    .map(([code, text]) => `<rdf:li xml:lang="${code}">${text}</rdf:li>`)
    .join('')}</rdf:Alt>`;

/** `elements` maps a signature to its type and content. */
export function iccProfile(elements, header = {}) {
  const contents = Object.values(elements).map(([type, ...parts]) => joined(type, words(0), ...parts));
  let at = 132 + 12 * contents.length;
  const rows = Object.keys(elements).map((signature, index) => {
    at += contents[index].length;
    return joined(signature, words(at - contents[index].length, contents[index].length));
  });
  const head = Buffer.alloc(128);
  const usual = {
    0: words(at),
    8: '\x04\x30',
    12: 'mntrRGB XYZ ',
    24: integers([2024, 5, 1, 10, 15, 0], 2),
    36: 'acspAPPL',
  };
  for (const [offset, bytes] of Object.entries({ ...usual, ...header })) joined(bytes).copy(head, Number(offset));
  return joined(head, words(rows.length), ...rows, ...contents);
}

/** An element of a profile with a text for each language, such as `enUS`. */
export function translated(texts) {
  const encoded = Object.values(texts).map((text) => Buffer.from(text, 'utf16le').swap16());
  const rows = Object.keys(texts).map((code, at) =>
    joined(code, words(encoded[at].length, 16 + 12 * encoded.length + joined(...encoded.slice(0, at)).length)),
  );
  return ['mluc', words(rows.length, 12), ...rows, ...encoded];
}

export const iccSegment = (part, number = 1, count = 1) =>
  segment(0xe2, 'ICC_PROFILE\0', Buffer.of(number, count), part);

export const PROFILE = iccProfile({
  desc: translated({ enUS: 'Wide', deDE: 'Weit' }),
  cprt: ['text', 'Nobody\0'],
  wtpt: ['XYZ ', words(0xf6d6, 0x10000, 0xd32d)],
  rTRC: ['curv', words(1), '\x02\x33'],
});
export const THUMBNAIL = joined('\xff\xd8\xff\xdbsmall\xff\xd9');
export const PACKET = xmpPacket(
  'xmp:Rating="4" exif:ExposureTime="1/250" xmp:CreateDate="2024-05-01T10:15:00.25+02:00"',
  `<dc:title>${languages({ 'x-default': 'Harbour', 'de-de': 'Hafen' })}</dc:title><dc:subject>${list('Bag', 'sea', 'boat')}</dc:subject>`,
);

const CAMERA = {
  ifd0: { 271: ascii('Maker'), 272: ascii('Model 1') },
  exif: {
    33434: rational(1, 250),
    33437: rational(28, 10),
    34855: short(200),
    36867: ascii('2024:05:01 10:15:00'),
    36881: ascii('+02:00'),
    37382: rational(3, 1),
    37386: rational(35, 1),
    37521: ascii('25'),
    41989: short(50),
  },
  gps: {
    1: ascii('S'),
    2: rational(33, 1, 51, 1, 36, 1),
    3: ascii('E'),
    4: rational(151, 1, 12, 1, 0, 1),
    5: { type: 1, values: [1] },
    6: rational(125, 10),
    7: rational(8, 1, 15, 1, 5, 10),
    29: ascii('2024:05:01'),
  },
};
const track = (handler, matrix, size, entry) =>
  box(
    'trak',
    box(
      'tkhd',
      words(0, 3797403300, 3797403300, 1, 0, 95_000, 0, 0, 0, 0, ...matrix, 0, 0, 0, 0, 0, 0, 1 << 30, ...size),
    ),
    box(
      'mdia',
      box('mdhd', words(0, 3797403300, 3797403300, 600, 57_000, 0)),
      box('hdlr', words(0, 0), handler, Buffer.alloc(13)),
      box('minf', box('stbl', box('stsd', words(0, 1), entry))),
    ),
  );
const PICTURES = track(
  'vide',
  [0, 0x10000],
  [640 << 16, 480 << 16],
  box('avc1', Buffer.alloc(24), integers([640, 480], 2), Buffer.alloc(46), '\0\x18\xff\xff'),
);
const SOUND = track('soun', [0x10000, 0], [0, 0], box('mp4a', Buffer.alloc(16), integers([2, 16, 0, 0, 48_000, 0], 2)));

/** A small picture in the first directory, and the sensor's data in one below it. */
function sensorFile(make, ifd0 = {}) {
  const sensor = {
    254: long(0),
    256: short(6000),
    257: short(4000),
    262: short(32803),
    33421: short(2, 2),
    33422: { type: 1, values: [0, 1, 1, 2] },
  };
  const head = (at) =>
    exifBlock({
      ...CAMERA,
      ifd0: { 254: long(1), 256: short(160), 257: short(120), 271: ascii(make), 330: long(at), ...ifd0 },
    });
  return joined(Buffer.concat([head(head(0).length), directory(sensor, head(0).length)], 1000), THUMBNAIL);
}

export const TAGGED_FILES = {
  'photo.jpg': photo({
    ...CAMERA,
    thumbnail: THUMBNAIL,
    xmp: PACKET,
    segments: [
      segment(0xe0, 'JFIF\0\x01\x02\x01\0\x48\0\x48\0\0'),
      iccSegment(PROFILE.subarray(0, 100), 1, 2),
      iccSegment(PROFILE.subarray(100), 2, 2),
      iptcSegment([
        [0x219, 'sea'],
        [0x237, '20240501'],
        [0x23c, '101500+0200'],
        [0x219, 'boat'],
      ]),
      segment(0xfe, 'A comment'),
    ],
  }),
  'astray.jpg': photo({ ifd0: { 33723: opaque('\x1c\x02\x5a\0\x03Rio') }, segments: [iptcSegment([[0x25a, 'Lima']])] }),
  'samsung.jpg': photo({ ifd0: { 271: ascii('samsung') }, trailer: samsungTrailer({ MotionPhoto_Data: movie() }) }),
  'scan.tif': exifBlock({
    ...CAMERA,
    ifd0: {
      256: short(60),
      257: short(40),
      700: opaque(PACKET),
      34675: opaque(PROFILE),
      33723: opaque('\x1c\x02\x5a\0\x03Rio'),
      34377: opaque(iptcSegment([[0x25a, 'Lima']]).subarray(18)),
    },
  }),
  'drawing.png': png({
    IHDR: joined(words(60, 40), '\x08\x06\0\0\0'),
    gAMA: words(45455),
    pHYs: joined(words(2835, 2835), '\x01'),
    iCCP: joined('wide\0\0', deflateSync(PROFILE)),
    tEXt: 'Creation Time\0Wed, 01 May 2024 10:15:00 +0200',
    zTXt: joined('my note\0\0', deflateSync(joined('caf\xe9'))),
    iTXt: joined('XML:com.adobe.xmp\0\0\0\0\0', PACKET),
    tIME: '\x07\xe8\x05\x01\x0a\x0f\0',
    eXIf: exifBlock({ ...CAMERA, thumbnail: THUMBNAIL }),
  }),
  'web.webp': riff(
    'RIFF',
    'WEBP',
    riff('VP8X', '\x2c\0\0\0\x3b\0\0\x27\0\0'),
    riff('ICCP', PROFILE),
    riff('EXIF', exifBlock({ ...CAMERA, thumbnail: THUMBNAIL })),
    riff('XMP ', PACKET),
  ),
  'moving.png': joined(
    png({ IHDR: joined(words(60, 40), '\x08\x02\0\0\x01') }).subarray(0, 33),
    words(8),
    'acTL',
    words(2, 0, 0),
    png().subarray(33),
  ),
  'sensor.arw': sensorFile('SONY', { 513: long(1000), 514: long(THUMBNAIL.length) }),
  'sensor.nef': sensorFile('NIKON CORPORATION'),
  'sensor.dng': sensorFile('Maker', { 50706: { type: 1, values: [1, 4, 0, 0] } }),
  'phone.heic': joined(heic(), box('mpvd', movie())),
  'video.mp4': joined(
    box('ftyp', 'mp42\0\0\0\0isommp42'),
    box(
      'moov',
      box('mvhd', words(0, 3797403300, 3797403300, 1000, 95_000), Buffer.alloc(80)),
      PICTURES,
      SOUND,
      box('udta', box('\xa9xyz', '\0\x1a\x15\xc7-33.8600+151.2000-012.500/'), box('XMP_', PACKET)),
    ),
    box('mdat', 'frames'),
  ),
  'phone.mp4': movie({
    appleDate: '2024-05-01T10:15:00+0200',
    id: 'A-B',
    keys: { 'com.apple.quicktime.make': 'Apple' },
  }),
};

export const VIDEO = movie();
export const MOTION_PHOTO = withMpfPictures(
  (index) => photo({ xmp: containerXmp([['MotionPhoto', 'video/mp4', VIDEO.length]]), segments: [index] }),
  [
    [0x010001, THUMBNAIL],
    [0, VIDEO],
  ],
);
