import { describe, expect, test } from 'vitest';
import { launchBrowser, openPage } from '../support/browser.js';
import { Folder } from '../support/folder.js';
import { itemsIn } from '../support/gallery.js';
import { exiftoolTags, sample, usesReference } from '../support/reference.js';

describe.runIf(usesReference)('a gallery of camera files', () => {
  test('no copy tells where it was shot, and videos play', async () => {
    const sources = ['gps/DSCN0010.jpg', 'formats/img-2927.heic', 'formats/with-gps.mov', 'formats/with-gps.mp4'];
    const places = (paths) =>
      exiftoolTags(paths, '-ee').map((tags) => Object.keys(tags).some((name) => /GPS|Location/.test(name)));
    expect(places(sources.map(sample))).toEqual([true, false, true, true]);
    const folder = new Folder();
    folder.settle(['gallery', '-q', '--output', '.', '--size', '640', ...sources.map(sample)]);
    const copies = folder.names('renrot-gallery').filter((name) => /jpg$|mp4$/.test(name));
    expect(places(copies.map((name) => folder.at(name)))).toEqual(Array(10).fill(false));

    const movie = itemsIn(folder.at('index.html')).find(({ names }) => names[0].endsWith('.mov'));
    expect(movie).toMatchObject({ camera: 'Apple iPhone 6', isVideo: true });
    const browser = await launchBrowser();
    try {
      const { page, problems } = await openPage(browser, folder.at('index.html'), { hash: `#${movie.id}` });
      await page.keyboard.press(' ');
      await page.waitForFunction(() => document.querySelector('video').currentTime > 0);
      const shape = await page.$eval('video', (video) => video.videoWidth / video.videoHeight);
      expect(shape).toBeCloseTo(movie.width / movie.height, 1);
      expect(problems).toEqual([]);
    } finally {
      await browser.close();
    }
  });
});
