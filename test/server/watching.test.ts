import fs from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createServer } from '../../src/server/create-server.js';
import { openForServing } from '../../src/server/open-for-serving.js';
import { Refresher } from '../../src/server/watching/refresher.js';
import { watchSite } from '../../src/server/watching/watch-site.js';
import { describeBrowser } from '../support/browser.js';
import { cli, serveProcess } from '../support/cli.js';
import { describeDialects, emptyDatabase } from '../support/databases.js';
import { folder, writeFiles } from '../support/folder.js';

const HOME = 'seeds/pages/index.en.md';
const PAGE = 'templates/page.tmpl';
const SITE = {
  'seeds/lang.yaml': '- lang: en',
  [HOME]: 'First',
  [PAGE]: '<link rel="stylesheet" href="<TMPL_VAR href.base>/a.css"><body><main><TMPL_VAR body></main></body>',
};
const BROKEN_SEED = '---\npriority: <high>\n---\nLost';
const soon = (read) => expect.poll(read, { timeout: 20_000, interval: 25 });

/** `serve --watch` in this process. */
async function watching(dir, database) {
  const { site } = await openForServing({ site: dir, database });
  let log = '';
  const app = await createServer(site, { stream: { write: (line) => (log += line) } });
  app.addHook('onClose', () => site.close());
  onTestFinished(() => app.close());
  await watchSite(app, site);
  return { app, log: () => log, html: async (url = '/en') => (await app.inject(url)).body };
}

describeDialects('watching', (dialect) => {
  test('a broken seed keeps the last good site and says why, until it is mended', async () => {
    const dir = folder(SITE);
    const { html } = await watching(dir, (await emptyDatabase(dialect)).url);
    writeFiles(dir, { [HOME]: BROKEN_SEED });
    await soon(html).toMatch(/First.*role="alert".*index\.en\.md:2.*&lt;high&gt;/s);
    writeFiles(dir, { [HOME]: 'Second' });
    await soon(html).toMatch(/Second(?!.*role="alert")/s);
  });

  test('an adopted database is never written to', async () => {
    const database = await emptyDatabase(dialect);
    await database.sql(`
      create table cgiapp_structure (internalId integer, template varchar(20));
      create table cgiapp_pages (pageId varchar(20), lang varchar(2), internalId integer, body text);
      insert into cgiapp_structure values (1, 'page.tmpl');
      insert into cgiapp_pages values ('en', 'en', 1, 'Theirs')`);
    const dir = folder(SITE);
    const { html } = await watching(dir, database.url);
    writeFiles(dir, { [HOME]: 'Second', [PAGE]: 'New: <TMPL_VAR body>' });
    await soon(html).toMatch(/^New: Theirs<script>/);
    await expect(database.sql('select * from cgiapp_lang')).rejects.toThrow();
  });
});

test('a broken or deleted template keeps its last good version, though nobody had visited it', async () => {
  const dir = folder(SITE);
  const { html, log } = await watching(dir);
  writeFiles(dir, { [PAGE]: '\n<TMPL_IF a>' });
  await soon(log).toContain('templates/page.tmpl:2');
  await soon(html).toMatch(/First.*role="alert".*templates\/page\.tmpl:2/s);
  fs.rmSync(path.join(dir, PAGE));
  await soon(html).toMatch(/First.*There is no template/s);
  writeFiles(dir, { [PAGE]: 'Mended' });
  await soon(html).toMatch(/^Mended<script>/);
});

test('a broken include is shown once, however many templates include it', async () => {
  const templates = { [PAGE]: '<TMPL_INCLUDE part.tmpl>', 'templates/b.tmpl': '<TMPL_INCLUDE part.tmpl>' };
  const dir = folder({
    ...SITE,
    ...templates,
    'templates/part.tmpl': '.',
    'seeds/pages/b.en.md': '---\ntemplate: b.tmpl\n---',
  });
  const { html } = await watching(dir);
  writeFiles(dir, { 'templates/part.tmpl': '<TMPL_IF a>' });
  await soon(html).toContain('role="alert"');
  expect((await html()).match(/part\.tmpl:1/g)).toHaveLength(1);
});

test('a template that was never good is a 500 with its place, and with the script', async () => {
  const { app, log } = await watching(folder({ ...SITE, [PAGE]: '<TMPL_IF a>' }));
  expect(await app.inject('/en')).toMatchObject({
    statusCode: 500,
    body: expect.stringMatching(/page\.tmpl:1.*<script>/s),
  });
  expect(log()).toContain('page.tmpl:1');
});

test('seeds that wait for a template are taken in when it comes', async () => {
  const dir = folder(SITE);
  const { html } = await watching(dir);
  writeFiles(dir, { [HOME]: '---\ntemplate: new/home.tmpl\n---\nSecond' });
  await soon(html).toContain('role="alert"');
  writeFiles(dir, { 'templates/new/home.tmpl': 'Home: <TMPL_VAR body>' });
  await soon(html).toContain('Home: <p>Second');
});

