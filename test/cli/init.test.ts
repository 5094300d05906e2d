import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { describeBrowser, seriousViolations } from '../support/browser.js';
import { cli, serveProcess } from '../support/cli.js';
import { folder } from '../support/folder.js';

test('writes a site that serves at once in two languages', async () => {
  const dir = path.join(folder(), 'my site');
  const { code, stdout } = await cli('init', dir);
  expect(code).toBe(0);
  expect(stdout).toContain(`pagelookup serve --watch --site '${dir}'`);
  expect(fs.readFileSync(path.join(dir, '.gitignore'), 'utf8')).toContain('site.db');

  const { get } = await serveProcess(dir);
  expect((await get('/', { headers: { 'accept-language': 'de' } })).headers.get('location')).toBe('/de');
  const about = await (await get('/de/über-uns')).text();
  const shown = ['<h1>Über uns</h1>', 'href="#code"', '<a href="/de">index.md', '<summary>', '>Tipp<', 'hljs-attr'];
  for (const part of shown) expect(about).toContain(part);
  expect(await (await get('/de/neuigkeiten/tags/erste-schritte')).text()).toMatch(/erster Beitrag.*15\. Januar 2025/s);
  expect(await (await get('/de/nichts')).text()).toContain('Seite nicht gefunden');
  const results = await (await get('/search?keywords=uber&lang=de')).text();
  for (const part of ['/style.css', '<h1>Suche</h1>', '<strong>Über</strong> uns']) expect(results).toContain(part);
});

test('the new site passes check before it has a database, and gets none from it', async () => {
  const dir = folder();
  await cli('init', '--site', dir);
  expect(await cli('check', '--site', dir)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('0 errors, 0 warnings'),
  });
  expect(fs.readdirSync(dir)).not.toContain('site.db');
  expect((await cli('check', '--site', dir, '--database', 'sqlite:typo.db')).code).toBe(1);
});

test('joins files that are not in its way', async () => {
  const dir = folder({ 'package.json': '{}', '.gitignore': 'mine', 'public/logo.png': '.' });
  expect((await cli('init', dir)).code).toBe(0);
  expect(fs.readFileSync(path.join(dir, '.gitignore'), 'utf8')).toBe('mine');
});

test.each(['public/style.css', 'pagelookup.config.mjs', 'site.db', 'public'])(
  'writes nothing beside %s',
  async (name) => {
    const dir = folder({ [name]: 'mine' });
    const before = fs.readdirSync(dir, { recursive: true });
    expect(await cli('init', dir)).toMatchObject({ code: 1, stderr: expect.stringContaining(name) });
    expect(fs.readdirSync(dir, { recursive: true })).toEqual(before);
    expect(fs.readFileSync(path.join(dir, name), 'utf8')).toBe('mine');
  },
);

describeBrowser('the starter in a browser', (newPage) => {
  test.each(['light', 'dark'])('has no serious accessibility fault in %s', async (colorScheme) => {
    const dir = folder();
    await cli('init', dir);
    const page = await newPage({ colorScheme });
    await page.goto(`${(await serveProcess(dir)).origin}/en/about`);
    expect(await seriousViolations(page)).toEqual([]);
  });
});
