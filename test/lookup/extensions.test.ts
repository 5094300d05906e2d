import { expect, test } from 'vitest';
import { put, serveSite } from '../support/site.js';

const post = (app, url, payload) =>
  app.inject({ method: 'POST', url, payload, headers: { 'content-type': 'application/x-www-form-urlencoded' } });

test("a handler gets the database page's template, on GET and POST, and is never cached", async () => {
  const handler = ({ template, request }) => template.param({ said: request.typed.a ?? request.method });
  const { app, get } = await serveSite({
    files: { 'templates/page.tmpl': '<TMPL_VAR title> <TMPL_VAR said>' },
    config: { handlers: { en: handler }, templateParams: { defaultEscape: 'none' } },
  });
  expect(await get('/en')).toMatchObject({ body: 'EN GET', headers: { 'cache-control': 'private, no-cache' } });
  expect((await get('/en?a=<b>')).body).toBe('EN &lt;b&gt;');
  expect((await post(app, '/en', 'a=1&a=2')).body).toBe('EN 1, 2');
  expect((await app.inject({ method: 'POST', url: '/en', payload: { a: 5 } })).body).toBe('EN 5');
  expect(await post(app, '/EN/', '')).toMatchObject({ statusCode: 308, headers: { location: '/en' } });
  expect(await app.inject({ method: 'PUT', url: '/en' })).toMatchObject({
    statusCode: 405,
    headers: { allow: 'GET, HEAD, POST' },
  });
  expect((await post(app, '/en', `a=${'x'.repeat(2 ** 20)}`)).statusCode).toBe(413);
});

test('the handler of a draft does not run', async () => {
  const { get, site } = await serveSite({ config: { handlers: { 'en/contact': () => 'ran' } } });
  expect((await get('/en/contact')).body).toBe('ran');
  await put(site, { pages: [{ lang: 'en', internalId: 2, draft: 1 }] });
  for (const path of ['/en/contact', '/EN/contact/']) expect((await get(path)).statusCode).toBe(404);
});

test('a handler with no page gets the template of its name, with smart objects in its language', async () => {
  const { get } = await serveSite({
    files: { 'templates/de/zeit.html': '<TMPL_VAR lang> <TMPL_VAR href.to(2)> <TMPL_VAR href.canonical>' },
    config: { handlers: { '/de/zeit': () => {} }, templateSuffix: '.html' },
  });
  expect((await get('/de/zeit')).body).toBe('de /de/kontakt https://example.org/de/zeit');
  expect((await get('/de/Zeit/')).headers.location).toBe('/de/zeit');
});

test('a handler may switch template and options, redirect, or send its own content', async () => {
  const handlers = {
    en: async ({ useTemplate }) => (await useTemplate('other.tmpl', { defaultEscape: 'none' })).param({ a: '<' }),
    away: ({ request }) => ({ redirect: request.query.to }),
    text: () => 'plain',
    json: () => ({ content: '{"ü":1}', status: 201, headers: { 'Content-Type': 'application/json' } }),
    forgetful: () => {},
    failing: () => Promise.reject(new Error('secret')),
  };
  const config = { handlers, baseUrl: 'https://example.org/a' };
  const { app, get, logged } = await serveSite({
    files: { 'templates/other.tmpl': '<TMPL_VAR title><TMPL_VAR a>' },
    config,
  });
  expect((await get('/a/en')).body).toBe('EN<');
  expect(await post(app, '/a/away?to=de/%C3%BC%3Fsent=1', '')).toMatchObject({
    statusCode: 303,
    headers: { location: '/a/de/%C3%BC?sent=1' },
  });
  expect(await get('/a/away?to=/x%0D%0Ay')).toMatchObject({ statusCode: 302, headers: { location: '/x%0D%0Ay' } });
  expect((await get('/a/text')).body).toBe('plain');
  expect(await get('/a/json')).toMatchObject({
    statusCode: 201,
    body: '{"ü":1}',
    headers: { 'content-type': 'application/json' },
  });
  for (const path of ['/a/forgetful', '/a/failing'])
    expect(await get(path)).toMatchObject({ statusCode: 500, body: expect.not.stringContaining('secret') });
  expect(logged.slice(-2).map(({ msg }) => msg)).toEqual([expect.stringContaining('forgetful.tmpl'), 'secret']);
});

test('a handler that says it is cacheable runs once for GET, unless it sets a cookie', async () => {
  let runs = 0;
  const cacheable = (handler) => Object.assign(handler, { cacheable: true });
  const handlers = {
    a: cacheable(() => `${++runs}`),
    b: cacheable(() => ({ content: `${++runs}`, headers: { 'set-cookie': 'a=1' } })),
  };
  const { app, get } = await serveSite({ config: { handlers } });
  const replies = [await get('/a'), await post(app, '/a', ''), await get('/a'), await get('/b'), await get('/b')];
  expect(replies.map(({ body }) => body)).toEqual(['1', '2', '1', '3', '4']);
});

