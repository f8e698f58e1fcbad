// Pages opened from disk in the system's Chromium, with no network.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { usesReference } from './reference.js';

const FLAGS = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];

const onPath = (name) => (process.env.PATH ?? '').split(delimiter).map((folder) => join(folder, name));
const { RENROT_CHROMIUM } = process.env;
const CHROMIUM = (RENROT_CHROMIUM ? [RENROT_CHROMIUM] : ['chromium', 'chromium-browser'].flatMap(onPath)).find((path) =>
  existsSync(path),
);

/** For `describe.runIf`. With the reference tests on, a missing browser fails the tests. */
export const usesBrowser = usesReference || CHROMIUM !== undefined;

export const PHONE = { viewport: { width: 390, height: 844 }, deviceScaleFactor: 2, isMobile: true, hasTouch: true };

/** One for a test file: launch it in `beforeAll`, and close it in `afterAll`. */
export async function launchBrowser() {
  if (!CHROMIUM) throw new Error('Chromium was not found. Put it on the PATH, or name it in RENROT_CHROMIUM');
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath: CHROMIUM, args: FLAGS });
}

/**
 * `options` are those of Playwright's context. `problems` grows by a line for each error, dialog, file that does not
 * load and request that would leave the disk; `requests` by each file: address. Close the page when done.
 */
export async function openPage(browser, path, { hash = '', ...options } = {}) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 }, offline: true, ...options });
  const problems = [];
  const requests = [];
  page.setDefaultTimeout(20_000);
  page.on('pageerror', (error) => problems.push(`error: ${error.message}`));
  page.on('console', (message) => message.type() === 'error' && problems.push(`console: ${message.text()}`));
  page.on('dialog', (dialog) => {
    problems.push(`dialog: ${dialog.message()}`);
    return dialog.dismiss();
  });
  page.on('request', (request) => {
    if (request.url().startsWith('file:')) requests.push(request.url());
    else if (!/^(data:|blob:(null|file:))/.test(request.url())) problems.push(`request: ${request.url()}`);
  });
  await page.goto(pathToFileURL(path).href + hash);
  return { page, problems, requests };
}
