// Files with every tag of our tables, and with values that no specification allows.
import fc from 'fast-check';
import { typeBytes } from '../../src/containers/tiff.js';
import { IPTC_TABLE } from '../../src/metadata/fields/iptc.js';
import { ICC_MAKERS } from '../../src/metadata/tags/icc-makers.js';
import { ICC_NAMES } from '../../src/metadata/tags/icc-table.js';
import { GPS_TABLE, MAIN_TABLE } from '../../src/metadata/tags/shown-table.js';
import { ascii, integers, iptcSegment, long, opaque, photo, rational, short, xmpPacket } from './photo.js';
import { segment } from './picture.js';
import { iccProfile, iccSegment, languages, list, translated, words } from './tagged.js';

const signed = (...values) => ({ type: 10, values });
const bytes = (...values) => ({ type: 1, values });
const utf16 = (text) => [...Buffer.from(`${text}\0`, 'utf16le')];
const named = (prefix, files) => Object.fromEntries(files.map((file, at) => [`${prefix}-${at}.jpg`, file]));

const WHOLE = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 16, 24, 25, 89, 255, 256, 32767, 65535].map((value) => short(value));
const FRACTIONS = [
  [0, 1],
  [0, 0],
  [1, 0],
  [1, 3],
  [1, 8000],
  [10, 35],
  [28, 10],
  [5, 4],
  [2, 3],
  [1234567, 1000],
  [1, 4e9],
  [4294967295, 1],
  [45, 20],
];
const SIGNED = [
  [-1, 3],
  [-2, 3],
  [-7, 10],
  [-3, 2],
  [1, 3],
  [0, 0],
  [0, 100],
  [1, 0],
  [-5, 1],
  [2147483647, 1],
  [-2147483648, 1],
  [7643856, 1000000],
];
const TEXTS = [
  '',
  ' ',
  'text',
  ' padded  ',
  'Zoë 写真',
  'two\nlines',
  'N',
  'S',
  'W',
  'K',
  'A',
  '2',
  '007',
  '2024:05:01 10:15:00',
  '2024:05:01',
  '    :  :     :  :  ',
  '+02:00',
  'R98',
  'Name: value',
];

/** By the type that ExifTool's manual gives a tag. */
const VALUES = {
  whole: [...WHOLE, long(70000)],
  fraction: [...FRACTIONS.map((one) => rational(...one)), short(4)],
  signed: SIGNED.map((one) => signed(...one)),
  text: TEXTS.map(ascii),
};
const TRIPLES = [
  [48, 1, 51, 1, 2999, 100],
  [0, 1, 0, 1, 0, 1],
  [0, 0, 0, 0, 0, 0],
  [23, 1, 59, 1, 59999999, 1000000],
  [12, 1, 3456, 100, 0, 1],
  [12, 1, 3456, 100, 0, 0],
  [123456, 10000, 0, 1, 0, 1],
].map((one) => rational(...one));
const MARKED = [
  'ASCII\0\0\0GPS ',
  '\0\0\0\0\0\0\0\0    ',
  'UNICODE\0\0C\0h\0l\0o\0\xeb',
  'plain text, unmarked',
  'ASCII\0\0\0',
].map((text) => opaque(Buffer.from(text, 'latin1')));
const OWN_VALUES = [
  [/^GPS((Dest)?L\w+itude|TimeStamp)$/, TRIPLES],
  [/^(UserComment|GPSProcessingMethod|GPSAreaInformation)$/, MARKED],
  [/^XP/, [bytes(...utf16('Zoë;写真')), bytes(0, 0)]],
  [/^(GPSVersionID|DNG\w*Version|CFAP\w+(Color|2))$/, [bytes(2, 3, 0, 0), bytes(0, 1, 2)]],
  [/^(Exif|Flashpix|Interop)Version$/, [opaque('0232'), ascii('0100')]],
  [/^ComponentsConfiguration$/, [[1, 2, 3, 0], [4, 5, 6, 0], [9]].map(opaque)],
  [/^FileSource$/, [[3], [3, 0, 0, 0], [0]].map(opaque)],
  [/^(SceneType|RenderingIntent)$/, [bytes(1), bytes(0), opaque([1])]],
  [/LensInfo$/, [rational(18, 1, 55, 1, 35, 10, 0, 0), rational(50, 1, 50, 1, 0, 1, 0, 1), rational(1, 3)]],
  [/^(ISO|SubjectArea|BitsPerSample|StripOffsets|SampleFormat)$/, [short(0), short(400), long(70000), short(100, 200)]],
  [
    /^CFAPattern$/,
    [
      [0, 2, 0, 2, 0, 1, 1, 2],
      [2, 0, 2, 0, 1, 0, 2, 1],
      [0, 0, 0, 0],
    ].map(opaque),
  ],
  [
    /^CompositeImageExposureTimes$/,
    [
      opaque(
        Buffer.concat([
          words(1, 2, 1, 4, 1, 8, 1, 50, 1, 100, 1, 200, 1, 400),
          integers([1, 2], 2),
          words(1, 60, 1, 30),
        ]),
      ),
    ],
  ],
  [/Digest$|UniqueID$(?<!ImageUniqueID)/, [bytes(...Array(16).keys())]],
  [/^YCbCrSubSampling$/, [short(2, 1), short(3, 3)]],
];

