import fs from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { defaultSettings } from '../../src/config/options.js';
import { execute } from '../../src/pipeline/execute.js';
import { makePlan } from '../../src/pipeline/plan.js';
import { parseTemplate } from '../../src/template/parse.js';
import { Folder } from '../support/folder.js';
import { photo } from '../support/photo.js';

const NAME = '20240501101500.jpg';

function planFor(folder, settings = {}) {
  return makePlan({ paths: ['.'], folder: folder.path, settings: { ...defaultSettings(), ...settings } });
}

async function run(plan, options = {}) {
  const results = [];
  await execute(plan, { jobs: 1, onResult: (result) => results.push(result), ...options });
  return results;
}

function refuse(call, code) {
  vi.spyOn(fs, call).mockImplementation(() => {
    throw Object.assign(new Error(code), { code });
  });
}

afterEach(() => vi.restoreAllMocks());

test('reads only headers to plan', async () => {
  const folder = new Folder({ 'a.jpg': photo({ orientation: 6, trailer: Buffer.alloc(5_000_000) }) });
  const reads = vi.spyOn(fs, 'readSync');
  await planFor(folder);
  const bytes = reads.mock.results.reduce((sum, { value }) => sum + value, 0);
  expect(bytes).toBeGreaterThan(0);
  expect(bytes).toBeLessThan(20_000);
});

test('flushes a new version before it takes a real name', async () => {
  const plan = await planFor(new Folder({ 'a.jpg': photo({ orientation: 6 }) }));
  const [flush, rename] = [vi.spyOn(fs, 'fsync'), vi.spyOn(fs, 'renameSync')];
  await run(plan);
  expect(flush.mock.invocationCallOrder[0]).toBeLessThan(rename.mock.invocationCallOrder[0]);
});

describe.each(['with hard links', 'without hard links'])('%s', (kind) => {
  const prepare = () => kind.includes('without') && refuse('linkSync', 'EPERM');

  test('turns, backs up and renames', async () => {
    const original = photo({ orientation: 6 });
    const folder = new Folder({ 'a.jpg': original });
    const { mtimeMs } = folder.stat('a.jpg');
    prepare();
    await run(await planFor(folder));
    expect(folder.names()).toEqual([NAME, 'a.jpg_orig']);
    expect(folder.read('a.jpg_orig')).toEqual(original);
    expect(folder.stat('a.jpg_orig').mtimeMs).toBeCloseTo(mtimeMs, 1);
  });

  test.each([
    [NAME, {}],
    [NAME, { 'original-name': false, mtime: false, rotate: false }],
    ['a.jpg_orig', {}],
  ])('does not overwrite %s if it appears after planning (%j)', async (name, settings) => {
    const folder = new Folder({ 'a.jpg': photo({ orientation: 6 }) });
    const plan = await planFor(folder, settings);
    folder.write(name, 'a newcomer');
    const before = folder.state();
    prepare();
    expect((await run(plan))[0]).toMatchObject({ status: 'failed', error: { code: 'target-exists' } });
    expect(folder.state()).toEqual(before);
  });
});

test.each([
  ['writeSync', 'ENOSPC', /disk is full/],
  ['renameSync', 'EIO', /input\/output/],
])('leaves the file untouched if %s fails with %s', async (call, code, cause) => {
  const folder = new Folder({ 'a.jpg': photo({ orientation: 6 }) });
  const [plan, before] = [await planFor(folder), folder.state()];
  refuse(call, code);
  expect((await run(plan))[0].error.message).toMatch(cause);
  expect(folder.state()).toEqual(before);
});

test('warns if the file system refuses modes and times', async () => {
  const folder = new Folder({ 'a.jpg': photo() });
  for (const call of ['fchmodSync', 'utimesSync']) refuse(call, 'EPERM');
  const [{ status, remarks }] = await run(await planFor(folder));
  expect([status, ...remarks.map(({ message }) => message.split(':')[0])]).toEqual([
    'changed',
    'its permissions could not be set',
    'its file time could not be set',
  ]);
});

test('skips a file that changed after planning', async () => {
  const folder = new Folder({ 'a.jpg': photo({ orientation: 6 }) });
  const plan = await planFor(folder);
  fs.appendFileSync(folder.at('a.jpg'), 'still being copied');
  const before = folder.state();
  expect((await run(plan))[0].status).toBe('skipped');
  expect(folder.state()).toEqual(before);
});

test('loses no file of a cycle that is broken halfway', async () => {
  const dated = (day) => photo({ date: `2024:05:0${day} 10:15:00`, seed: day });
  const folder = new Folder({ '01.jpg': dated(2), '02.jpg': dated(3), '03.jpg': dated(1) });
  const plan = await planFor(folder, { 'name-template': parseTemplate('%d'), 'original-name': false });
  fs.utimesSync(folder.at('02.jpg'), 1, 1);
  await run(plan);
  expect(folder.names().map((name) => folder.read(name))).toEqual(expect.arrayContaining([1, 2, 3].map(dated)));
  await run(await planFor(folder, { 'name-template': parseTemplate('%d'), 'original-name': false }));
  expect(folder.names().map((name) => [name, folder.read(name)])).toEqual(
    [1, 2, 3].map((day) => [`0${day}.jpg`, dated(day)]),
  );
});

test('stops between files when told to, and a second run finishes', async () => {
  const files = Array.from({ length: 50 }, (_, at) => [
    `${at}.jpg`,
    photo({ date: `2024:05:01 10:15:${at}`, orientation: 6 }),
  ]);
  const folder = new Folder(Object.fromEntries(files));
  const controller = new AbortController();
  const results = await run(await planFor(folder), { signal: controller.signal, onProgress: () => controller.abort() });
  expect(new Set(results.map(({ status }) => status))).toEqual(new Set(['changed', 'skipped']));
  expect(folder.names().filter((name) => name.startsWith('.'))).toEqual([]);
  await run(await planFor(folder));
  expect(folder.names().filter((name) => /^2024\d{10}\.jpg$/.test(name))).toHaveLength(50);
  expect(folder.names()).toHaveLength(100);
});
