import { describe, expect, test } from 'vitest';
import { isOwnField, preferred } from '../../src/metadata/fields/read.js';
import { riff } from '../support/media.js';
import { fieldsOf } from '../support/parity.js';
import { ascii, exifBlock, iptcSegment, long, opaque, photo, rational, short, xmpPacket } from '../support/photo.js';
import { segment } from '../support/picture.js';
import {
  iccSegment,
  joined,
  list,
  MOTION_PHOTO,
  PACKET,
  PROFILE,
  TAGGED_FILES,
  THUMBNAIL,
  VIDEO,
  words,
} from '../support/tagged.js';

const PHOTO = TAGGED_FILES['photo.jpg'];
const named = (bytes, wanted) => preferred(fieldsOf(bytes, (name) => name === wanted).fields)[0];
const printedOf = (bytes) =>
  Object.fromEntries(preferred(fieldsOf(bytes).fields).map(({ name, printed }) => [name, printed]));

describe('values', () => {
  test.each([
    ['photo.jpg', 'File:MIMEType', 'image/jpeg'],
    ['photo.jpg', 'File:Comment', 'A comment'],
    ['photo.jpg', 'JFIF:JFIFVersion', '1.02', '1 2'],
    ['photo.jpg', 'ExifIFD:ExposureTime', '1/250', '0.004'],
    ['photo.jpg', 'GPS:GPSTimeStamp', '08:15:00.5'],
    ['photo.jpg', 'IPTC:Keywords', ['sea', 'boat']],
    ['photo.jpg', 'XMP-dc:Title-de-DE', 'Hafen'],
    ['photo.jpg', 'ICC-header:ProfileVersion', '4.3.0', '1072'],
    ['photo.jpg', 'ICC_Profile:ProfileDescription', 'Wide'],
    ['photo.jpg', 'ICC_Profile:MediaWhitePoint', '0.9642 1 0.82491'],
    ['photo.jpg', 'Composite:GPSPosition', `33 deg 51' 36.00" S, 151 deg 12' 0.00" E`, '-33.86 151.2'],
    ['photo.jpg', 'Composite:GPSAltitude', '12.5 m Below Sea Level', '-12.5'],
    ['photo.jpg', 'Composite:SubSecDateTimeOriginal', '2024:05:01 10:15:00.25+02:00'],
    ['photo.jpg', 'Composite:DateTimeCreated', '2024:05:01 10:15:00+02:00'],
    ['photo.jpg', 'Composite:LightValue', '9.9', '9.93663793900257'],
    ['photo.jpg', 'Composite:ScaleFactor35efl', '1.4', '1.42857142857143'],
    ['scan.tif', 'XMP-xmp:Rating', '4'],
    ['scan.tif', 'IPTC:City', 'Rio'],
    ['astray.jpg', 'IPTC:City', 'Lima'],
    ['sensor.nef', 'File:FileTypeExtension', 'nef', 'NEF'],
    ['sensor.nef', 'SubIFD:ImageWidth', '6000'],
    ['sensor.dng', 'Composite:Megapixels', '24.0', '24'],
    ['drawing.png', 'PNG:MyNote', 'café'],
    ['drawing.png', 'PNG:CreationTime', '2024:05:01 10:15:00+02:00'],
    ['moving.png', 'File:FileType', 'APNG'],
    ['web.webp', 'Composite:ImageSize', '60x40', '60 40'],
    ['phone.heic', 'ExifIFD:DateTimeOriginal', '2024:05:01 10:15:00'],
    ['video.mp4', 'QuickTime:Duration', '0:01:35', '95'],
    ['video.mp4', 'Composite:Rotation', '90'],
    ['video.mp4', 'Composite:GPSLongitude', `151 deg 12' 0.00" E`, '151.2'],
    ['phone.mp4', 'Keys:CreationDate', '2024:05:01 10:15:00+02:00'],
  ])('%s has %s', (file, tag, printed, numeric = printed) => {
    const [group, name] = tag.split(':');
    expect(named(TAGGED_FILES[file], name)).toMatchObject({ group, printed, numeric });
  });

  test('asking for one name gives what reading everything gives', () => {
    const plain = ({ typed, bytes, ...rest }) => rest;
    for (const bytes of [...Object.values(TAGGED_FILES), MOTION_PHOTO]) {
      const { fields } = fieldsOf(bytes);
      for (const wanted of new Set(fields.map(({ name }) => name)))
        expect(fieldsOf(bytes, (name) => name === wanted).fields.map(plain)).toEqual(
          fields.filter(({ name }) => name === wanted).map(plain),
        );
    }
  });

  test("the thumbnail's and JFIF's tags yield to the picture's", () => {
    const jfif = segment(0xe0, 'JFIF\0\x01\x02\x01\0\x48\0\x48\0\0');
    const bytes = photo({
      orientation: 6,
      ifd0: { 282: rational(300, 1) },
      ifd1: { 274: short(1), 282: rational(1, 1) },
      segments: [jfif],
    });
    expect(printedOf(bytes)).toMatchObject({ Orientation: 'Rotate 90 CW', XResolution: '300', YResolution: '72' });
  });

  test('structures in any namespace are flattened', () => {
    const people = '<rdf:Bag><rdf:li my:name="Ann" my:share="1/4"/><rdf:li my:name="Bo"/></rdf:Bag>';
    const { fields } = fieldsOf(
      photo({ xmp: xmpPacket('xmlns:my="http://example.com/"', `<my:people>${people}</my:people>`) }),
    );
    expect(fields.filter(({ group }) => group === 'XMP-my')).toMatchObject([
      { name: 'PeopleName', printed: ['Ann', 'Bo'] },
      { name: 'PeopleShare', printed: '0.25' },
    ]);
  });

  test('extended XMP is put together in the order of its offsets, if it belongs to the packet', () => {
    const digest = 'A'.repeat(32);
    const rest = Buffer.from(xmpPacket('', `<dc:subject>${list('Bag', 'far', 'away')}</dc:subject>`));
    const part = (from, to) =>
      segment(0xe1, 'http://ns.adobe.com/xmp/extension/\0', digest, words(rest.length, from), rest.subarray(from, to));
    const naming = (one) =>
      photo({
        xmp: xmpPacket(`xmlns:n="http://ns.adobe.com/xmp/note/" n:HasExtendedXMP="${one}"`),
        segments: [part(200), part(0, 200)],
      });
    expect([digest, 'B'.repeat(32)].map((one) => printedOf(naming(one)).Subject)).toEqual([['far', 'away'], undefined]);
  });

  test.each([['utf8'], ['latin1']])('text in %s reads the same', (encoding) => {
    const text = Buffer.from('Zoë', encoding);
    const bytes = photo({ ifd0: { 315: { type: 2, values: [...text, 0] } }, segments: [iptcSegment([[0x25a, text]])] });
    expect(printedOf(bytes)).toMatchObject({ Artist: 'Zoë', City: 'Zoë' });
  });

  test.each([
    [true, true],
    [true, false],
    [false, true],
    [false, false],
  ])('UTF-16 reads the same in any byte order (%s, %s)', (littleEndian, isTextLittle) => {
    const text = Buffer.from('Chloë', 'utf16le');
    const comment = opaque(joined('UNICODE\0', isTextLittle ? text : text.swap16()));
    expect(printedOf(photo({ littleEndian, exif: { 37510: comment } })).UserComment).toBe('Chloë');
  });

  test('a composite that a maker note may change is left out', () => {
    const from = (make) =>
      printedOf(photo({ ifd0: { 271: ascii(make) }, exif: { 33437: rational(4, 1), 37500: opaque('a note') } }))
        .Aperture;
    expect([from('Maker'), from('KODAK')]).toEqual(['4.0', undefined]);
  });
});