/** `typeOf` gives ExifTool's type for a tag. File N has the Nth value of each tag. */
export function exifFiles(typeOf) {
  const valuesOf = (table, id, name) => {
    const type = typeOf(table, id, name);
    const kind = /^rational\d+s/.test(type)
      ? 'signed'
      : /^(rational|float|double)/.test(type)
        ? 'fraction'
        : /^(string|undef)/.test(type)
          ? 'text'
          : 'whole';
    return OWN_VALUES.find(([names]) => names.test(name))?.[1] ?? VALUES[kind];
  };
  const nth = (table, label, at) =>
    Object.fromEntries(
      [...table].map(([id, { name }]) => {
        const values = valuesOf(label, id, name);
        return [id, values[at % values.length]];
      }),
    );
  return named(
    'exif',
    VALUES.whole.map((_, at) =>
      photo({
        exif: nth(MAIN_TABLE, 'Exif::Main', at),
        gps: nth(GPS_TABLE, 'GPS::Main', at),
        littleEndian: at % 2 === 1,
      }),
    ),
  );
}

export function iptcFiles() {
  const texts = ['text', '', ' padded ', 'Zoë', '1', '01', 'a', 'P', '2M', '1:0:5:-00001', '\0\x04', '\0\x0b'];
  const dates = ['20240501', '2024:05:01', '2024-05-01', '00000000', '2024', ''];
  const times = ['101500+0200', '101500', '10:15:00', '10:15:00-05:30', '101500-0000', '1015', ''];
  const valueFor = (id, text) =>
    id === 0x15a
      ? '\x1b%G'
      : IPTC_TABLE.get(id).form.decode && text[0] !== '\0'
        ? '\0\x02'
        : text.replace('\0', IPTC_TABLE.get(id).form.decode ? '\0' : '');
  const ids = [...IPTC_TABLE.keys()].sort((a, b) => (a === 0x15a ? -1 : b === 0x15a ? 1 : a - b));
  return named(
    'iptc',
    texts.map((text, at) =>
      photo({
        date: null,
        segments: [
          iptcSegment(
            ids.flatMap((id) =>
              Array(IPTC_TABLE.get(id).isList ? 1 + (at % 2) : 1).fill([
                id,
                /Date/.test(IPTC_TABLE.get(id).name)
                  ? dates[at % dates.length]
                  : /Time/.test(IPTC_TABLE.get(id).name)
                    ? times[at % times.length]
                    : valueFor(id, text),
              ]),
            ),
          ),
        ],
      }),
    ),
  );
}

/** The types that the specification allows for each signature. Any other has a curve or a table. */
const ELEMENTS = [
  [
    /^(desc|cprt|dmnd|dmdd|dscm|vued|scrd)$/,
    [
      ['text', 'Some text\0'],
      ['desc', words(5), 'Name\0', Buffer.alloc(78)],
      translated({ enUS: 'Wide', deDE: 'Weit', jaJP: '広い' }),
    ],
  ],
  [/^(tech|rig\d|ciis)$/, ['dcam', 'prmg', 'CRT '].map((signature) => ['sig ', signature])],
  [/XYZ$|^(wtpt|bkpt|lumi)$/, [['XYZ ', words(0xf6d6, -0x8000, 1)]]],
  [/^chad$/, [['sf32', words(0x10000, -1, 0, 0x7fffffff)]]],
  [/^calt$/, [['dtim', integers([2024, 5, 1, 10, 15, 0], 2)]]],
  [
    /^targ$/,
    [
      ['text', 'IT8.7/2\0'],
      ['text', 'IT8.7/2 '.repeat(20)],
    ],
  ],
  [/^/, [['curv', words(1), '\x02\x33']]],
];

