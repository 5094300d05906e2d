import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { htmlLinks } from '../src/markdown/html/html-links.js';
import { describeBrowser, seriousViolations } from './support/browser.js';
import { cli, ROOT, serveProcess } from './support/cli.js';
import { folder } from './support/folder.js';

/** A copy, so that no test leaves a database in the repository. */
function exampleSite(config = {}) {
  const own = JSON.parse(fs.readFileSync(path.join(ROOT, 'pagelookup.config.json'), 'utf8'));
  const dir = folder({ 'pagelookup.config.json': JSON.stringify({ ...own, ...config }) });
  for (const name of ['seeds', 'templates', 'public']) {
    fs.cpSync(path.join(ROOT, name), path.join(dir, name), { recursive: true });
  }
  return dir;
}

const all = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);
const alternatesOf = (html) => all(html, /<link rel="alternate" (hreflang="[^"]+" href="[^"]+")/g);

/** Follows every link from `start`, each of which must be a 200. Gives the HTML pages by their public URLs. */
async function crawl(get, start) {
  const pages = new Map();
  const queue = new Set([start]);
  for (const url of queue) {
    const response = await get(new URL(url).pathname);
    expect(response.status, url).toBe(200);
    const text = await response.text();
    const isPage = response.headers.get('content-type').startsWith('text/html');
    if (isPage) pages.set(url, text);
    const links = isPage
      ? htmlLinks(text)
          .filter(({ tag }) => tag !== 'form')
          .map((link) => link.url)
      : all(text, /url\("(.+?)"\)/g);
    for (const link of links.filter((one) => !/^(#|mailto:)/.test(one))) {
      expect(new URL(link, url).origin, `${link} on ${url}`).toBe(new URL(start).origin);
      queue.add(new URL(link, url).href);
    }
  }
  return pages;
}

describe.each(['', '/docs/site'])('under the path "%s"', (base) => {
  const baseUrl = `https://example.org${base}`;

  test('every link is a 200, hreflang is mutual, and the sitemap lists just the pages found', async () => {
    const { get } = await serveProcess(exampleSite({ baseUrl }));
    const pages = await crawl(get, new URL((await get('/')).headers.get('location'), baseUrl).href);

    const screens = [...pages.keys()].filter((url) => /\/(page|tags)\//.test(url));
    expect([pages.size - screens.length, screens.length]).toEqual([69, 16]);
    for (const [url, html] of pages) expect(all(html, /<link rel="canonical" href="(.+?)"/g)).toEqual([url]);
    for (const url of screens) {
      expect(alternatesOf(pages.get(url))).toEqual([]);
      pages.delete(url);
    }
    for (const [url, html] of pages) {
      const alternates = alternatesOf(html);
      expect(alternates).toContain(`hreflang="${all(html, /<html lang="(.+?)"/g)}" href="${url}"`);
      expect(alternates.at(-1)).toContain('x-default');
      for (const other of all(alternates.join(), /href="(.+?)"/g))
        expect(alternatesOf(pages.get(other))).toEqual(alternates);
    }
    const sitemap = await (await get(`${base}/sitemap.xml`)).text();
    expect(all(sitemap, /<loc>(.+?)<\/loc>/g).sort()).toEqual([...pages.keys()].sort());
  });

  test('check finds only the page that is untranslated on purpose', async () => {
    const { code, stdout } = await cli('check', '--site', exampleSite({ baseUrl }), '--json');
    const warnings = [{ message: '"en/about/logbook" is not published in ar, de, ja.' }];
    expect(JSON.parse(stdout)).toMatchObject({ errors: [], warnings });
    expect(code).toBe(0);
  });
});

test('shows a shared value, its override, a nested loop and a missed path', async () => {
  const { get } = await serveProcess(exampleSite());
  const text = async (url) => (await get(url)).text();
  expect(await text('/de/kontakt')).toContain('bis 23:30 Uhr');
  expect(await text('/de/beobachten/teleskope/refraktor')).toContain('Sonntag von 14 bis 16 Uhr');
  expect(await text('/ja/見学/観望会')).toMatch(/<h2>冬<\/h2>.*<dt>すばる<\/dt>/s);

  const missed = await text('/de/<b>x');
  expect(missed).toContain('/de/&lt;b&gt;x');
  expect(missed).not.toMatch(/canonical|hreflang/);
});

test('shows a table of contents, a shortcode, an alert and highlighted code', async () => {
  const { get } = await serveProcess(exampleSite());
  const html = await (await get('/en/about/logbook')).text();
  for (const part of ['href="#3-november"', '<summary>Why', 'markdown-alert-tip', 'hljs-keyword'])
    expect(html).toContain(part);
});

test('has news with dates, tags and a feed in each language', async () => {
  const { get } = await serveProcess(exampleSite());
  const text = async (url) => (await get(url)).text();
  expect(await text('/de/neuigkeiten/page/2')).toMatch(/Der Spiegel ist zurück.*16\. Mai 2025/s);
  expect(all(await text('/ja/お知らせ/tags/イベント'), /<time datetime="(.+?)"/g)).toEqual([
    '2025-09-08',
    '2025-08-13',
  ]);
  const feed = await text('/ar/الأخبار/feed.xml');
  expect(all(feed, /<(entry)>/g)).toHaveLength(4);
  expect(feed).toMatch(/srcset=&quot;http:\S+ 480w, http:/);
});

test('search has pages of results, and says why it refuses a query', async () => {
  const { get } = await serveProcess(exampleSite());
  const text = async (keywords) => (await get(`/search?lang=en&keywords=${keywords}`)).text();
  expect(await text('the')).toMatch(/page=2" rel="next"/);
  expect(await text('plywood')).not.toContain('class="pager"');
  expect(await text('xylophone')).toContain('Nothing found');
  expect(await text('a'.repeat(300))).toMatch(/could not run this search.*256/s);
});

describeBrowser('the example site in a browser', (newPage) => {
  const paths = [
    '/en',
    '/de/besuch/anfahrt',
    '/ja/見学/観望会',
    '/ar/الرصد/التلسكوبات/الكاسر',
    '/en/about/logbook',
    '/ar/الرصد/ليلتك-الأولى',
    '/ar/x',
    '/de/neuigkeiten',
    '/ar/الأخبار/مسارات-النجوم',
    '/search?keywords=the&lang=en',
  ];

  test.each([
    ['light', 320],
    ['dark', 1280],
  ])('has no serious accessibility fault, and fits, in %s at %i pixels', async (colorScheme, width) => {
    const { origin } = await serveProcess(exampleSite());
    const page = await newPage({ colorScheme, viewport: { width, height: 800 } });
    for (const url of paths) {
      await page.goto(origin + url);
      expect(await seriousViolations(page), url).toEqual([]);
      expect(await page.evaluate('document.documentElement.scrollWidth'), url).toBe(width);
      expect(await page.evaluate('document.dir')).toBe(url.startsWith('/ar') ? 'rtl' : 'ltr');
    }
  });

  test('can be searched by keyboard, without JavaScript', async () => {
    const { origin } = await serveProcess(exampleSite());
    const page = await newPage({ javaScriptEnabled: false });
    await page.goto(`${origin}/de`);
    await page.keyboard.press('Tab');
    expect(await page.locator(':focus').textContent()).toBe('Zum Inhalt springen');
    await page.getByRole('searchbox').fill('Wasserturm');
    await page.keyboard.press('Enter');
    await page.locator('.hits').getByRole('link', { name: 'Über uns' }).press('Enter');
    await page.waitForURL(`${origin}/de/%C3%BCber-uns`);
  });
});

test('a new language needs only its row and a home page with a title', async () => {
  const dir = exampleSite();
  fs.appendFileSync(path.join(dir, 'seeds/lang.yaml'), '- { lang: fr, fallback: en }\n');
  fs.writeFileSync(path.join(dir, 'seeds/pages/index.fr.md'), '---\ntitle: Accueil\n---\nBonjour.\n');
  const { get } = await serveProcess(dir);
  const html = await (await get('/fr')).text();
  expect(html).toContain('<h1>Accueil</h1>');
  expect(html).toContain('Heron Hill Observatory');
});
