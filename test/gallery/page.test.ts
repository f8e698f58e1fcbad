import fs from 'node:fs';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { renderPage } from '../../src/gallery/page.js';
import { launchBrowser, openPage, PHONE, usesBrowser } from '../support/browser.js';
import { Folder } from '../support/folder.js';
import { described, flat, itemsIn, shot } from '../support/gallery.js';
import { raw } from '../support/media.js';
import { ascii } from '../support/photo.js';

const PATIENCE = { timeout: 20_000 };

describe.runIf(usesBrowser)('a gallery in the browser', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser?.close());

  /** Any error or request to the network fails the test. */
  async function visit(folder, options = {}) {
    const { page, problems, requests } = await openPage(browser, folder.at('site/index.html'), options);
    onTestFinished(async () => {
      await page.close();
      expect(problems).toEqual([]);
    });
    return {
      page,
      requests,
      press: async (...keys) => {
        for (const key of keys) await page.keyboard.press(key);
      },
      tiles: () => page.locator('.tile').evaluateAll((tiles) => tiles.map((tile) => tile.ariaLabel)),
      focused: () => page.evaluate('document.activeElement.ariaLabel'),
      position: () => page.textContent('#position'),
      closed: () => page.waitForSelector('#viewer', { state: 'hidden' }),
      scale: () =>
        page.evaluate('Number(document.querySelector(".slide").style.transform.match(/scale.([\\d.]+)/)[1])'),
      save: async (button, path) => {
        const [download] = await Promise.all([page.waitForEvent('download'), page.click(button)]);
        await download.saveAs(path);
      },
    };
  }

  async function trip() {
    const at = (day, model, words) => ({
      date: `2024:05:0${day} 23:30:00`,
      ifd0: { 272: ascii(model) },
      xmp: words && described(words),
    });
    const folder = new Folder({
      'a.jpg': await shot('red', at(1, 'One', { title: 'Café', keywords: ['town'] })),
      'b b.jpg': await shot('green', at(1, 'Two', { keywords: ['town', 'sea'] })),
      'c.jpg': await shot('blue', at(2, 'Two')),
      'c.cr2': raw({ date: '2024:05:02 23:30:00' }),
      'd.jpg': await shot('grey', at(2, 'One')),
    });
    expect(folder.run('gallery --output site').status).toBe(0);
    return folder;
  }

  test('it shows days by the camera’s clock, follows dark mode, and filters', async () => {
    const { page, tiles } = await visit(await trip(), { timezoneId: 'America/Los_Angeles', locale: 'en-US' });
    expect(await page.locator('.row h2').allTextContents()).toEqual(['May 1, 20242', 'May 2, 20242']);
    await expect.poll(() => page.locator('.tile img.loaded').count(), PATIENCE).toBe(4);
    const paper = () => page.evaluate('getComputedStyle(document.documentElement).backgroundColor');
    expect(await paper()).toBe('rgb(251, 251, 251)');
    await page.emulateMedia({ colorScheme: 'dark' });
    expect(await paper()).toBe('rgb(19, 19, 19)');

    await page.fill('#search', 'CAFE may');
    expect(await tiles()).toEqual(['Café']);
    await page.selectOption('#camera', 'Two');
    expect(await page.isVisible('#nothing')).toBe(true);
    await page.fill('#search', '');
    expect(await tiles()).toEqual(['b b.jpg', 'c.jpg']);
    await page.selectOption('#keyword', 'town');
    expect(await tiles()).toEqual(['b b.jpg']);
    await page.click('#reset');
    expect(await tiles()).toHaveLength(4);
  });

  test('the keyboard alone opens, moves, zooms and closes, and the focus follows', async () => {
    const { page, press, focused, position, closed, scale } = await visit(await trip());
    await press('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Tab');
    expect(await focused()).toBe('Café');
    await press('ArrowRight', 'Enter', 'i');
    expect(await position()).toBe('2 / 4');
    expect(await page.textContent('#details')).toMatch(/Camera.*Two.*town.*sea/);
    await press('z', 'ArrowRight');
    expect([await scale(), await position()]).toEqual([2, '2 / 4']);
    await press('Escape', 'End', 'ArrowRight', 'ArrowLeft', 'f');
    await page.waitForFunction(() => document.fullscreenElement);
    await press('f', 'Escape');
    await closed();
    await expect.poll(focused, PATIENCE).toBe('c.jpg');
  });

  test('a picture has an address, and the back button closes it', async () => {
    const folder = await trip();
    const { id } = itemsIn(folder.at('site/index.html'))[2];
    const { page, press, position, closed } = await visit(folder);
    await page.click('.tile');
    await press('ArrowRight', 'ArrowRight');
    await expect.poll(() => new URL(page.url()).hash).toBe(`#${id}`);
    await page.goBack();
    await closed();
    await page.goForward();
    await page.waitForSelector('#viewer');
    expect(await position()).toBe('3 / 4');

    const linked = await visit(folder, { hash: `#${id}` });
    expect(await linked.position()).toBe('3 / 4');
    await linked.press('Escape');
    await linked.closed();
    expect(linked.page.url()).toMatch(/index\.html$/);
  });

  test('a slideshow goes round, and shuffled it shows each picture once a round', async () => {
    const { page, press, position, closed } = await visit(await trip());
    await page.clock.install();
    await page.clock.pauseAt(Date.now() + 60_000);
    const watch = async (count) => {
      const seen = [];
      while (seen.length < count) {
        await page.clock.runFor(5000);
        seen.push((await position())[0]);
      }
      return seen;
    };
    await press('s');
    expect(await watch(4)).toEqual(['2', '3', '4', '1']);
    await page.evaluate('Math.random = () => 0');
    await press('r');
    expect(await watch(3)).toEqual(['3', '4', '2']);
    await press('s');
    expect(await watch(1)).toEqual(['2']);
    await press('s', 'Escape');
    await closed();
    await page.clock.runFor(10_000);
    expect(await page.isVisible('#viewer')).toBe(false);
  });

  test('marks outlast a reload, and are saved as files that renrot reads', async () => {
    const folder = await trip();
    const { page, press, tiles, save } = await visit(folder);
    await press('ArrowRight', 'm', 'm', 'ArrowRight', 'm', 'ArrowRight', 'Enter', '1', 'Escape');
    await page.waitForURL(/html$/);
    await page.reload();
    await page.click('#only-marked');
    expect(await tiles()).toEqual(['b b.jpg, marked green', 'c.jpg, marked red']);
    await page.click('#open-marks');
    await save('#save-list', folder.at('list'));
    await save('#save-rank', folder.at('.rank'));
    expect(folder.json('--dry-run --sub-fileset list').map(({ source }) => source)).toEqual([
      'b b.jpg',
      'c.jpg',
      'c.cr2',
    ]);
    expect(folder.read('.rank').toString()).toBe('b b.jpg\tgreen\nc.jpg\tred\nc.cr2\tred\n');
  });

  test('hostile names and captions stay text, and any name comes back in the list', async () => {
    const evil = '</script><img src=x onerror=alert(1)><!-- "@DATA@" @TITLE@ $& \'';
    const names = ['<img src=x onerror=alert(2)>.jpg', 'two\nlines #1 %41.jpg'];
    const picture = await shot('red', {
      ifd0: { 272: ascii(evil), 315: ascii(evil) },
      xmp: described({ title: evil, caption: `${evil}!`, keywords: [evil] }),
    });
    const folder = new Folder(Object.fromEntries(names.map((name) => [name, picture])));
    const latin = Buffer.from('z\xe9.jpg', 'latin1');
    fs.writeFileSync(Buffer.concat([Buffer.from(`${folder.path}/`), latin]), picture);
    expect(folder.run(['gallery', '--output', 'site', '--title', `</title>${evil}`]).status).toBe(0);

    const { page, press, save } = await visit(folder);
    expect([await page.title(), await page.textContent('h1')]).toEqual(Array(2).fill(`</title>${evil}`));
    await page.selectOption('#keyword', evil);
    await page.click('.tile');
    await press('i');
    expect(await page.textContent('#caption .title')).toBe(evil);
    expect(await page.textContent('#details')).toContain(names[0]);
    expect(await page.locator('img:not([src^="renrot-gallery/"])').count()).toBe(0);
    await press('m', 'ArrowRight', 'm', 'ArrowRight', 'm', 'Escape');
    await page.click('#open-marks');
    await save('#save-list', join(folder.home, 'list'));
    const results = folder.json(`--dry-run --sub-fileset ${join(folder.home, 'list')}`);
    expect(results.map(({ source, status }) => [source, status])).toEqual(
      [...names, 'z\udce9.jpg'].map((name) => [name, 'planned']),
    );
  });

  test('on a phone nothing sticks out, and fingers swipe, pinch and close', async () => {
    const { page, position, scale, closed } = await visit(await trip(), PHONE);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(PHONE.viewport.width);
    const session = await page.context().newCDPSession(page);
    const drag = async (...fingers) => {
      const send = (type, touchPoints) => session.send('Input.dispatchTouchEvent', { type, touchPoints });
      for (const part of [0, 0.5, 1]) {
        const points = fingers.map(([x, y, dx, dy], id) => ({ id, x: x + part * dx, y: y + part * dy }));
        await send(part ? 'touchMove' : 'touchStart', points);
      }
      await send('touchEnd', []);
    };
    await page.tap('.tile');
    await drag([300, 400, -200, 10]);
    await expect.poll(position, PATIENCE).toBe('2 / 4');
    await drag([170, 400, -50, 0], [220, 400, 50, 0]);
    await expect.poll(scale, PATIENCE).toBeCloseTo(3);
    await drag([300, 400, -200, 0]);
    await drag([70, 400, 100, 0], [320, 400, -100, 0]);
    await expect.poll(scale, PATIENCE).toBe(1);
    expect(await position()).toBe('2 / 4');
    await drag([200, 300, 0, 250]);
    await closed();
  });

  test('of 5,000 pictures, only those near the window are in the document or loaded', async () => {
    const folder = new Folder({ 'site/renrot-gallery/first': await flat('grey', 30, 20) });
    const items = Array.from({ length: 5000 }, (_, at) => {
      fs.linkSync(folder.at('site/renrot-gallery/first'), folder.at(`site/renrot-gallery/${at}.jpg`));
      const day = new Date(1e12 + Math.floor(Math.sqrt(at)) * 864e5).toISOString().slice(0, 10);
      return { id: `p${at}`, names: [`${at}`], day, small: `${at}.jpg`, width: at % 3 ? 30 : 14, height: 20 };
    });
    folder.write('site/index.html', renderPage('Many', items));
    const { page, press, focused, requests } = await visit(folder);
    const survey = () => {
      const boxes = [...document.querySelectorAll('.tile')].map((tile) => tile.getBoundingClientRect());
      const { right } = document.getElementById('grid').getBoundingClientRect();
      const images = [...document.querySelectorAll('.tile img')];
      return {
        isSmall: document.querySelectorAll('*').length < 700,
        isInView: boxes.filter(({ top, bottom }) => bottom > 0 && top < innerHeight).length > 5,
        fits: boxes.every((box) => box.right <= right + 1),
        isLoaded: images.every((image) => image.naturalWidth > 0),
      };
    };
    const FINE = { isSmall: true, isInView: true, fits: true, isLoaded: true };
    for (const part of [0, 0.3, 0.7]) {
      await page.evaluate((part) => scrollTo(0, part * document.body.scrollHeight), part);
      await expect.poll(() => page.evaluate(survey), PATIENCE).toEqual(FINE);
    }
    await press('ArrowRight', 'End');
    await page.setViewportSize({ width: 700, height: 800 });
    await expect.poll(() => page.evaluate(survey), PATIENCE).toEqual(FINE);
    expect(await focused()).toBe('4999');
    expect(requests.length).toBeLessThan(400);
  });
});
