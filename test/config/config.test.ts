import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Site } from '../../src/site/site.js';
import { folder } from '../support/folder.js';

async function configOf(files, options = {}) {
  const site = await Site.open({ site: folder(files), ...options }, { create: true });
  await site.close();
  return site.config;
}
const json = (config) => ({ 'pagelookup.config.json': JSON.stringify(config) });

test.each([
  [{ base_url: 'x' }, 'Unknown config key "base_url" ("x"). The nearest valid key is "baseUrl".'],
  [{ cache: { maxbites: 1 } }, 'Unknown config key "cache.maxbites" (1). The nearest valid key is "maxBytes".'],
  [{ cache: { maxBytes: '1MB' } }, 'Wrong value for config key "cache.maxBytes" ("1MB"): expected number'],
  [{ locations: [{ path: '/a', prefix: 'x' }] }, 'Unknown config key "locations.0.prefix"'],
  [{ expiry: 'no' }, 'Wrong value for config key "expiry" ("no"): expected true or false.'],
  [{ baseUrl: 'example.org' }, '"baseUrl" ("example.org"): expected a URL'],
  [{ prefix: 'a; drop' }, '"prefix" ("a; drop")'],
  [{ charset: 'klingon' }, '"charset" ("klingon")'],
  [{ status404: 'lost' }, '"status404" ("lost"): expected an internalId'],
  [{ objects: { nav: 'mneu' } }, '"objects.nav" ("mneu"): it is neither a module nor one of'],
  [{ templateParams: { globalVar: true } }, 'globalVars'],
  [{ handlers: { a: 'b' } }, 'needs pagelookup.config.mjs'],
  [
    { databse: 'mysql://a:hunter2@b/c' },
    '"databse" (not shown, as it may hold a password). The nearest valid key is "database".',
  ],
  [[], 'The config is wrong: expected object'],
])('start-up stops at %j', async (config, message) => {
  await expect(configOf(json(config))).rejects.toMatchObject({
    code: 'CONFIG_INVALID',
    message: expect.stringContaining(message),
  });
});

test.each([
  [{ 'pagelookup.config.json': '{\n "a": 1,\n}' }, { line: 3, column: 1 }],
  [{ 'pagelookup.config.mjs': 'export const a = 1' }, { message: expect.stringContaining('export default') }],
  [{ 'pagelookup.config.mjs': '\nnope()' }, { message: expect.stringContaining('nope is not defined') }],
  [{ ...json({}), 'pagelookup.config.mjs': '' }, { message: expect.stringContaining('Keep one') }],
])('a config file that cannot be read is named: %j', async (files, error) => {
  await expect(configOf(files)).rejects.toMatchObject({ file: expect.stringContaining('pagelookup.config'), ...error });
});

test('a config as Notepad saves it reads like a clean one', async () => {
  const text = '\uFEFF{\r\n"msgParam": "ü", "status404": "4000", "expiry": 0\r\n}\r\n';
  for (const bytes of [Buffer.from(text), Buffer.from(text, 'utf16le')]) {
    expect(await configOf({ 'pagelookup.config.json': bytes })).toMatchObject({
      msgParam: 'ü',
      status404: 4000,
      expiry: false,
    });
  }
});

test('an option overrides DATABASE_URL, which overrides the file', async () => {
  const files = json({ database: 'sqlite:file.db', cache: false, templateParams: { strict: false } });
  expect((await configOf(files)).database).toBe('sqlite:file.db');
  vi.stubEnv('DATABASE_URL', 'sqlite:env.db');
  onTestFinished(() => vi.unstubAllEnvs());
  expect((await configOf(files)).database).toBe('sqlite:env.db');
  expect(
    await configOf(files, { database: 'sqlite:deep/option.db', templateParams: { globalVars: false } }),
  ).toMatchObject({
    database: 'sqlite:deep/option.db',
    cache: false,
    templateParams: { strict: false, globalVars: false },
  });
});

test('a folder that does not exist is named', async () => {
  await expect(Site.open({ site: `${folder()}/nope` })).rejects.toThrow('nope: There is no such folder');
});

test('a file too large to be config is refused unread', async () => {
  const site = folder(json({}));
  fs.truncateSync(`${site}/pagelookup.config.json`, 128 * 2 ** 20 + 1);
  await expect(Site.open({ site })).rejects.toThrow('pagelookup.config.json: A JSON file is limited to 128 MB');
});

test('a very long key is cut short in its message', async () => {
  await expect(configOf(json({ ['k'.repeat(1000)]: 1 }))).rejects.toThrow(/key "k{200}" \(1\)/);
});