export function iccFiles() {
  const elementOf = (signature, at) => {
    const [, choices] = ELEMENTS.find(([signatures]) => signatures.test(signature));
    return choices[at % choices.length];
  };
  const makers = [...Object.keys(ICC_MAKERS), 'who?'];
  const signatures = Object.keys(ICC_NAMES);
  const withElements = [...Array(9).keys()].flatMap((at) =>
    [signatures.slice(0, 40), signatures.slice(40)].map((some) =>
      iccProfile(
        {
          ...Object.fromEntries(some.map((signature) => [signature, elementOf(signature, at)])),
          view: ['view', words(1, 2, 3, 4, 5, 6, at)],
          meas: ['meas', words(at, 1, 2, 3, at, 655 * at, at)],
          chrm: ['chrm', integers([3, at], 2), words(1000, 2000, 3000, 4000, 5000, 6000)],
          cicp: ['cicp', Buffer.of(at + 4, at + 9, at, at % 2)],
        },
        { 44: words(at), 60: words(3 * at), 64: words(at), 84: Buffer.alloc(16, at) },
      ),
    ),
  );
  const withMakers = makers
    .filter((_, at) => at % 3 === 0)
    .map((_, at) =>
      iccProfile(
        { cprt: elementOf('cprt', 0) },
        { 4: makers[3 * at], 48: makers[3 * at + 1] ?? '', 80: makers[3 * at + 2] ?? '' },
      ),
    );
  return named(
    'icc',
    [...withElements, ...withMakers].map((profile) => photo({ segments: [iccSegment(profile)] })),
  );
}

/** What composites are made of, each present, odd or missing. */
export function compositeFiles() {
  const some = (...values) => fc.constantFrom(undefined, ...values);
  const fractions = (...pairs) => some(...pairs.map((pair) => rational(...pair)));
  const texts = (...all) => some(...all.map(ascii));
  const date = texts('2024:05:01 10:15:00', '2024:05:01 10:15:00+01:00', '0000:00:00 00:00:00', '');
  const [fraction, offset] = [texts('25', '007 ', '', 'x'), texts('+02:00', '-5:30', '   :  ')];
  const angle = some(...TRIPLES);
  const tags = fc.record({
    ifd0: fc.record({ 271: texts('Canon', 'Maker'), 306: date }),
    exif: fc.record({
      33434: fractions([1, 250], [30, 1], [0, 1], [0, 0], [10, 35]),
      33437: fractions([28, 10], [0, 1], [0, 0], [95, 100]),
      34855: some(short(100), short(0), short(6400), short(0, 200)),
      37377: some(signed(8, 1), signed(-7, 3), signed(0, 1)),
      37378: fractions([0, 1], [3, 1], [970, 163]),
      37382: fractions([3, 1], [0, 1], [1, 10], [4294967295, 1], [0, 0]),
      37386: fractions([50, 1], [0, 1], [0, 0], [425, 100]),
      41989: some(short(0), short(28), short(75)),
      40962: some(short(4000), short(0)),
      40963: some(short(3000)),
      41486: fractions([4000000, 877], [1640, 1], [0, 1]),
      41487: fractions([3000000, 585], [1640, 1]),
      41488: some(short(2), short(3), short(4)),
      36867: date,
      36868: date,
      36880: offset,
      36881: offset,
      36882: offset,
      37520: fraction,
      37521: fraction,
      37522: fraction,
    }),
    gps: fc.record({
      1: texts('N', 'S', 's', ''),
      2: angle,
      3: texts('E', 'W'),
      4: angle,
      5: some(bytes(0), bytes(1), bytes(2), bytes(3)),
      6: fractions([1239, 100], [0, 1], [0, 0]),
      7: angle,
      19: texts('S'),
      20: angle,
      29: texts('2024:05:01', '2024-05-01', ''),
    }),
  });
  return named(
    'composite',
    fc.sample(fc.noBias(tags), { numRuns: 300, seed: 1 }).map((one) => photo({ date: null, ...one })),
  );
}

const NAMESPACES =
  'xmlns:my="http://example.com/my/" xmlns:xapMM="http://ns.adobe.com/xap/1.0/mm/" xmlns:e="http://ns.adobe.com/xap/1.0/sType/ResourceEvent#" xmlns:Photo="http://ns.microsoft.com/photo/1.0"';

