import { expect, test } from 'vitest';
import { put, serveSite } from '../support/site.js';

/** A site whose pages print how many renders there have been. `gate` holds a render up. */
async function counting({ cacheable = true, config = {} } = {}) {
  const state = { renders: 0, gate: undefined };
  const count = async ({ request }) => {
    const number = ++state.renders;
    await state.gate;
    return { number, user: request.headers['x-user'] };
  };
  const served = await serveSite({
    files: { 'templates/page.tmpl': '<TMPL_VAR title> <TMPL_VAR count.number><TMPL_VAR count.user>' },
    config: { objects: { count: Object.assign(count, { cacheable }) }, ...config },
  });
  return { ...served, state, body: async (...request) => (await served.get(...request)).body };
}

test('a page is rendered once, also for visitors who miss together', async () => {
  const { body } = await counting();
  expect(await Promise.all([body('/en'), body('/en'), body('/%65n')])).toEqual(['EN 1', 'EN 1', 'EN 1']);
  expect(await body('/en')).toBe('EN 1');
});

test('the output of code that is not declared cacheable reaches no other visitor or shared cache', async () => {
  const { get, body } = await counting({ cacheable: false });
  expect(await Promise.all(['a', 'b'].map((user) => body('/en', { 'x-user': user })))).toEqual(['EN 1a', 'EN 2b']);
  expect(await get('/en')).toMatchObject({ body: 'EN 3', headers: { 'cache-control': 'private, max-age=86400' } });
});

test('cacheable code runs again for a request with a query, which does not displace the page', async () => {
  const { body } = await counting();
  expect([await body('/en'), await body('/en?q=1'), await body('/en')]).toEqual(['EN 1', 'EN 2', 'EN 1']);
});

test('a render that began before a change is not cached after it', async () => {
  const { body, site, state } = await counting();
  let open = () => {};
  state.gate = new Promise((resolve) => {
    open = resolve;
  });
  const early = body('/en');
  await expect.poll(() => state.renders).toBe(1);
  await put(site, { pages: [{ lang: 'en', internalId: 1, title: 'New' }] });
  state.gate = undefined;
  expect(await body('/en')).toBe('New 2');
  open();
  expect(await early).toBe('EN 1');
  expect(await body('/en')).toBe('New 2');
});

test('misses and other spellings take no room, and in a full cache only a page that is wanted twice does', async () => {
  const { body } = await counting({ config: { cache: { maxBytes: 4000 } } });
  await body('/en');
  for (let n = 0; n < 20; n++) await body(`/nowhere/${n}`);
  for (const path of ['/de/über-uns', '/de/über-uns/team']) await body(path.normalize('NFD'));
  expect(await body('/en')).toBe('EN 1');
  for (const path of ['/de', '/en/about', '/en/contact']) await body(path);
  expect(await body('/en')).toBe('EN 1');
  for (const path of ['/en/about', '/en/contact']) await body(path);
  expect([await body('/en/contact'), await body('/en')]).toEqual(['EN/CONTACT 8', 'EN 9']);
});

test('cache: false renders every time', async () => {
  const { body } = await counting({ config: { cache: false } });
  expect([await body('/en'), await body('/en')]).toEqual(['EN 1', 'EN 2']);
});
