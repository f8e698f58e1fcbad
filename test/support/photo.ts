// Builds JPEG files with the metadata that a test asks for.
import { encodePicture, randomPicture, segment } from './picture.js';

export const ascii = (text) => ({ type: 2, values: [...Buffer.from(text), 0] });
export const short = (...values) => ({ type: 3, values });
export const long = (...values) => ({ type: 4, values });
export const rational = (...values) => ({ type: 5, values });
export const opaque = (bytes) => ({ type: 7, values: [...Buffer.from(bytes)] });

const WIDTHS = { 1: 1, 2: 1, 3: 2, 4: 4, 5: 4, 7: 1, 10: 4 };

export function integers(values, width, littleEndian) {
  const bytes = Buffer.alloc(values.length * width);
  for (const [index, value] of values.entries()) {
    bytes[littleEndian ? 'writeUIntLE' : 'writeUIntBE'](value >>> 0, index * width, width);
  }
  return bytes;
}

/** A table at offset `at`, followed by its long values. A value may be a function of its own offset. */
export function directory(tags, at, littleEndian = false, next = 0) {
  const entries = Object.entries(tags).filter(([, value]) => value !== undefined);
  const table = [integers([entries.length], 2, littleEndian)];
  let data = Buffer.alloc(0);
  for (const [tag, value] of entries) {
    const valueAt = at + 6 + 12 * entries.length + data.length;
    const { type, values } = typeof value === 'function' ? value(valueAt) : value;
    const bytes = integers(values, WIDTHS[type], littleEndian);
    const count = type === 5 || type === 10 ? values.length / 2 : values.length;
    table.push(integers([Number(tag), type], 2, littleEndian), integers([count], 4, littleEndian));
    table.push(bytes.length > 4 ? integers([valueAt], 4, littleEndian) : Buffer.concat([bytes], 4));
    if (bytes.length > 4) data = Buffer.concat([data, bytes, Buffer.alloc(bytes.length % 2)]);
  }
  return Buffer.concat([...table, integers([next], 4, littleEndian), data]);
}

export function exifBlock({ ifd0 = {}, exif, gps, ifd1, thumbnail, littleEndian = false, padding = 0 }) {
  const build = (offsets) => {
    const pointers = { 34665: exif && long(offsets[1]), 34853: gps && long(offsets[2]) };
    const thumbnailTags = thumbnail ? { 513: long(offsets[4]), 514: long(thumbnail.length) } : {};
    const none = Buffer.alloc(0);
    return [
      directory({ ...ifd0, ...pointers }, 8, littleEndian, ifd1 || thumbnail ? offsets[3] : 0),
      exif ? directory(exif, offsets[1], littleEndian) : none,
      gps ? directory(gps, offsets[2], littleEndian) : none,
      ifd1 || thumbnail ? directory({ ...ifd1, ...thumbnailTags }, offsets[3], littleEndian) : none,
      thumbnail ?? none,
    ];
  };
  const offsets = [8];
  for (const part of build([0, 0, 0, 0, 0])) offsets.push(offsets.at(-1) + part.length);
  const header = Buffer.from(littleEndian ? '49492a0008000000' : '4d4d002a00000008', 'hex');
  return Buffer.concat([header, ...build(offsets), Buffer.alloc(padding)]);
}

export const exifSegment = (options) => segment(0xe1, 'Exif\0\0', exifBlock(options));
export const xmpSegment = (packet) => segment(0xe1, 'http://ns.adobe.com/xap/1.0/\0', Buffer.from(packet));

export function xmpPacket(attributes = '', elements = '', padding = 0) {
  return `<?xpacket begin="" id="W5M0MpCehiHzreSzNTczkc9d"?><x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#"><rdf:Description rdf:about=""
 xmlns:tiff="http://ns.adobe.com/tiff/1.0/" xmlns:exif="http://ns.adobe.com/exif/1.0/"
 xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmlns:dc="http://purl.org/dc/elements/1.1/"
 xmlns:photoshop="http://ns.adobe.com/photoshop/1.0/" ${attributes}${elements ? `>${elements}</rdf:Description>` : '/>'}
</rdf:RDF></x:xmpmeta>${' '.repeat(padding)}<?xpacket end="w"?>`;
}

