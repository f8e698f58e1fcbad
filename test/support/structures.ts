// One sound file of each format that `probe` dissects, and the means to look at what it finds.
import { crc32 } from 'node:zlib';
import { bufferSource } from '../../src/containers/source.js';
import { everyPart } from '../../src/probe/dissection.js';
import { probe } from '../../src/probe/probe.js';
import { box, bytesOf, exifOf, heic, MOVIE_START, riff } from './media.js';
import {
  ascii,
  directory,
  exifBlock,
  integers,
  iptcSegment,
  long,
  opaque,
  photo,
  samsungTrailer,
  withMpfPictures,
} from './photo.js';
import { encodePicture, randomPicture, segment } from './picture.js';

export const joined = (...parts) => bytesOf(parts);
export const big = (...values) => integers(values, 4);
export const little = (...values) => integers(values, 4, true);
const zeros = (length) => Buffer.alloc(length);
const wide = (value) => little(value, 0);

export const SMALL = encodePicture(randomPicture({ width: 16, height: 8, densities: [0.05] }));

export function patched(bytes, at, replacement) {
  const copy = Buffer.from(bytes);
  joined(replacement).copy(copy, at);
  return copy;
}

export const chunk = (type, data = '') => joined(big(data.length), type, data, big(crc32(joined(type, data))));

export const track = (offsets, entry = box('avc1', zeros(24), integers([64, 48], 2), zeros(50)), ...tables) =>
  box(
    'trak',
    box(
      'mdia',
      box(
        'minf',
        box('stbl', box('stsd', big(0, 1), entry), ...tables, box('stco', big(0, offsets.length, ...offsets))),
      ),
    ),
  );
export const index = (...boxes) => box('moov', box('mvhd', big(0, 0, 0, 1000, 2500)), ...boxes);
const VIDEO = joined(MOVIE_START, box('mdat', 'frames'), index(track([MOVIE_START.length + 8])));

function cr3() {
  const canon = box(
    'uuid',
    Buffer.from('85c0b687820f11e08111f4ce462b6a48', 'hex'),
    box('CMT4', exifBlock({ ifd0: { 1: ascii('N') } })),
  );
  const head = (at) =>
    joined(
      box('ftyp', 'crx \0\0\0\0'),
      index(canon, track([at], box('CRAW', zeros(82)), box('stsz', big(0, SMALL.length, 1)))),
    );
  return joined(head(head(0).length + 8), box('mdat', SMALL));
}

/** Each record is [code, bytes]. */
function heap(records) {
  let at = 0;
  const rows = records.map(([code, { length }]) => {
    at += length;
    return joined(integers([code], 2, true), little(length, at - length));
  });
  return joined(...records.map(([, bytes]) => bytes), integers([records.length], 2, true), ...rows, little(at));
}

function x3f(sections) {
  let at = 40;
  const rows = Object.entries(sections).map(([name, { length }]) => {
    at += length;
    return joined(little(at - length, length), name);
  });
  return joined(
    'FOVb',
    little(0x20000),
    zeros(32),
    ...Object.values(sections),
    'SECd',
    little(0x20000, rows.length),
    ...rows,
    little(at),
  );
}

const CODESTREAM = joined(
  '\xff\x4f',
  segment(0x51, '\0\0', big(16, 8, 0, 0, 16, 8, 0, 0), '\0\x01\x07\x01\x01'),
  segment(0x90, '\0\0', big(19), '\0\x01'),
  '\xff\x93coded\xff\xd9',
);
const mrwBlock = (type, ...parts) => joined(`\0${type}`, big(joined(...parts).length), ...parts);
const bigEntry = (tag, value) => joined(integers([tag, 16], 2, true), wide(1), wide(value));
const nikonNote = opaque(joined('Nikon\0\x02\x10\0\0MM\0*\0\0\0\x08', directory({ 4: ascii('NORMAL') }, 8)));

export const SOUND = {
  JPEG: photo({
    picture: SMALL,
    thumbnail: SMALL,
    exif: { 37500: nikonNote },
    segments: [iptcSegment([[0x219, 'sea']])],
  }),
  MPF: withMpfPictures((mpf) => photo({ picture: SMALL, segments: [mpf] }), [[0x010001, SMALL]]),
  Samsung: joined(SMALL, samsungTrailer({ MotionPhoto_Data: VIDEO })),
  TIFF: joined(exifBlock({ ifd0: { 273: long(54, 58), 279: long(4, 6) } }), 'firstsecon'),
  BigTIFF: joined('II+\0\x08\0\0\0', wide(16), wide(2), bigEntry(273, 72), bigEntry(279, 6), wide(0), 'pixels'),
  PNG: joined(
    '\x89PNG\r\n\x1a\n',
    chunk('IHDR', joined(big(16, 8), '\x08\x02\0\0\0')),
    chunk('IDAT', 'data'),
    chunk('eXIf', exifOf()),
    chunk('IEND'),
  ),
  WebP: riff('RIFF', 'WEBP', riff('VP8L', '\x2f', little(15 | (7 << 14))), riff('EXIF', exifOf())),
  AVI: riff('RIFF', 'AVI ', riff('LIST', 'hdrl', riff('strn', 'name')), riff('LIST', 'movi', riff('00dc', 'frame'))),
  HEIC: heic({ data: '' }),
  MP4: VIDEO,
  CR3: cr3(),
  JP2: joined(box('jP  ', '\r\n\x87\n'), box('jp2h', box('ihdr', big(8, 16), '\0\x01')), box('jp2c', CODESTREAM)),
  J2K: CODESTREAM,
  JXL: joined(box('JXL ', '\r\n\x87\n'), box('ftyp', 'jxl \0\0\0\0'), box('jxlc', '\xff\x0acoded')),
  CRW: joined(
    'II',
    little(26),
    'HEAPCCDR',
    zeros(12),
    heap([
      [0x2005, 'sensor'],
      [0x300a, heap([[0x0816, 'CRW_1.CRW\0']])],
      [0x2007, SMALL],
    ]),
  ),
  MRW: joined(
    mrwBlock('MRM', mrwBlock('PRD', '27200001', integers([2, 2, 2, 2], 2), '\x0c\x0c'), mrwBlock('TTW', exifOf())),
    'sensor',
  ),
  RAF: joined(
    Buffer.concat([joined('FUJIFILMCCD-RAW 0201FF392201X100')], 84),
    big(166, SMALL.length, 148, 12, 160, 6),
    zeros(40),
    big(1),
    integers([0x100, 4, 8, 16], 2),
    'sensor',
    SMALL,
  ),
  X3F: x3f({ PROP: joined('SECp', little(0x20000, 0)), IMA2: joined('SECi', little(0x20000, 2, 18, 16, 8, 0), SMALL) }),
};

/** By path. The file as a whole has the empty one. */
export function partsOf(bytes, request = {}) {
  const { root } = probe(bufferSource(bytes), request);
  return [['', root], ...[...everyPart(root)].map(([part, path]) => [path, part])];
}

export const findingsOf = (bytes, request = {}) =>
  partsOf(bytes, request).flatMap(([path, { findings }]) =>
    findings.map(({ level, code }) => `${level} ${code} /${path}`),
  );