describe('typed values', () => {
  const day = { type: 'date', year: 2024, month: 5, day: 1 };

  test.each([
    ['ExposureTime', { type: 'rational', numerator: 1, denominator: 250 }],
    ['FocalLength', { type: 'rational', numerator: 35, denominator: 1 }],
    ['ISO', { type: 'number', number: 200 }],
    ['Model', { type: 'text', text: 'Model 1' }],
    ['GPSLatitude', { type: 'number', number: -33.86 }],
    ['DateCreated', day],
    ['CreateDate', { ...day, hour: 10, minute: 15, second: 0.25, offsetMinutes: 120 }],
    ['GPSTimeStamp', { type: 'date', hour: 8, minute: 15, second: 0.5, offsetMinutes: 0 }],
    ['Subject', { type: 'list', items: ['sea', 'boat'].map((text) => ({ type: 'text', text })) }],
    ['Title', { type: 'languages', texts: { 'x-default': 'Harbour', 'de-de': 'Hafen' } }],
    ['ThumbnailImage', { type: 'bytes', length: THUMBNAIL.length }],
  ])('%s', (name, value) => {
    expect(named(PHOTO, name).typed()).toEqual(value);
  });

  test('a clock that was never set gives text, and digits in a text tag stay text', () => {
    const bytes = photo({ date: '0000:00:00 00:00:00', exif: { 42033: ascii('007') } });
    expect(['DateTimeOriginal', 'SerialNumber'].map((name) => named(bytes, name).typed().type)).toEqual([
      'text',
      'text',
    ]);
  });
});

