import cookie from '@fastify/cookie';
import formbody from '@fastify/formbody';
import Fastify from 'fastify';
import { expect, onTestFinished, test } from 'vitest';
import { checkUpload } from '../../src/content/uploads.js';
import { pageLookupPlugin } from '../../src/server/plugin.js';
import { openSite } from '../support/site.js';
import { addAna, Client, openEditor, PASSWORD, PNG, urlEncoded } from './client.js';

const { name } = checkUpload(PNG);

/** An app with its own cookies, form parsers and routes. */
async function host({ prefix = '', config = {}, routes = (_app) => undefined }) {
  const { site, dir, database } = await openSite();
  await addAna(site);
  const app = Fastify();
  onTestFinished(() => app.close());
  await app.register(cookie);
  await app.register(formbody, { parser: (text) => ({ theirs: text }) });
  app.addContentTypeParser('multipart/form-data', (_request, _body, done) => done(null, 'theirs'));
  app.addHook('preHandler', async (_request, reply) => {
    reply.setCookie('theirs', '1');
  });
  app.post('/echo', (request) => request.body);
  await app.register(pageLookupPlugin, { site: dir, prefix, config: { database: database.url, ...config } });
  routes(app);
  return app;
}

async function expectWorksUnder(base, app) {
  const client = new Client(app);
  const login = await client.open(`${base}/admin`);
  expect(String(login.headers['set-cookie'])).toContain(`Path=${base}/admin;`);
  const form = await (await login.submit({ name: 'ana', password: PASSWORD })).follow('EN/CONTACT');
  const saved = await form.submit({ _image: PNG });
  for (const [, url] of saved.html.matchAll(/(?:href|action)="([^"#]+)"/g)) {
    expect([url, url.startsWith(`${base}/`), (await client.send(url)).statusCode < 400]).toEqual([url, true, true]);
  }
  expect((await client.send(`${base}/en/contact`)).body).toContain(`src="${base}/uploads/${name}"`);
  expect((await client.send(`${base}/uploads/${name}`)).statusCode).toBe(200);
}

test('the editor follows a baseUrl with a path', async () => {
  await expectWorksUnder('/docs', (await openEditor({ config: { baseUrl: 'https://example.org/docs' } })).app);
});

test('it works under a host app’s prefix, beside the host’s plugins and hooks', async () => {
  const app = await host({ prefix: '/site/v2' });
  await expectWorksUnder('/site/v2', app);
  const { cookies } = await app.inject('/site/v2/admin/login');
  expect(cookies.map((one) => one.name).sort()).toEqual(['pagelookup_session', 'theirs']);
  expect((await app.inject({ url: '/echo', ...urlEncoded({ a: '1' }) })).json()).toEqual({ theirs: 'a=1' });
});

test('at the root of a host app, /admin and /uploads are the host’s', async () => {
  const routes = (app) => ['/admin', '/uploads/*'].map((url) => app.get(url, () => 'theirs'));
  const app = await host({ routes });
  expect((await app.inject('/admin')).body).toBe('theirs');
  expect((await app.inject('/admin/login')).statusCode).toBe(404);
  expect((await app.inject(`/uploads/${name}`)).body).toBe('theirs');
});

test('unless config has the key editor', async () => {
  await expectWorksUnder('', await host({ config: { editor: {} } }));
});
