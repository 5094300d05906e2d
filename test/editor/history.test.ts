import { expect, test } from 'vitest';
import { describeDialects } from '../support/databases.js';
import { put, tree } from '../support/site.js';
import { openEditor } from './client.js';

const ABOUT = '/admin/pages/3/edit/de';
const HISTORY = '/admin/pages/3/history';
const COMPARE = 'Compare and restore';

describeDialects('history', (dialect) => {
  test('keeps what was there before the editor, compares and restores it', async () => {
    const { site, ana, get } = await openEditor({ dialect });
    await ana.submit(ABOUT, { title: 'Wir', slug: 'wir', body: 'Eins zwei drei' });
    await ana.submit(ABOUT, { body: 'Eins <2> drei' });
    await put(site, { pages: [{ lang: 'de', internalId: 3, title: 'Per SQL' }] });
    await ana.submit(ABOUT, { title: 'Zuletzt' });

    const history = await ana.open(HISTORY);
    expect(history.text.match(/ana|Outside/g)).toEqual(['ana', 'Outside', 'ana', 'ana', 'Outside']);
    expect((await history.follow(COMPARE, 2)).html).toMatch(
      /Eins <del>zwei<\/del> drei.*Eins <ins>&lt;2&gt;<\/ins> drei/s,
    );
    await (await history.follow(COMPARE, -1)).submit();
    expect((await get('/de/über-uns')).body).toBe('<h1>DE/ÜBER-UNS</h1>');
    expect((await get('/de/wir/team')).headers.location).toBe('/de/%C3%BCber-uns/team');
  });

  test('a deleted page comes back with its descendants, texts and redirects', async () => {
    const { site, ana, get, rows } = await openEditor({ dialect });
    await put(site, {
      values: [{ lang: 'de', internalId: 4, param: 'note', value: 'x' }],
      loops: [{ lang: 'de', internalId: 3, loopName: 'l', lineage: '', rank: 0, param: 'p', value: 'y' }],
      redirects: [{ path: 'old', lang: 'de', internalId: 4 }],
      structure: [3, 4].map((internalId) => ({ internalId, lastmod: '2020-01-01' })),
    });
    const sorted = async (table) => (await rows(table)).map((row) => JSON.stringify(row)).sort();
    const dump = () => Promise.all(['structure', 'pages', 'values', 'loops', 'redirects'].map(sorted));
    const before = await dump();

    const question = await ana.open('/admin/pages/3/delete');
    expect(question.text).toContain('The page under it is deleted too.');
    await question.submit({}, 'page');
    expect((await get('/de/über-uns/team')).statusCode).toBe(404);
    expect((await ana.open('/admin/pages/4/history')).text).toContain('This page is deleted.');

    const trash = await ana.open('/admin/trash');
    expect(trash.text).toMatch(/EN\/ABOUT 2 .* ana/);
    await trash.submit({}, 'restore:2');
    expect(await dump()).toEqual(before);
    expect((await trash.submit({}, 'restore:2')).text).toContain('restored already');
  });

  test('the log tells who changed what', async () => {
    const { ana } = await openEditor({ dialect });
    await ana.submit(ABOUT, { title: '<Wir>' });
    const log = await ana.open('/admin/log');
    expect(log.text).toMatch(/\d{4}.* ana Page edited <Wir> German .* Command line User added ana/);
    expect((await log.follow('Wir')).text).toContain('pages (de, 3): title DE/ÜBER-UNS <Wir>');
    expect((await ana.open('/admin/log?page=2')).text).toContain('Nothing has been changed yet.');
  });
});

test('a deleted translation is restored from the history', async () => {
  const { ana, get } = await openEditor();
  const history = await ana.submit('/admin/pages/3/delete', {}, 'translation:de');
  expect([(await get('/de/über-uns')).statusCode, (await get('/en/about')).statusCode]).toEqual([404, 200]);
  await (await history.follow(COMPARE)).submit();
  expect((await get('/de/über-uns')).body).toBe('<h1>DE/ÜBER-UNS</h1>');
});

test('an old version of a deleted page brings the page back', async () => {
  const { ana, get } = await openEditor();
  await ana.submit(ABOUT, { title: 'Wir' });
  await ana.submit('/admin/pages/3/delete', {}, 'page');
  await (await (await ana.open(HISTORY)).follow(COMPARE, -1)).submit();
  expect((await get('/de/über-uns')).body).toBe('<h1>DE/ÜBER-UNS</h1>');
  expect((await get('/en/about/team')).statusCode).toBe(200);
});

test('so does one of a page that was deleted outside the editor', async () => {
  const { ana, get, database } = await openEditor();
  await ana.submit('/admin/pages/2/edit/de', { title: 'Schreib uns' });
  await database.sql(
    'delete from cgiapp_pages where internalId = 2; delete from cgiapp_structure where internalId = 2',
  );
  await (await (await ana.open('/admin/pages/2/history')).follow(COMPARE)).submit();
  expect((await get('/de/kontakt')).body).toBe('<h1>Schreib uns</h1>');
});

test('a page stays in the trash while another has its address or its id', async () => {
  const { site, ana } = await openEditor();
  await ana.submit('/admin/pages/2/delete', {}, 'page');
  await ana.submit('/admin/pages/new', { title: 'Contact' });
  expect((await ana.submit('/admin/trash', {}, 'restore:2')).text).toContain('already has the address /en/contact');
  await put(site, tree({ 2: { rank: 7, en: 'en/again' } }));
  expect((await ana.submit('/admin/trash', {}, 'restore:2')).text).toContain('exists again');
});
