// Names and time zones from positions.
import { describe, expect, test } from 'vitest';
import { Folder } from '../support/folder.js';
import { box, movie, raw } from '../support/media.js';
import { ascii, integers, photo, rational, xmpPacket } from '../support/photo.js';
import { SAVED_FORMS } from '../support/text.js';

const gps = (north, latitude, east, longitude) => ({
  1: ascii(north),
  2: rational(...latitude),
  3: ascii(east),
  4: rational(...longitude),
});
const AREZZO = gps('N', [43, 1, 28, 1, 3, 1], 'E', [11, 1, 53, 1, 6, 1]);
const inXmp = (latitude, longitude) => xmpPacket(`exif:GPSLatitude="${latitude}" exif:GPSLongitude="${longitude}"`);
const USHUAIA = inXmp('54,48.0S', '68,18.0W');
const appleVideo = (place, options) => movie({ keys: { 'com.apple.quicktime.location.ISO6709': place }, ...options });
const named = (files, template = '#Place|nowhere#') => new Folder(files).settle(['--all', '-n', template]);

describe('#Place#', () => {
  test('names files and folders, in any letter case', () => {
    const files = { 'a.jpg': photo({ gps: AREZZO }) };
    expect(named(files, '#PlaceCountry#-#placeregion#-#PLACE#')).toEqual(['Italy-Tuscany-Arezzo.jpg']);
    expect(new Folder(files).settle('-e jpg --aggr-mode template -a #PlaceCountry#/#Place#')).toEqual([
      'Images/Italy/Arezzo/20240501101500.jpg',
    ]);
  });

  test('needs no Perl', () => {
    const folder = new Folder({ 'a.jpg': photo({ gps: AREZZO }), 'b.mp4': appleVideo('-54.8-068.3/') });
    expect(folder.settle('--all -n #Place#', { env: { PATH: '' } })).toEqual(['Arezzo.jpg', 'Ushuaia.mp4']);
  });

  test.each([
    ['south and west', { gps: gps('S', [54, 1, 48, 1, 0, 1], 'W', [68, 1, 18, 1, 0, 1]) }],
    ['with unused seconds', { gps: gps('S', [54, 1, 48, 1, 0, 0], 'W', [68, 1, 18, 1, 0, 0]) }],
    ['in XMP', { xmp: USHUAIA }],
    ['in XMP with seconds', { xmp: inXmp('54,48,0S', '68,18,0W') }],
    ['in XMP as signed degrees', { xmp: inXmp('-54.8', '-68.3') }],
  ])('reads a position %s', (_, options) => {
    expect(named({ 'a.jpg': photo(options) })).toEqual(['Ushuaia.jpg']);
  });

  test.each([
    ['none', {}],
    ['the zeros of a receiver without a fix', { gps: gps('N', [0, 1, 0, 1, 0, 1], 'E', [0, 1, 0, 1, 0, 1]) }],
    ['an impossible one', { xmp: inXmp('143,28N', '11,53E') }],
    ['the open sea', { xmp: inXmp('48,54S', '123,24W') }],
  ])('falls back for a position that is %s', (_, options) => {
    const folder = new Folder({ 'a.jpg': photo(options) });
    expect(folder.run('-e jpg -n #Place|nowhere#').stderr).toBe('renrot: no file has a position that gives a Place\n');
    expect(folder.names()).toEqual(['nowhere.jpg']);
  });

  test.each(Object.entries(SAVED_FORMS))('takes a sidecar in %s before the photo, and Takeout after it', (_, save) => {
    expect(named({ 'a.jpg': photo({ gps: AREZZO }), 'a.xmp': save(USHUAIA) })).toEqual(['Ushuaia.jpg', 'Ushuaia.xmp']);
    const json = save(JSON.stringify({ title: 'é', geoData: { latitude: -54.8, longitude: -68.3 } }, null, 2));
    expect(named({ 'a.jpg': photo(), 'a.jpg.json': json })).toContain('Ushuaia.jpg');
    expect(named({ 'a.jpg': photo({ gps: AREZZO }), 'a.jpg.json': json })).toContain('Arezzo.jpg');
  });

  test('is shared by a raw file and its JPEG', () => {
    expect(named({ 'a.nef': raw(), 'a.jpg': photo({ gps: AREZZO }) })).toEqual(['Arezzo.jpg', 'Arezzo.nef']);
  });

  test('works in list, show and set', () => {
    const folder = new Folder({ 'a.jpg': photo({ gps: AREZZO }), 'b.jpg': photo() });
    expect(folder.run('list --format #Place|none#').stdout).toBe('Arezzo\nnone\n');
    expect(folder.run('show --format #Place|none# a.jpg b.jpg').stdout).toBe('Arezzo\nnone\n');
    expect(folder.run('set --tag Title=#Place# a.jpg').status).toBe(0);
    expect(folder.run('show --format #Title# a.jpg').stdout).toBe('Arezzo\n');
  });

  test('is refused for a stream', () => {
    const { status, stderr } = new Folder().run('show --format #Place# -', { input: photo({ gps: AREZZO }) });
    expect([status, stderr]).toEqual([2, expect.stringContaining('#Place# needs a file')]);
  });
});

describe('a geotagged video in UTC', () => {
  const ROME = '+41.9028+012.4964+021.000/';
  const fixed = (degrees) => integers([Math.round(degrees * 65536) >>> 0], 4);

  test.each([
    ["Apple's key, in summer", appleVideo(ROME), '20240501121500'],
    ["Apple's key, in winter", appleVideo(ROME, { utc: '2024-01-15T23:30:00' }), '20240116003000'],
    ["Android's ©xyz", movie({ userData: [box('©xyz', '\0\x12\x15\xc7+27.7172+085.3240/')] }), '20240501160000'],
    [
      "3GPP's loci",
      movie({ userData: [box('loci', '\0\0\0\0\x15\xc7Pier\0\0', fixed(-68.3), fixed(-54.8), fixed(0), 'earth\0\0')] }),
      '20240501071500',
    ],
    ['nothing but sea', appleVideo('-48.9-123.4/'), '20240501101500'],
  ])('takes its zone from %s', (_, video, name) => {
    expect(new Folder({ 'a.mp4': video }).settle('-e mp4')).toEqual([`${name}.mp4`]);
  });

  test('prefers its position to the photos around it, and --timezone to its position', () => {
    const files = { 'a.jpg': photo({ offset: '-07:00' }), 'b.mp4': appleVideo(ROME) };
    expect(new Folder(files).settle('-e mp4')).toContain('20240501121500.mp4');
    expect(new Folder(files).settle('-e mp4 --timezone +09:00')).toContain('20240501191500.mp4');
  });
});