test('seeds at the start, and serves the old site if they are broken then', async () => {
  const dir = folder(SITE);
  await cli('seed', '--site', dir);
  writeFiles(dir, { [HOME]: 'Second' });
  const first = await watching(dir);
  expect(await first.html()).toContain('Second');
  await first.app.close();

  writeFiles(dir, { [HOME]: BROKEN_SEED });
  expect(await (await watching(dir)).html()).toMatch(/Second.*role="alert"/s);
});

test('saves are still noticed after dump --force', async () => {
  const dir = folder(SITE);
  const { html } = await watching(dir);
  await cli('dump', '--site', dir, '--out', path.join(dir, 'seeds'), '--force');
  for (const text of ['Second', 'Third']) {
    writeFiles(dir, { [HOME]: fs.readFileSync(path.join(dir, HOME), 'utf8').replace(/First|Second/, text) });
    await soon(html).toContain(text);
  }
});

const REPLACEMENTS = {
  'moved away': (name) => fs.renameSync(name, path.join(folder(), 'old')),
  removed: (name) => fs.rmSync(name, { recursive: true }),
};

test.each(Object.keys(REPLACEMENTS))('saves are noticed in a folder that was %s and made again', async (how) => {
  const outside = folder({ 'shared/part.tmpl': 'Part' });
  const dir = folder({
    ...SITE,
    [PAGE]: '<TMPL_VAR body><TMPL_INCLUDE part.tmpl>',
    'pagelookup.config.json': JSON.stringify({ templateParams: { path: path.join(outside, 'shared') } }),
  });
  const { html } = await watching(dir);
  const places = [
    [dir, 'seeds/pages', HOME],
    [outside, 'shared', 'shared/part.tmpl'],
    [dir, 'templates', PAGE],
  ];
  for (const [top, name, file] of places) {
    REPLACEMENTS[how](path.join(top, name));
    for (const text of [`New ${name}`, `Saved ${name}`, `Again ${name}`]) {
      writeFiles(top, { [file]: text });
      await soon(html).toContain(text);
    }
  }
});

test('a changed lock file leads to one seed, and to a reload only if that changes something', async () => {
  const dir = folder(SITE);
  const { site } = await openForServing({ site: dir });
  onTestFinished(() => site.close());
  const refresher = new Refresher(site, { info() {}, warn() {}, error: expect.fail });
  const reloadsAfter = (part) => refresher.refresh(new Set([part]));
  const changeLock = () => fs.appendFileSync(path.join(dir, 'seeds/pagelookup.lock'), '\n');

  expect(await reloadsAfter('seeds')).toBe(true);
  changeLock();
  expect(await reloadsAfter('lock')).toBe(false);
  expect(await reloadsAfter('lock')).toBe(false);
  // Only a seed can bring this edit in, so it shows whether one has run.
  writeFiles(dir, { [HOME]: 'Second' });
  expect(await reloadsAfter('lock')).toBe(false);
  changeLock();
  expect(await reloadsAfter('lock')).toBe(true);
});

test('a change to the config asks for a restart', async () => {
  const dir = folder(SITE);
  const { log } = await watching(dir);
  writeFiles(dir, { 'pagelookup.config.json': '{}' });
  await soon(log).toContain('Restart the server');
});

test('an open reload connection does not hold up shutdown', async () => {
  const { get, child, exited } = await serveProcess(folder(SITE), ['--watch']);
  const events = await get('/.pagelookup/reload');
  expect(events.headers.get('content-type')).toBe('text/event-stream');
  child.kill();
  // Being cut off after the grace period would be exit code 1.
  expect(await exited).toBe(0);
});

test('without --watch, pages have no script and there is no reload route', async () => {
  const { get } = await serveProcess(folder(SITE));
  expect(await (await get('/en')).text()).not.toContain('<script');
  expect((await get('/.pagelookup/reload')).status).toBe(404);
});

describeBrowser('serve --watch in a browser', (newPage) => {
  test.each(['', '/docs'])('reloads the open page on each kind of save, under the path "%s"', async (base) => {
    const dir = folder({
      ...SITE,
      'pagelookup.config.json': JSON.stringify({ baseUrl: `https://example.org${base}` }),
    });
    const { origin } = await serveProcess(dir, ['--watch']);
    const page = await newPage();
    await page.goto(`${origin}${base}/en`);

    writeFiles(dir, { [HOME]: 'Second' });
    await page.getByText('Second').waitFor();
    writeFiles(dir, { [HOME]: BROKEN_SEED });
    await page.getByRole('alert').waitFor();
    expect(await page.locator('main').innerText()).toBe('Second');
    writeFiles(dir, { [HOME]: 'Third' });
    await page.getByText('Third').waitFor();
    expect(await page.getByRole('alert').count()).toBe(0);

    writeFiles(dir, { [PAGE]: `${SITE[PAGE]}<h1>Heading</h1>` });
    await page.getByRole('heading').waitFor();
    writeFiles(dir, { 'public/a.css': 'h1 { display: none }' });
    await page.getByRole('heading').waitFor({ state: 'hidden' });
    await page.locator('h1').waitFor({ state: 'attached' });
  });
});
