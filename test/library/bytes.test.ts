import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import { editMetadata, readMetadata, rotate } from '../../src/index.js';
import { Folder } from '../support/folder.js';
import { harbour } from '../support/library.js';
import { png } from '../support/media.js';
import { ascii, photo, rational } from '../support/photo.js';
import { encodePicture, pixelsOf, randomPicture, upright } from '../support/picture.js';

const small = encodePicture(randomPicture({ width: 32, height: 16, densities: [0.02] }));

async function printed(bytes, ...names) {
  const { get } = await readMetadata(bytes);
  return names.map((name) => get(name)?.printed);
}

describe('editMetadata', () => {
  test('writes each kind of metadata, and leaves the picture and the given bytes', async () => {
    const given = harbour();
    const set = {
      Artist: '#Model# %Y',
      'IPTC:Keywords': ['a, b', 'ü'],
      'Title-fr': 'Port',
      Comment: '雪',
      Model: null,
    };
    const { bytes, changed } = await editMetadata(given, { set });
    expect(await printed(bytes, ...Object.keys(set))).toEqual(['#Model# %Y', 'a, b, ü', 'Port', '雪', undefined]);
    expect((await readMetadata(bytes)).get('Keywords').value.items).toHaveLength(2);
    expect([changed, given.equals(harbour())]).toEqual([true, true]);
    expect(await pixelsOf(bytes)).toBe(await pixelsOf(given));
    expect(await editMetadata(bytes, { set })).toEqual({ bytes, changed: false, warnings: [] });
  });

  test('text is the printed form, a number the numeric one, and undefined is no change', async () => {
    const set = { Orientation: 'Rotate 180', Flash: 1, ExposureTime: 0.008, Model: undefined };
    const { bytes } = await editMetadata(harbour(), { set });
    expect(await printed(bytes, ...Object.keys(set))).toEqual(['Rotate 180', 'Fired', '1/125', 'Canon EOS R6']);
  });

  test('an empty list clears a list in `set`, and does nothing in `add` and `remove`', async () => {
    expect((await editMetadata(harbour(), { add: { Subject: [] }, remove: { Subject: [] } })).changed).toBe(false);
    const { bytes } = await editMetadata(harbour(), { set: { Subject: [] } });
    expect(await printed(bytes, 'Subject')).toEqual([undefined]);
  });

  test('puts in and takes out a profile and a thumbnail', async () => {
    const { icc } = await sharp(await sharp(small).withIccProfile('p3').toBuffer()).metadata();
    const { bytes } = await editMetadata(photo(), { profile: new Uint8Array(icc), thumbnail: small });
    expect((await sharp(bytes).metadata()).icc).toEqual(icc);
    expect((await readMetadata(bytes, { binary: true })).get('ThumbnailImage').bytes).toEqual(new Uint8Array(small));
    const bare = Buffer.from((await editMetadata(bytes, { profile: null, thumbnail: null })).bytes);
    expect([(await sharp(bare).metadata()).icc, bare.includes(small)]).toEqual([undefined, false]);
  });

  test('strips before it sets', async () => {
    const given = harbour({ gps: { 1: ascii('N'), 2: rational(55, 1, 36, 1, 0, 1) } });
    const { bytes } = await editMetadata(given, { set: { Artist: 'Me' }, strip: 'all' });
    const kept = await printed(bytes, 'GPSLatitude', 'Title', 'Artist', 'Orientation');
    expect(kept).toEqual([undefined, undefined, 'Me', 'Rotate 90 CW']);
  });

  test.each([
    [{ tags: {} }, '"tags" is not a key'],
    [{ set: new Map([['Artist', 'Me']]) }, 'set: expected an object'],
    [{ set: { Artst: 'Me' } }, 'Artst is not among the tags'],
    [{ set: { ISO: 'high' } }, 'ISO: expected'],
    [{ set: { ISO: Number.NaN } }, 'set.ISO: expected'],
    [{ set: { ModifyDate: new Date() } }, 'set.ModifyDate: expected'],
    [{ set: { Model: ['a', 'b'] } }, 'is no list'],
    [{ add: { Subject: null } }, 'add.Subject: expected'],
    [{ strip: true }, 'strip: expected'],
    [{ shift: 'soon' }, 'shift: expected'],
    [{ profile: small }, 'no ICC profile'],
    [{ thumbnail: 'a.jpg' }, 'thumbnail: expected'],
    [{ thumbnail: new Uint8Array(9) }, 'thumbnail: it is not a JPEG'],
  ])('refuses a bad change (%#)', async (changes, message) => {
    const refusal = { code: 'usage', message: expect.stringContaining(message) };
    await expect(editMetadata(harbour(), changes)).rejects.toMatchObject(refusal);
  });
});

describe('rotate', () => {
  const picture = randomPicture({ densities: [0.05] });

  test.each([2, 3, 4, 5, 6, 7, 8])('sets Orientation %i upright', async (orientation) => {
    const { bytes } = await rotate(photo({ orientation, picture: encodePicture(picture) }));
    expect(await pixelsOf(bytes)).toBe(await pixelsOf(encodePicture(upright(picture, orientation))));
    expect(await printed(bytes, 'Orientation')).toEqual(['Horizontal (normal)']);
  });

  test('gives the bytes that the command line writes', async () => {
    const given = harbour({ thumbnail: small, trailer: Buffer.from('trailer') });
    for (const angle of [undefined, 270]) {
      const folder = new Folder({ 'a.jpg': given });
      expect(folder.run(`a.jpg --no-rename --no-tags ${angle ? `-r ${angle}` : ''}`).status).toBe(0);
      expect(Buffer.from((await rotate(given, { angle })).bytes)).toEqual(folder.read('a.jpg'));
    }
  });

  test('a result has memory of its own, which the next turn leaves alone', async () => {
    const { bytes } = await rotate(harbour());
    const copy = Buffer.from(bytes);
    await rotate(harbour({ seed: 2 }));
    expect([copy.equals(bytes), bytes.buffer.byteLength]).toEqual([true, bytes.length]);
  });

  test('tells of a trimmed edge, or refuses it', async () => {
    const given = photo({ orientation: 6, picture: encodePicture(randomPicture({ height: 37 })) });
    expect((await rotate(given)).warnings).toEqual([expect.stringContaining('trimmed 5 pixels')]);
    await expect(rotate(given, { trim: false })).rejects.toMatchObject({ code: 'off-grid' });
    await expect(rotate(given, { angle: 45 })).rejects.toMatchObject({ code: 'usage' });
  });
});

test.each([
  ['empty', new Uint8Array()],
  ['not-an-image', Buffer.from('plain words')],
  ['unsupported', png()],
  ['cut-short', harbour().subarray(0, -40)],
  ['usage', 'a.jpg'],
])('both refuse bytes with the code %s', async (code, bytes) => {
  await expect(rotate(bytes)).rejects.toMatchObject({ code });
  await expect(editMetadata(bytes, { set: { Artist: 'Me' } })).rejects.toMatchObject({ code });
});
