import zlib from 'node:zlib';
import { expect, test } from 'vitest';
import { writeFiles } from '../support/folder.js';
import { put, serveSite, tree } from '../support/site.js';

const DAY = 86_400;
const secondsUntil = (date) => (Date.parse(date) - Date.now()) / 1000;

test.each([
  ['always', -DAY],
  ['hourly', 3600],
  ['daily', DAY],
  ['weekly', 7 * DAY],
  ['monthly', 30 * DAY],
  ['yearly', 365 * DAY],
  ['never', 1095 * DAY],
])('changefreq %s sets Expires and a matching Cache-Control', async (changefreq, seconds) => {
  const { get } = await serveSite({ rows: tree({ 1: { en: 'en', changefreq } }) });
  const { headers } = await get('/en');
  expect(headers['cache-control']).toBe(`max-age=${Math.max(0, seconds)}`);
  expect(Math.abs(secondsUntil(headers.expires) - seconds)).toBeLessThan(100);
});

test('with no changefreq, or with expiry off, a browser asks each time', async () => {
  for (const reply of [
    await (await serveSite()).get('/en/about'),
    await (await serveSite({ config: { expiry: false } })).get('/en'),
  ]) {
    expect(reply.headers['cache-control']).toBe('no-cache');
    expect(reply.headers.expires).toBeUndefined();
  }
});