/** The ways in which RDF can say a thing, in namespaces known and unknown. */
export function xmpSpellings() {
  const event = (action) => `<e:action>${action}</e:action><e:when>2024-05-01T10:15+02:00</e:when>`;
  const elements = [
    '<my:plain>text &amp; more &#x1F600;</my:plain><my:empty/><my:blank> </my:blank><my:lines>\n a\n b\n</my:lines>',
    '<my:fraction>1/3</my:fraction><my:zero>0/0</my:zero><my:when>2024-05-01T10:15:00Z</my:when><my:day>2024-05-01</my:day>',
    '<my:ALL_CAPS>a</my:ALL_CAPS><my:snake_case>b</my:snake_case><my:dash-ed>c</my:dash-ed><my:dot.ted>d</my:dot.ted><my:X>e</my:X>',
    `<my:one>${list('Bag', 'a')}</my:one><my:two>${list('Seq', 'a', '', 'a')}</my:two><my:none><rdf:Bag/></my:none><my:either>${list('Alt', 'a', 'b')}</my:either>`,
    `<my:words>${languages({ 'x-default': 'a', 'EN-us': 'b', 'zh-Hant-TW': 'c' })}</my:words><dc:title>${languages({ de: 'Hafen' })}</dc:title>`,
    '<my:outer rdf:parseType="Resource"><my:inner my:a="1" my:b="2"/><my:c><rdf:Description my:d="3"><my:e>4</my:e></rdf:Description></my:c></my:outer>',
    '<my:link rdf:resource="http://example.com/"/><my:qualified rdf:parseType="Resource"><rdf:value>v</rdf:value><my:unit>m</my:unit></my:qualified>',
    '<my:hollow rdf:parseType="Resource">\n  </my:hollow><my:data><![CDATA[a < b]]></my:data><my:noted><!-- no -->yes</my:noted>',
    `<xapMM:History><rdf:Seq><rdf:li rdf:parseType="Resource">${event('saved')}</rdf:li><rdf:li e:action="derived"/><rdf:li><rdf:Description>${event('saved')}</rdf:Description></rdf:li></rdf:Seq></xapMM:History>`,
    '<dc:title>1/2</dc:title><dc:subject>alone</dc:subject><xmp:Label>2024-05-01T10:15:00</xmp:Label><Photo:Rating>75</Photo:Rating>',
    '<xmp:CreateDate>2024</xmp:CreateDate><xmp:ModifyDate>2024-05</xmp:ModifyDate><xmp:MetadataDate>2024:05:01 10:15:00</xmp:MetadataDate><photoshop:DateCreated>soon</photoshop:DateCreated>',
    `<exif:GPSLatitude>33,51.6S</exif:GPSLatitude><exif:GPSLongitude>151,12,30W</exif:GPSLongitude><exif:GPSAltitude>125/10</exif:GPSAltitude><exif:GPSAltitudeRef>1</exif:GPSAltitudeRef>`,
    `<exif:GPSLatitude>-33.86</exif:GPSLatitude><exif:GPSLongitude/><exif:ISOSpeedRatings>${list('Seq', 100, 200)}</exif:ISOSpeedRatings><exif:FNumber>2.8</exif:FNumber><exif:ExposureTime>1/3</exif:ExposureTime><exif:FocalLength>100/3</exif:FocalLength>`,
    '<exif:Flash exif:Fired="true" exif:Return="3" exif:Mode="3" exif:Function="False" exif:RedEyeMode="True"/><exif:ApertureValue>24/7</exif:ApertureValue><exif:ExposureBiasValue>-2/3</exif:ExposureBiasValue>',
  ];
  return named(
    'xmp',
    elements.map((one) => photo({ xmp: xmpPacket(NAMESPACES, one) })),
  );
}

/** Entries of a type that their tag should not have, as cameras and editors write them. */
export function mistypedFiles() {
  const real = (write, size, value) => {
    const stored = Buffer.alloc(size);
    stored[write](value);
    return stored;
  };
  const entries = [
    [0x829d, 11, real('writeFloatBE', 4, 2.8)],
    [0x9203, 12, real('writeDoubleBE', 8, 1 / 3)],
    [0x9204, 8, Buffer.of(0xff, 0xfe)],
    [0x882a, 8, Buffer.of(0xff, 0xfb, 0, 1)],
    [0x9400, 6, Buffer.of(0xfb)],
    [0x0112, 4, words(6)],
    [0x0112, 1, Buffer.of(6)],
    [0x8827, 2, Buffer.from('400\0')],
    [0x013b, 129, Buffer.from('Zoë\0')],
    [0x010e, 7, Buffer.from('No end')],
    [0x010e, 2, Buffer.from('cut\0stale')],
    [0x8298, 2, Buffer.from('Ann \0Bo\0')],
    [0x8298, 2, Buffer.from(' \0Bo\0')],
    [0x9286, 2, Buffer.from('A plain comment\0')],
    [0x9000, 7, Buffer.from('022\0')],
    [0xa301, 2, Buffer.from('\x01')],
    [0xa300, 3, Buffer.of(0, 3)],
    [0x9101, 2, Buffer.of(1, 2, 3, 0)],
    [0x9209, 7, Buffer.of(1)],
    [0x010f, 2, Buffer.alloc(0)],
  ];
  const fileOf = ([tag, type, stored]) => {
    const bytes = photo({ orientation: null, ifd0: { [tag]: opaque(stored) } });
    const row = bytes.indexOf(integers([tag, 7], 2));
    bytes.writeUInt16BE(type, row + 2);
    bytes.writeUInt32BE(stored.length / typeBytes(type), row + 4);
    return bytes;
  };
  const comments = [['one', 'two'], ['ended\0'], ['a\0b'], ['']];
  return named('mistyped', [
    ...entries.map(fileOf),
    ...comments.map((all) => photo({ segments: all.map((one) => segment(0xfe, one)) })),
  ]);
}
