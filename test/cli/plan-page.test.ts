import sharp from 'sharp';
import { describe, expect, onTestFinished, test } from 'vitest';
import { launchBrowser, openPage, PHONE, usesBrowser } from '../support/browser.js';
import { quarterNames, quartersJpeg } from '../support/colours.js';
import { Folder } from '../support/folder.js';
import { photo } from '../support/photo.js';

const HOSTILE = `<img src=x onerror=alert(1)>"&amp;'<script>alert(2)<`;
const PLAN = '-e jpg --dry-run --report plan.html';

async function thumbnailsIn(folder) {
  const pictures = [
    ...folder
      .read('plan.html')
      .toString()
      .matchAll(/base64,([^"]+)/g),
  ];
  const decoded = pictures.map(([, data]) =>
    sharp(Buffer.from(data, 'base64')).raw().toBuffer({ resolveWithObject: true }),
  );
  return (await Promise.all(decoded)).map(({ data, info }) => quarterNames({ data, ...info }));
}

test.each([
  ['', 'blue red white green'],
  ['-r 180', 'white blue green red'],
  ['-r 180 --only-orientation', 'green white red blue'],
])('a thumbnail stands as the photo will after "%s"', async (options, expected) => {
  const folder = new Folder({ 'a.jpg': photo({ picture: await quartersJpeg(320, 240), orientation: 6 }) });
  const before = folder.state();
  expect(folder.run(`${PLAN} ${options}`).status).toBe(0);
  expect(await thumbnailsIn(folder)).toEqual([expected]);
  expect(folder.state().filter(({ name }) => name !== 'plan.html')).toEqual(before);
});

test('the page replaces an earlier one, and no other file', () => {
  const folder = new Folder({ 'a.jpg': photo(), 'index.html': '<!doctype html>mine' });
  expect([folder.run(PLAN).status, folder.run(PLAN).status]).toEqual([0, 0]);
  const before = folder.state();
  for (const name of ['a.jpg', 'index.html'])
    expect(folder.run(`-e jpg --dry-run --report ${name}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('did not make'),
    });
  expect(folder.state()).toEqual(before);
});

test('without --dry-run, the option is refused and the key does nothing', () => {
  const folder = new Folder({ 'a.jpg': photo(), 'my.conf': 'report = plan.html' });
  expect(folder.run('-e jpg --report plan.html')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('needs --dry-run'),
  });
  expect(folder.names()).toEqual(['a.jpg', 'my.conf']);
  expect(folder.settle('-e jpg -c my.conf')).toEqual(['20240501101500.jpg', 'my.conf']);
});

describe.runIf(usesBrowser)('in a browser', () => {
  test('warnings come first, names stay text, and it fits a phone', async () => {
    const folder = new Folder({
      [`${HOSTILE}.jpg`]: photo(),
      'b.jpg': photo({ xmp: '<broken', seed: 2 }),
      'z.jpg': '',
    });
    expect(folder.run([...PLAN.split(' '), '--user-comment', '</code><h1>']).status).toBe(1);
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const { page, problems } = await openPage(browser, folder.at('plan.html'), PHONE);
    expect(await page.locator('h1, h2').allInnerTexts()).toEqual([
      'What renrot would do',
      'Needs a look 2',
      'Would change 1',
    ]);
    expect(await page.locator('.old').allTextContents()).toEqual(['b.jpg', `${HOSTILE}.jpg`]);
    expect(await page.locator('li').first().innerText()).toMatch(/z\.jpg\s+the file is empty/);
    expect(await page.locator('.new').last().textContent()).toBe('20240501101500.jpg');
    await page.waitForFunction(() => [...document.images].filter((image) => image.naturalWidth > 0).length === 2);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(PHONE.viewport.width);
    expect(problems).toEqual([]);
  });
});
