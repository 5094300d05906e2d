import Fastify from 'fastify';
import { expect, onTestFinished, test } from 'vitest';
import { pageLookupPlugin } from '../../src/index.js';
import { openSite, put, serveSite } from '../support/site.js';

const LINKS = {
  'templates/page.tmpl': '<TMPL_VAR href.to(2)> <TMPL_VAR href.canonical> <TMPL_VAR body>',
  'public/a.css': 'p {}',
};

async function host({ prefix = '', config = {}, before = (_app) => {}, after = (_app) => {} } = {}) {
  const { dir, database, site } = await openSite({ files: LINKS });
  await put(site, {
    pages: [{ lang: 'en', internalId: 1, bodyFormat: 'markdown', body: '[a](/de) [b](//b.example)' }],
  });
  const app = Fastify();
  onTestFinished(() => app.close());
  before(app);
  await app.register(pageLookupPlugin, { site: dir, prefix, config: { database: database.url, ...config } });
  after(app);
  return app;
}

test.each([
  [{ prefix: '/docs', config: { baseUrl: 'https://example.org' } }],
  [{ prefix: '/docs', config: { baseUrl: 'https://example.org/docs' } }],
  [{ config: { baseUrl: 'https://example.org/docs/' } }],
])('under a sub-path every link, redirect and sitemap entry follows: %j', async (options) => {
  const app = await host(options);
  const links =
    '/docs/en/contact https://example.org/docs/en <p><a href="/docs/de">a</a> <a href="//b.example">b</a></p>\n';
  expect((await app.inject('/docs/en')).body).toBe(links);
  for (const url of ['/docs', '/docs/', '/docs/EN/'])
    expect((await app.inject(url)).headers.location, url).toBe('/docs/en');
  expect((await app.inject('/docs/sitemap.xml')).body).toContain('<loc>https://example.org/docs/de/kontakt</loc>');
  expect((await app.inject('/docs/api/lookup/en')).json().url).toBe('/docs/en');
  expect((await app.inject('/docs/a.css')).body).toBe('p {}');
  expect((await app.inject('/en')).json().message).toBe('Route GET:/en not found');
});

test('serve under a sub-path still answers / and /healthz at the root', async () => {
  const { get } = await serveSite({ config: { baseUrl: 'https://example.org/docs' } });
  expect((await get('/')).headers.location).toBe('/docs/en');
  const statuses = await Promise.all(
    ['/healthz', '/docs/healthz', '/docs/en', '/en', '/docsen'].map(async (url) => (await get(url)).statusCode),
  );
  expect(statuses).toEqual([200, 200, 200, 404, 404]);
});

test("a host app's routes, error handler and not-found handler stay its own", async () => {
  const app = await host({
    config: { handleNotFound: false },
    before: (own) =>
      own.get('/healthz', async () => 'mine').setErrorHandler((error, _, reply) => reply.code(418).send(error.message)),
    after: (own) => {
      own.get('/', async () => 'home').get('/admin', async () => 'admin');
      own.post('/en', async (request) => request.body).get('/fails', async () => Promise.reject(new Error('oops')));
      own.setNotFoundHandler((_, reply) => reply.code(404).send('not mine'));
    },
  });
  const bodies = await Promise.all(
    ['/healthz', '/', '/admin', '/fails', '/nowhere'].map(async (url) => (await app.inject(url)).body),
  );
  expect(bodies).toEqual(['mine', 'home', 'admin', 'oops', 'not mine']);
  expect((await app.inject({ method: 'POST', url: '/en', payload: { a: 1 } })).json()).toEqual({ a: 1 });
  expect((await app.inject('/en')).statusCode).toBe(200);
});

test("a host app's hooks run for cached pages too", async () => {
  const app = await host({
    before: (own) =>
      own.addHook('onRequest', async (request, reply) => {
        if (!request.headers.authorization) return reply.code(401).send('who?');
        reply.header('cache-control', 'private').header('vary', 'Authorization');
      }),
  });
  for (let round = 0; round < 2; round++) {
    const { statusCode, headers } = await app.inject({ url: '/en', headers: { authorization: 'yes' } });
    expect([statusCode, headers['cache-control'], headers.vary]).toEqual([
      200,
      'private',
      'Authorization, Accept-Encoding',
    ]);
    expect((await app.inject('/en')).body).toBe('who?');
  }
});

test('without baseUrl, absolute URLs name where the app listens, not the Host header', async () => {
  const app = await host({ prefix: '/docs' });
  const origin = await app.listen({ port: 0, host: '127.0.0.1' });
  expect((await app.inject({ url: '/docs/de', headers: { host: 'other.example' } })).body).toContain(
    `${origin}/docs/de`,
  );
});

const setting = (headers) => (app) => app.addHook('onRequest', async (_request, reply) => void reply.headers(headers));

test("a host's Vary and Cache-Control hold for files, documents and the API too", async () => {
  const app = await host({
    config: { api: { cors: 'https://example.org' } },
    before: setting({ vary: 'Cookie', 'cache-control': 'no-store' }),
  });
  for (const url of ['/a.css', '/sitemap.xml', '/robots.txt', '/api/lookup/en', '/search']) {
    const { headers } = await app.inject(url);
    expect(headers, url).toMatchObject({ vary: expect.stringMatching(/^Cookie/), 'cache-control': 'no-store' });
  }
});

test("a host's public Cache-Control never covers a page that is one visitor's own", async () => {
  const app = await host({
    config: { handlers: { me: () => 'mine' }, locations: [{ path: '/de', hooks: { afterOutput: () => 'mine' } }] },
    before: setting({ 'cache-control': 'public, max-age=600' }),
  });
  expect((await app.inject('/en')).headers['cache-control']).toBe('public, max-age=600');
  for (const url of ['/me', '/de', '/de/nirgends'])
    expect((await app.inject(url)).headers['cache-control'], url).toMatch(/^private/);
});