describe('binary fields', () => {
  test.each([
    ['ThumbnailImage', PHOTO, THUMBNAIL],
    ['ThumbnailImage', TAGGED_FILES['drawing.png'], THUMBNAIL],
    ['ICC_Profile', PHOTO, PROFILE],
    ['ICC_Profile', TAGGED_FILES['drawing.png'], PROFILE],
    ['XMP', TAGGED_FILES['web.webp'], Buffer.from(PACKET)],
    ['PreviewImage', MOTION_PHOTO, THUMBNAIL],
    ['MotionPhotoVideo', MOTION_PHOTO, VIDEO],
    ['MotionPhotoVideo', TAGGED_FILES['phone.heic'], VIDEO],
    ['XMP', riff('RIFF', 'WEBP', riff('XMP\0', PACKET)), Buffer.from(PACKET)],
    ['EmbeddedVideoFile', TAGGED_FILES['samsung.jpg'], VIDEO],
  ])('%s has its bytes (%#)', (name, file, bytes) => {
    expect(named(file, name).bytes()).toEqual(bytes);
  });

  test('whole blocks come only by name', () => {
    expect(
      [undefined, () => true].map((wants) => fieldsOf(PHOTO, wants).fields.some(({ name }) => name === 'XMP')),
    ).toEqual([false, false]);
  });

  test('a stale offset gives no thumbnail', () => {
    const stale = photo({ ifd1: { 513: long(8), 514: long(20) } });
    expect(fieldsOf(stale, (name) => name === 'ThumbnailImage')).toEqual({
      fields: [],
      warnings: ['its ThumbnailImage is not where its EXIF data says'],
    });
  });

  test('a video that an editor dropped is not made up from the picture', () => {
    expect(
      named(joined(MOTION_PHOTO.subarray(0, -VIDEO.length), Buffer.alloc(900)), 'MotionPhotoVideo'),
    ).toBeUndefined();
  });
});

describe('damage', () => {
  test.each([
    [/XMP data is not well-formed/, photo({ xmp: '<a><b></a>' })],
    [/part of its colour profile is missing/, photo({ segments: [iccSegment(PROFILE.subarray(0, 100), 1, 2)] })],
    [/colour profile is damaged/, photo({ segments: [iccSegment(PROFILE.subarray(0, 100))] })],
    [/directory InteropIFD of its EXIF data is damaged/, photo({ exif: { 40965: long(8) } })],
    [/ThumbnailImage lies past the end/, photo({ ifd1: { 513: long(8), 514: long(1e6) } })],
    [/cut short/, PHOTO.subarray(0, PHOTO.indexOf('JFIF'))],
  ])('gives the warning %s, and the other fields', (warning, bytes) => {
    expect(fieldsOf(bytes).warnings).toEqual([expect.stringMatching(warning)]);
    expect(printedOf(bytes).DateTimeOriginal).toBe('2024:05:01 10:15:00');
  });

  test('a file with more tags than the limit says so', () => {
    const datasets = Buffer.from('\x1c\x02\x5a\0\0'.repeat(100_001), 'latin1');
    const tiff = joined(exifBlock({ ifd0: { 33723: opaque('12345') } }).subarray(0, 26), datasets);
    tiff.writeUInt32BE(datasets.length, 14);
    expect(fieldsOf(tiff).warnings).toEqual([expect.stringMatching(/more than 100,000 tags/)]);
  });

  test('sound files give no warning, and other content no fields', () => {
    expect(Object.values(TAGGED_FILES).flatMap((bytes) => fieldsOf(bytes).warnings)).toEqual([]);
    expect(fieldsOf(Buffer.from('%PDF-1.7'))).toBeUndefined();
  });
});

test.each([
  ['lensinfo', true],
  ['IFD1:Compression', true],
  ['Megapixels', true],
  ['ProfileDescription', true],
  ['XMP-any:Thing', true],
  ['Canon:LensInfo', false],
  ['ShutterCount', false],
])('%s is our own: %s', (tag, isOwn) => {
  const [name, group] = tag.split(':').reverse();
  expect(isOwnField({ name, group })).toBe(isOwn);
});