test('locations override config by path, the later winning', async () => {
  const where = (text) => ({ objects: { where: () => ({ text }) } });
  const locations = [
    { path: '/de', ...where('<de>') },
    { path: '/*/über-uns/**', ...where('<about>'), templateParams: { defaultEscape: 'none' } },
    { path: /team$/g, ...where('<team>') },
  ];
  const { get } = await serveSite({ files: { 'templates/page.tmpl': '<TMPL_VAR where.text>' }, config: { locations } });
  const bodies = [];
  for (const path of ['/en', '/de/kontakt', '/de/über-uns', '/de/über-uns/team', '/en/about/team'])
    bodies.push((await get(path)).body);
  expect(bodies).toEqual(['', '&lt;de&gt;', '<about>', '<team>', '&lt;team&gt;']);
});

test('hooks run in order, and can offer parameters to a template that dies on bad ones', async () => {
  const calls = [];
  const hooks = [
    {
      beforeLoad(choice, { lang }) {
        calls.push(`load ${choice.name}`);
        choice.name = `${lang}.tmpl`;
        choice.options.dieOnBadParams = true;
      },
      afterLoad(template) {
        calls.push(`uses ${template.uses('year')} ${template.uses('month')}`);
        template.offer({ year: 2000, month: 1 });
        expect(() => template.param({ month: 1 })).toThrow('month');
      },
      beforeOutput: (template) => template.param('title', `${template.param('title')}!`),
      afterOutput: async (text) => `[${text}]`,
    },
    { afterOutput: (text) => void calls.push(text) },
  ];
  const { get } = await serveSite({
    files: { 'templates/de.tmpl': '<TMPL_VAR title> <TMPL_VAR year>' },
    config: { hooks },
  });
  expect((await get('/de')).body).toBe('[DE! 2000]');
  expect(calls).toEqual(['load page.tmpl', 'uses true false', '[DE! 2000]']);
  await get('/de');
  expect(calls).toHaveLength(6);
});

test('a template embeds components and handlers with arguments, and a cycle is an error', async () => {
  const components = {
    priceTag: ({ args, template }) => template.param({ amount: args.join(' ') }),
    ping: () => {},
    pong: () => {},
    leave: () => ({ redirect: 'en' }),
  };
  const { get, logged } = await serveSite({
    files: {
      'templates/page.tmpl': `<TMPL_VAR NAME="embed.pricetag(5, '&', title)"><TMPL_VAR embed.hello><TMPL_VAR embed.none><TMPL_VAR embed.constructor>`,
      'templates/priceTag.tmpl': '<b><TMPL_VAR amount> <TMPL_VAR embed.hello></b>',
      'templates/loop.tmpl': '<TMPL_VAR embed.ping>',
      'templates/ping.tmpl': '<TMPL_VAR embed.pong>',
      'templates/pong.tmpl': '<TMPL_VAR embed.ping>',
      'templates/go.tmpl': '<TMPL_VAR embed.leave>',
    },
    config: { components, handlers: { hello: () => '<i>', loop: () => {}, go: () => {} } },
  });
  expect((await get('/en')).body).toBe('<b>5 &amp; EN <i></b><i>');
  expect((await get('/priceTag')).statusCode).toBe(404);
  expect([(await get('/loop')).statusCode, (await get('/go')).statusCode]).toEqual([500, 500]);
  expect(logged.at(-2)).toMatchObject({ code: 'COMPONENT_CYCLE', msg: expect.stringContaining('ping → pong → ping') });
});

test("a handler's Vary is added to ours, and its cookie comes with a 304 too", async () => {
  const handlers = { a: () => ({ content: 'same', headers: { Vary: 'Cookie', 'Set-Cookie': 'a=1' } }) };
  const { get } = await serveSite({ config: { handlers } });
  const first = await get('/a');
  const again = await get('/a', { 'if-none-match': first.headers.etag });
  expect(again.statusCode).toBe(304);
  for (const { headers } of [first, again])
    expect(headers).toMatchObject({ vary: 'Cookie, Accept-Encoding', 'set-cookie': 'a=1' });
});

test.each([
  [{ content: 'a', headers: { 'x-name': '東京' } }, 'x-name'],
  [{ redirect: 'en', headers: { 'x-name': 'a\nb' } }, 'x-name'],
  [{ content: 'a', headers: { 'x name': 'a' } }, 'x name'],
  [{ content: 'a', status: 99 }, '99'],
])('a handler that returns %j gets the plain 500 page, and is named in the log', async (result, fault) => {
  const { get, logged } = await serveSite({ config: { handlers: { odd: () => result } } });
  const { statusCode, headers, body } = await get('/odd', { 'accept-encoding': 'gzip' });
  expect([statusCode, headers['content-encoding'], headers.location]).toEqual([500, undefined, undefined]);
  expect(body).toContain('<h1>500');
  expect(logged.at(-1).msg).toMatch(new RegExp(`"odd".*${fault}`));
});

test("a RegExp location holds however the request composes the page's accents", async () => {
  const locations = [{ path: /^\/de\/über-uns/, hooks: { afterOutput: () => 'members only' } }];
  const { get } = await serveSite({ config: { locations } });
  for (const form of ['NFC', 'NFD']) expect((await get('/de/über-uns'.normalize(form))).body).toBe('members only');
});
