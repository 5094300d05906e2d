import { afterEach, expect, test, vi } from 'vitest';
import { Users } from '../../src/editor/accounts/users.js';
import { SCREENS } from '../../src/editor/screens/screens.js';
import { createServer } from '../../src/server/create-server.js';
import { Site } from '../../src/site/site.js';
import { describeDialects } from '../support/databases.js';
import { serveSite } from '../support/site.js';
import { Client, openEditor, PASSWORD, urlEncoded } from './client.js';

const TABLES = ['lang', 'structure', 'pages', 'values', 'loops', 'redirects', 'editor_log', 'editor_sessions'];
const PARAMS = { id: '3', lang: 'de', version: '1', entry: '1' };
const URLS = SCREENS.map(({ path }) => `/admin/${path.replace(/:(\w+)/g, (_, name) => PARAMS[name])}`);
const MINUTE = 60_000;

function later(milliseconds) {
  const now = Date.now() + milliseconds;
  vi.useFakeTimers({ toFake: ['Date'], now });
}
afterEach(() => vi.useRealTimers());

test('every screen is closed without a session and, for writes, without a token', async () => {
  const { app, ana, rows } = await openEditor();
  await ana.submit('/admin/pages/3/edit/de', { title: 'Geheim' });
  const dump = () => Promise.all(TABLES.map(rows));
  const before = await dump();
  const stranger = new Client(app);
  const { token } = await stranger.open('/admin');

  for (const url of URLS) {
    const closed = await stranger.send(url);
    expect([url, closed.statusCode, closed.headers.location]).toEqual([
      url,
      303,
      expect.stringMatching(/^\/admin\/login/),
    ]);
    const open = await ana.open(url);
    expect([url, open.status, open.headers['cache-control']]).toEqual([url, 200, 'no-store']);

    for (const _action of ['save', 'page', 'delete', 'up:3', 'under:2', 'preview']) {
      const fields = { ...open.fields, _action, _token: token, name: 'x', lang: 'fr' };
      const anonymous = await stranger.post(url, { _action, _token: token });
      expect([url, anonymous.status, anonymous.html.includes('Geheim')]).toEqual([url, 401, false]);
      const { _token, ...tokenless } = fields;
      expect([url, (await ana.post(url, tokenless)).status]).toEqual([url, 403]);
      expect([url, (await ana.post(url, fields)).status]).toEqual([url, 403]);
    }
    for (const method of ['PUT', 'DELETE']) expect((await ana.send(url, { method })).statusCode).toBe(405);
  }
  expect(await dump()).toEqual(before);
});

test('a login needs its token too', async () => {
  const { app } = await openEditor();
  const client = new Client(app);
  await client.open('/admin');
  expect((await client.post('/admin/login', { name: 'ana', password: PASSWORD })).status).toBe(403);
  expect((await client.send('/admin')).statusCode).toBe(303);
});

test.each([{ 'sec-fetch-site': 'cross-site' }, { 'sec-fetch-site': 'same-site' }, { origin: 'https://other.example' }])(
  'a form from another site is refused and sets no cookie: %o',
  async (headers) => {
    const { ana } = await openEditor();
    const { token } = await ana.open('/admin');
    const form = urlEncoded({ _token: token });
    const response = await ana.send('/admin/logout', { ...form, headers: { ...form.headers, ...headers } });
    expect([response.statusCode, response.headers['set-cookie']]).toEqual([403, undefined]);
    expect((await ana.send('/admin')).statusCode).toBe(200);
  },
);

test('the cookie and the policy stay with the editor', async () => {
  const { app, ana } = await openEditor();
  const { headers } = await new Client(app).open('/admin');
  expect(headers['set-cookie']).toMatch(/^pagelookup_session=[\w-]{43}; Path=\/admin; HttpOnly; Secure; SameSite=Lax$/);
  expect(headers['content-security-policy']).toMatch(/^default-src 'none';(?!.*(script|unsafe))/);
  for (const url of ['/en', '/nowhere', '/sitemap.xml']) {
    const page = await ana.send(url);
    expect([page.headers['set-cookie'], page.headers['content-security-policy']]).toEqual([undefined, undefined]);
  }
  const plain = await openEditor({ config: { baseUrl: 'http://example.org' } });
  expect((await new Client(plain.app).open('/admin')).headers['set-cookie']).not.toContain('Secure');
});

test('a login leads back to where it was asked for, and never elsewhere', async () => {
  const { app, ana } = await openEditor();
  expect((await new Client(app).logIn('ANA ', PASSWORD, '/admin/pages/3/edit/de?from=en')).url).toBe(
    '/admin/pages/3/edit/de?from=en',
  );
  const outside = [
    'https://other.example',
    '//other.example',
    '/\\other.example',
    '../en',
    'languages/..',
    '%',
    'x\r\ny: z',
  ];
  for (const next of outside) {
    const { headers } = await ana.send(`/admin/login?${new URLSearchParams({ next })}`);
    expect([next, headers.location]).toEqual([next, '/admin']);
  }
});

test('visits without a session write nothing, and a session is touched once a minute', async () => {
  const { app, ana, rows, site } = await openEditor();
  const writes = vi.spyOn(site.database.connection, 'transaction');
  await new Client(app).open('/admin');
  await ana.open('/admin');
  expect(writes).toHaveBeenCalledTimes(0);
  later(MINUTE);
  await ana.open('/admin');
  await ana.open('/admin');
  expect(writes).toHaveBeenCalledTimes(1);
  expect(await rows('editor_sessions')).toMatchObject([{ seen: Date.now() }]);
});