/** `datasets` is a list of [record << 8 | number, value]. */
export function iptcSegment(datasets) {
  const data = Buffer.concat(
    datasets.flatMap(([id, value]) => [
      Buffer.of(0x1c),
      integers([id, Buffer.from(value).length], 2),
      Buffer.from(value),
    ]),
  );
  return segment(
    0xed,
    'Photoshop 3.0\x008BIM\x04\x04\0\0',
    integers([data.length], 4),
    data,
    Buffer.alloc(data.length % 2),
  );
}

export function withSegments(jpeg, segments, trailer = Buffer.alloc(0)) {
  return Buffer.concat([jpeg.subarray(0, 2), ...segments, jpeg.subarray(2), trailer]);
}

/** A camera's file. `date: null` leaves the date out; different seeds give different pictures. */
export function photo({
  date = '2024:05:01 10:15:00',
  orientation = 1,
  subSeconds,
  offset,
  seed = 1,
  picture = encodePicture(randomPicture({ seed, densities: [0, 0.05] })),
  ifd0,
  exif,
  xmp,
  segments = [],
  trailer,
  ...block
} = {}) {
  const text = (value) => (value === undefined || value === null ? undefined : ascii(value));
  const tags = {
    ifd0: { 274: orientation === null ? undefined : short(orientation), ...ifd0 },
    exif: { 36867: text(date), 36881: text(offset), 37521: text(subSeconds), ...exif },
  };
  return withSegments(
    picture,
    [exifSegment({ ...tags, ...block }), ...(xmp ? [xmpSegment(xmp)] : []), ...segments],
    trailer,
  );
}

/** A file with further pictures after its own, listed in an MPF index. Each is [type, bytes]. */
export function withMpfPictures(build, pictures) {
  const index = (firstLength, origin) => {
    let start = firstLength;
    const rows = pictures.flatMap(([type, bytes]) => {
      start += bytes.length;
      return [type, bytes.length, start - bytes.length - origin, 0];
    });
    const tags = {
      45056: opaque('0100'),
      45057: long(pictures.length + 1),
      45058: opaque(integers([0x030000, firstLength, 0, 0, ...rows], 4)),
    };
    return segment(0xe2, 'MPF\0', exifBlock({ ifd0: tags }));
  };
  const draft = build(index(0, 0));
  return Buffer.concat([build(index(draft.length, draft.indexOf('MPF\0') + 4)), ...pictures.map(([, bytes]) => bytes)]);
}

/** Google's directory of a file's parts. Each after the first is [semantic, type, length]. */
export function containerXmp(items, firstLength = 0) {
  const rows = [['Primary', 'image/jpeg', firstLength], ...items].map(
    ([semantic, mime, length]) =>
      `<rdf:li rdf:parseType="Resource"><C:Item I:Semantic="${semantic}" I:Mime="${mime}" I:Length="${length}"/></rdf:li>`,
  );
  return xmpPacket(
    'xmlns:C="http://ns.google.com/photos/1.0/container/" xmlns:I="http://ns.google.com/photos/1.0/container/item/"',
    `<C:Directory><rdf:Seq>${rows.join('')}</rdf:Seq></C:Directory>`,
  );
}

export function samsungTrailer(contents) {
  const words = (...values) => integers(values, 4, true);
  const blocks = Object.entries(contents).map(([name, data]) =>
    Buffer.concat([words(0x0a300000, name.length), Buffer.from(name), Buffer.from(data)]),
  );
  const rows = blocks.map(({ length }, at) => words(0x0a300000, Buffer.concat(blocks.slice(at)).length, length));
  const table = Buffer.concat([Buffer.from('SEFH'), words(106, rows.length), ...rows]);
  return Buffer.concat([...blocks, table, words(table.length), Buffer.from('SEFT')]);
}
