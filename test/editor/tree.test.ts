import { expect, test, vi } from 'vitest';
import { describeDialects } from '../support/databases.js';
import { put, tree } from '../support/site.js';
import { openEditor } from './client.js';

const order = ({ main }) => [...main.matchAll(/<tr id="page-(\d+)"/g)].map(([, id]) => Number(id));
const many = (count) =>
  tree(Object.fromEntries(Array.from({ length: count }, (_, at) => [at + 1, { en: `en/p${at + 1}` }])));

describeDialects('the tree', (dialect) => {
  test('shows a level with the state of each language', async () => {
    const rows = tree({
      1: { en: 'en/a', de: { pageId: 'de/a', draft: 1 } },
      2: { de: 'de/b', priority: null },
      3: { at: '1', en: 'en/a/c' },
    });
    const { ana } = await openEditor({ dialect, rows });
    const top = await ana.open('/admin');
    expect(top.text).toContain('EN/A /en/a English: Published German: Draft 1 subpage');
    expect(top.text).toContain('DE/B Not in menus /de/b English: Missing German: Published');
    expect(order(await top.follow('1 subpage'))).toEqual([3]);
  });

  test('finds a page by its id, title or address, in any case', async () => {
    const { site, ana } = await openEditor({ dialect });
    await put(site, { pages: [{ lang: 'de', internalId: 2, title: 'Ärger 100%' }] });
    const found = async (q) => order(await ana.open(`/admin?${new URLSearchParams({ q })}`));
    expect(await found('/en/about')).toEqual([3, 4]);
    expect(await found('ärger')).toEqual([2]);
    expect(await found('KONTAKT')).toEqual([2]);
    expect(await found('%')).toEqual([2]);
    expect(await found('4')).toEqual([4, 404]);
    expect(await found("_'\\\0x")).toEqual([]);
  });

  test('reorders and moves pages', async () => {
    const { ana, get } = await openEditor({ dialect });
    expect(order(await ana.submit('/admin', {}, 'up:3'))).toEqual([1, 3, 2, 404]);
    expect(order(await ana.submit('/admin', {}, 'down:1'))).toEqual([3, 1, 2, 404]);

    const moved = await ana.submit('/admin/pages/3/move', {}, 'under:2');
    expect([moved.url, order(moved)]).toEqual(['/admin?under=2&done=moved#page-3', [3]]);
    expect((await get('/de/über-uns/team')).headers.location).toBe('/de/kontakt/%C3%BCber-uns/team');
    expect(order(await ana.submit('/admin/pages/4/move', {}, 'before:1'))).toEqual([4, 1, 2, 404]);
    expect(order(await ana.submit('/admin/pages/3/move', {}, 'under:'))).toEqual([4, 1, 2, 404, 3]);
  });
});

test('a move under itself or onto a taken address is refused', async () => {
  const { site, ana, pageIds } = await openEditor();
  await put(site, tree({ 9: { de: 'de/team' } }));
  const before = await pageIds();
  const { token } = await ana.open('/admin');
  const inside = await ana.post('/admin/pages/3/move', { _token: token, _action: 'under:4' });
  expect(inside.text).toContain('cannot be moved under itself');
  expect((await ana.submit('/admin/pages/4/move', {}, 'under:')).text).toContain('already has the address /de/team');
  expect((await ana.post('/admin/pages/4/move', { _token: token })).status).toBe(400);
  expect(await pageIds()).toEqual(before);
});

test('a long level comes in parts, with as many queries as a short one', async () => {
  const queriesFor = async ({ ana, site }) => {
    const { db } = (await site.snapshot()).queries;
    const executed = vi.spyOn(db.getExecutor(), 'executeQuery');
    await ana.open('/admin');
    return executed.mock.calls.length;
  };
  const long = await openEditor({ rows: many(120) });
  const second = await (await long.ana.open('/admin')).follow('Next');
  expect([order(second)[0], order(second).length]).toEqual([51, 50]);
  expect(order(await long.ana.open('/admin?p=999'))).toHaveLength(20);
  expect((await second.submit({}, 'up:51')).url).toBe('/admin#page-51');
  expect((await long.ana.open('/admin?q=p')).text).toContain('There are more.');

  const count = await queriesFor(long);
  expect(count).toBeGreaterThan(0);
  expect(await queriesFor(await openEditor({ rows: many(2) }))).toBe(count);
});

test('an empty site asks for a language first', async () => {
  const { ana } = await openEditor({ rows: {} });
  const languages = await (await ana.open('/admin')).follow('New page');
  await languages.submit({ lang: 'en' });
  expect((await ana.submit('/admin/pages/new', { title: 'First' })).text).toContain('Saved.');
});