test('config can turn the editor off', async () => {
  const { site, get, logged } = await serveSite({ config: { editor: false } });
  await new Users(site).add('ana', PASSWORD);
  expect((await get('/admin')).statusCode).toBe(404);
  expect(logged).toEqual([]);
});

describeDialects('logging in', (dialect) => {
  test('until a user exists, /admin is like any unknown path', async () => {
    const { site, app, get, logged } = await serveSite({ dialect });
    expect(logged[0].msg).toBe('The editor (/admin) is off. Turn it on with: pagelookup user add NAME');
    const answer = async (url, options) => {
      const { statusCode, headers, body } = await app.inject({ url, ...options });
      return [statusCode, { ...headers, date: '' }, body.replace(/ad[m_]in/, '')];
    };
    for (const rest of ['', '/login', '/editor.css']) {
      for (const options of [
        {},
        urlEncoded({ a: '1' }),
        { method: 'POST', payload: 'x', headers: { 'content-type': 'a/b' } },
      ]) {
        expect(await answer(`/admin${rest}`, options)).toEqual(await answer(`/ad_in${rest}`, options));
      }
    }
    expect((await get('/admin')).statusCode).toBe(404);
    await new Users(site).add('ana', PASSWORD);
    expect((await get('/admin')).statusCode).toBe(303);
  });

  test('an adopted database has no editor', async () => {
    const adopt = `create table cgiapp_structure ("internalId" integer, template text);
      create table cgiapp_pages ("pageId" varchar(99), lang varchar(9), "internalId" integer)`;
    const { get, logged } = await serveSite({ dialect, adopt });
    expect((await get('/admin')).statusCode).toBe(404);
    expect((await get(`/uploads/${'a'.repeat(32)}.png`)).statusCode).toBe(404);
    expect(logged[0].msg).toContain('pagelookup migrate, then pagelookup user add');
  });

  test('a login gives a new session that any node serves, until logout', async () => {
    const { app, dir, database, rows } = await openEditor({ dialect });
    const other = await Site.open({ site: dir, database: database.url });
    const otherApp = await createServer(other);
    const client = new Client(app);
    const form = await client.open('/admin');
    const anonymous = client.cookie;

    client.app = otherApp;
    const tree = await form.submit({ name: 'ana', password: PASSWORD });
    const { cookie } = client;
    expect(cookie).not.toBe(anonymous);
    expect((await app.inject({ url: '/admin', headers: { cookie: anonymous } })).statusCode).toBe(303);
    expect(JSON.stringify(await rows('editor_sessions'))).not.toContain(cookie.split('=')[1]);

    client.app = app;
    expect((await client.post('/admin/logout', { _token: tree.token })).text).toContain('You are logged out.');
    expect((await otherApp.inject({ url: '/admin', headers: { cookie } })).statusCode).toBe(303);
    await other.close();
  });

  test('a session ends when it is idle, its password changes or its user goes', async () => {
    const { site, ana } = await openEditor({ dialect, config: { editor: { idleMinutes: 10 } } });
    const users = new Users(site);
    const status = async () => (await ana.send('/admin')).statusCode;
    for (const _ of [1, 2]) {
      later(9 * MINUTE);
      expect(await status()).toBe(200);
    }
    later(11 * MINUTE);
    expect(await status()).toBe(303);

    await ana.logIn();
    await users.setPassword('ana', 'another one');
    expect(await status()).toBe(303);
    await ana.logIn('ana', 'another one');
    expect(await status()).toBe(200);
    await users.add('bo', PASSWORD);
    await users.remove('ana');
    expect(await status()).toBe(303);
  });

  test('guesses are limited, also side by side, until time passes', async () => {
    const { app, rows } = await openEditor({ dialect });
    const client = new Client(app);
    const form = await client.open('/admin');
    const guesses = await Promise.all(Array.from({ length: 8 }, () => form.submit({ name: 'ana', password: 'wrong' })));
    expect(guesses.filter(({ status }) => status === 401).length).toBeLessThanOrEqual(5);

    const attempts = await rows('editor_attempts');
    const limited = await form.submit({ name: 'ana', password: PASSWORD });
    expect([limited.status, limited.headers['retry-after']]).toEqual([429, '900']);
    expect(await rows('editor_attempts')).toEqual(attempts);
    const unknown = await form.submit({ name: 'no\0body', password: PASSWORD });
    expect([unknown.status, unknown.text]).toEqual([
      401,
      expect.stringContaining('user name or the password is wrong'),
    ]);

    later(16 * MINUTE);
    expect((await form.submit({ name: 'ana', password: PASSWORD })).url).toBe('/admin');
    expect(await rows('editor_attempts')).toEqual([]);
  });
});

test('a user chooses a language and changes their own password', async () => {
  const { ana } = await openEditor();
  ana.headers = { 'accept-language': 'fr, de-CH;q=0.8' };
  expect((await ana.open('/admin')).html).toMatch(/<html lang="de".*Neue Seite/s);
  const form = await ana.submit('/admin/account', { lang: 'en' });
  expect(form.text).toContain('Saved.');

  const change = (_password, _passwordNew, _passwordAgain) => form.submit({ _password, _passwordNew, _passwordAgain });
  expect((await change(PASSWORD, 'short', 'short')).errorAt('_passwordNew')).toContain('at least 8');
  expect((await change(PASSWORD, 'long enough', 'different')).errorAt('_passwordAgain')).toContain('differ');
  const wrong = await change('wrong', 'long enough', 'long enough');
  expect([wrong.errorAt('_password'), wrong.html.includes('long enough')]).toEqual([
    'The current password is wrong.',
    false,
  ]);
  const login = await change(PASSWORD, 'long enough', 'long enough');
  expect((await login.submit({ name: 'ana', password: 'long enough' })).url).toBe('/admin');
});
