import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { describeBrowser, seriousViolations } from '../support/browser.js';
import { BIN, ROOT, serveProcess } from '../support/cli.js';
import { emptyDatabase } from '../support/databases.js';
import { PASSWORD, PNG } from './client.js';

const SLOW = { timeout: 300_000 };
const IMAGE = { name: 'dot.png', mimeType: 'image/png', buffer: PNG };

/** The example site from the built command, with a user added while it runs. */
async function serveExample() {
  const database = ['--database', (await emptyDatabase()).url];
  const server = await serveProcess(ROOT, database);
  expect(server.log()).toContain('pagelookup user add');
  execFileSync(process.execPath, [BIN, 'user', 'add', 'ana', '--site', ROOT, ...database], { input: PASSWORD });
  return server;
}

const press = (page, name) => page.getByRole('button', { name, exact: true }).first().click();
const field = (page, label) => page.getByLabel(label, { exact: true });

async function logIn(page) {
  await field(page, 'User name').fill('ana');
  await field(page, 'Password').fill(PASSWORD);
  await press(page, 'Log in');
}

describeBrowser('the editor in Chromium', (newPage) => {
  test('without JavaScript: translate a page, rename it, and restore the old version', SLOW, async () => {
    const { origin, get } = await serveExample();
    const [page, visitor] = [await newPage({ javaScriptEnabled: false }), await newPage()];
    const visit = async (path) => {
      await visitor.goto(origin + path);
      const current = visitor.locator('nav.section a[aria-current="page"]');
      return [decodeURI(visitor.url().slice(origin.length)), await current.innerText()];
    };
    await page.goto(`${origin}/admin`);
    await logIn(page);

    await page.getByRole('row', { name: 'About us' }).getByRole('link', { name: '2 subpages' }).click();
    await page.getByRole('row', { name: 'Logbook' }).getByRole('link', { name: 'German: Missing' }).click();
    expect(await page.locator('.beside [lang=en]').first().innerText()).toBe('Logbook');
    await field(page, 'Title').fill('Logbuch');
    await field(page, 'Text').fill('Klar und **warm**.\n\nKeine Milch.');
    await field(page, 'Status').selectOption('Published');
    await press(page, 'Save');
    expect(await visit('/de/über-uns/logbuch')).toEqual(['/de/über-uns/logbuch', 'Logbuch']);

    await press(page, 'Save');
    expect(await page.getByRole('status').innerText()).toBe('There was nothing to save.');
    await field(page, 'Title').fill('Tagebuch');
    await field(page, 'Address').fill('tagebuch');
    await field(page, 'Address').press('Enter');
    await page.getByText('Saved.').waitFor();
    expect((await get('/de/über-uns/logbuch')).status).toBe(301);
    expect(await visit('/de/über-uns/logbuch')).toEqual(['/de/über-uns/tagebuch', 'Tagebuch']);

    await page.getByRole('link', { name: 'History' }).click();
    await page.getByRole('link', { name: 'Compare and restore' }).last().click();
    await press(page, 'Restore this version');
    expect(await visit('/de/über-uns/tagebuch')).toEqual(['/de/über-uns/logbuch', 'Logbuch']);
    expect(await visitor.context().cookies()).toEqual([]);
  });

  test('a preview has the site’s styles and the new image, and runs no script', SLOW, async () => {
    const page = await newPage();
    await page.goto(`${(await serveExample()).origin}/admin/pages/new`);
    await logIn(page);
    await field(page, 'Title').fill('Star party');
    await field(page, 'Image file or other file').setInputFiles(IMAGE);
    await press(page, 'Upload and insert');
    const [preview] = await Promise.all([page.context().waitForEvent('page'), press(page, 'Preview')]);
    await preview.getByRole('heading', { name: 'Star party' }).waitFor();
    await preview.waitForLoadState();

    const seen = await preview.evaluate(`(() => {
      document.body.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }));
      const { naturalWidth } = document.querySelector('img[src^="/uploads/"]');
      return { styled: document.styleSheets[0].cssRules.length > 0, naturalWidth, ran: 'ran' in window };
    })()`);
    expect(seen).toEqual({ styled: true, naturalWidth: 1, ran: false });
  });

  test.each([
    ['a light desktop', { colorScheme: 'light' }],
    ['a dark phone', { colorScheme: 'dark', viewport: { width: 360, height: 700 } }],
  ])('on %s, axe finds nothing serious and nothing overflows', SLOW, async (_, options) => {
    const { origin } = await serveExample();
    const page = await newPage(options);
    const open = (path) => page.goto(`${origin}/admin/${path}`);
    const check = async () => {
      const overflows = await page.evaluate('document.documentElement.scrollWidth > innerWidth');
      expect([page.url(), overflows, await seriousViolations(page)]).toEqual([page.url(), false, []]);
    };
    await open('pages/10/edit/de');
    await check();
    await logIn(page);

    const other = await page.context().newPage();
    await other.goto(page.url());
    await field(other, 'Address').fill('wir');
    await field(other, 'Image file or other file').setInputFiles(IMAGE);
    await press(other, 'Save');
    await other.getByText('Saved.').waitFor();
    await field(page, 'Address').fill('kontakt');
    for (const message of ['Someone else saved', 'already has the address']) {
      await press(page, 'Save');
      await page.getByRole('alert').getByText(message).waitFor();
      await check();
    }
    await open('pages/5/delete');
    await check();
    await press(page, 'Delete the whole page');

    const pages = ['new', '12/edit/ar', '12/share/en', '10/move', '10/history', '10/history/2', '5/history'];
    const texts = ['texts', 'texts?page=3', 'texts/value?name=menu', 'texts/loop?page=3&name=seasons&lang=ja'];
    const others = ['', 'trash', 'images', 'redirects', 'languages', 'languages/de', 'log', 'log/3', 'account'];
    for (const path of [...pages.map((one) => `pages/${one}`), ...texts, ...others]) {
      expect((await open(path)).status()).toBe(200);
      await check();
    }
  });
});