test('an ETag is strong, the same on another node, and moves with the page', async () => {
  const [one, other] = [await serveSite(), await serveSite({ config: { cache: false } })];
  const { headers } = await one.get('/de');
  expect(headers).toMatchObject({
    'content-language': 'de',
    'x-content-type-options': 'nosniff',
    etag: expect.stringMatching(/^"/),
  });
  for (const match of [headers.etag, `"x", W/${headers.etag}`, '*']) {
    const reply = await other.get('/de', { 'if-none-match': match });
    expect(reply).toMatchObject({
      statusCode: 304,
      body: '',
      headers: { etag: headers.etag, 'cache-control': 'max-age=86400' },
    });
  }
  await put(one.site, { pages: [{ lang: 'de', internalId: 1, title: 'Neu' }] });
  expect((await one.get('/de', { 'if-none-match': headers.etag })).body).toBe('<h1>Neu</h1>');
});

test.each([
  ['gzip, deflate, br, zstd', 'br'],
  ['deflate, gzip,br', 'br'],
  ['gzip', 'gzip'],
  ['br;q=0.1, gzip', 'gzip'],
  ['gzip;q=0', undefined],
  ['deflate', undefined],
])('Accept-Encoding "%s" gives %s for pages, files, the sitemap and the API', async (header, coding) => {
  const { get } = await serveSite({ files: { 'public/a.css': 'p { color: red }' } });
  const decode = { br: zlib.brotliDecompressSync, gzip: zlib.gunzipSync }[coding] ?? ((bytes) => bytes);
  for (const path of ['/en', '/a.css', '/sitemap.xml', '/api/lookup/en']) {
    const [plain, reply] = [await get(path), await get(path, { 'accept-encoding': header })];
    expect(reply.headers['content-encoding']).toBe(coding);
    expect(reply.headers.vary).toBe('Accept-Encoding');
    expect(String(decode(reply.rawPayload))).toBe(plain.body);
    if (coding && !plain.headers.etag.startsWith('W/')) expect(reply.headers.etag).not.toBe(plain.headers.etag);
    expect((await get(path, { 'accept-encoding': header, 'if-none-match': reply.headers.etag })).statusCode).toBe(304);
  }
});

test('HEAD gives the headers of GET and no body, from the cache or not', async () => {
  const { app } = await serveSite({ files: { 'public/a.css': 'p {}' } });
  const origin = await app.listen({ port: 0, host: '127.0.0.1' });
  const summary = async (path, method) => {
    const reply = await fetch(origin + path, { method, headers: { 'accept-encoding': 'identity' } });
    const names = ['etag', 'content-type', 'content-length', 'cache-control', 'vary', 'x-content-type-options'];
    return {
      status: reply.status,
      headers: names.map((name) => reply.headers.get(name)),
      empty: (await reply.text()) === '',
    };
  };
  for (const path of ['/en', '/en', '/nowhere', '/a.css', '/api/lookup/en']) {
    const got = await summary(path, 'GET');
    expect(await summary(path, 'GET')).toEqual(got);
    expect(await summary(path, 'HEAD')).toEqual({ ...got, empty: true });
  }
  expect((await fetch(`${origin}/sitemap.xml`, { method: 'HEAD' })).headers.get('content-length')).toBeNull();
});

test.each(['POST', 'PUT', 'DELETE', 'OPTIONS'])('%s gets a 405 that says what is allowed', async (method) => {
  const { app } = await serveSite({ files: { 'public/a.css': '' } });
  for (const url of ['/en', '/', '/sitemap.xml', '/a.css', '/api/lookup/en']) {
    const reply = await app.inject({ method, url, payload: 'x', headers: { 'content-type': 'application/x-odd' } });
    expect(reply, url).toMatchObject({ statusCode: 405, headers: { allow: 'GET, HEAD' } });
  }
  expect((await app.inject({ method, url: '/nowhere' })).statusCode).toBe(404);
});

test('the bytes are in the charset, and what it lacks becomes a character reference', async () => {
  const rows = tree({ 1: { en: { pageId: 'en', title: 'Straße € 語😀' } } });
  const reply = await (await serveSite({ rows, config: { charset: 'iso-8859-1' } })).get('/en');
  expect(reply.headers['content-type']).toBe('text/html; charset=iso-8859-1');
  expect(reply.rawPayload).toEqual(Buffer.from('<h1>Straße &#8364; &#35486;&#128512;</h1>', 'latin1'));
});

test('public/ is served with ranges, but nothing outside it and no dotfile', async () => {
  const files = {
    'public/ü 1.txt': 'hello',
    'public/.env': 'secret',
    'public/.well-known/a': 'known',
    'secret.txt': 'secret',
  };
  const { get } = await serveSite({ files });
  expect(await get('/ü 1.txt', { range: 'bytes=1-2' })).toMatchObject({ statusCode: 206, body: 'el' });
  expect((await get('/.well-known/a')).body).toBe('known');
  for (const path of ['/.env', '/..%2Fsecret.txt', '/.well-known%2F..%2F.env', '/ü 1.txt/x', '/.well-known/']) {
    expect((await get(path)).statusCode, path).toBe(404);
  }
});

test('robots.txt names the sitemap, unless public/ has its own', async () => {
  const { get, dir } = await serveSite();
  expect((await get('/robots.txt', { host: 'other.example' })).body).toContain(
    'Sitemap: https://example.org/sitemap.xml\n',
  );
  writeFiles(dir, { 'public/robots.txt': 'mine' });
  expect((await get('/robots.txt')).body).toBe('mine');
});

test('a broken template is a 500 for its pages alone, and its place goes only to the log', async () => {
  const { get, logged, site, dir } = await serveSite({ files: { 'templates/bad.tmpl': 'a\n <TMPL_IF x>' } });
  await put(site, {
    structure: [
      { internalId: 2, template: 'bad.tmpl' },
      { internalId: 3, template: '../site.db' },
    ],
  });
  const reply = await get('/en/contact');
  expect(reply.statusCode).toBe(500);
  expect(reply.body).not.toContain('bad.tmpl');
  expect(logged).toContainEqual(
    expect.objectContaining({ code: 'TEMPLATE_SYNTAX', file: `${dir}/templates/bad.tmpl`, line: 2 }),
  );
  expect((await get('/en/about')).statusCode).toBe(500);
  expect((await get('/en')).statusCode).toBe(200);
});

test('a changed template shows with no restart', async () => {
  const { get, dir } = await serveSite({
    files: { 'templates/page.tmpl': '<TMPL_INCLUDE part.tmpl>', 'templates/part.tmpl': 'old' },
  });
  expect((await get('/en')).body).toBe('old');
  writeFiles(dir, { 'templates/part.tmpl': 'newer' });
  await expect.poll(async () => (await get('/en')).body, { timeout: 20_000 }).toBe('newer');
});
