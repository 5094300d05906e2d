import { expect, test } from 'vitest';
import { describeDialects } from '../support/databases.js';
import { put } from '../support/site.js';
import { openEditor } from './client.js';

const files = {
  'templates/page.tmpl':
    '<TMPL_VAR value.motto><TMPL_LOOP loop.days>[<TMPL_VAR this.name><TMPL_LOOP this.meals> <TMPL_VAR this.dish></TMPL_LOOP>]</TMPL_LOOP>',
};
const DAYS = '/admin/texts/loop?name=days&lang=en';
const item = (loopName, lineage, rank, param, value) => ({
  lang: 'en',
  internalId: null,
  loopName,
  lineage,
  rank,
  param,
  value,
});

describeDialects('values, loops, languages and redirects', (dialect) => {
  test('a value is shared, replaced by a page, emptied and deleted', async () => {
    const { ana, get } = await openEditor({ dialect, files });
    const bodies = () => Promise.all(['/en', '/en/about', '/de'].map(async (url) => (await get(url)).body));
    const list = await ana.submit('/admin/texts/value', { name: 'motto', 'text:en': 'All', 'text:de': 'Alle' });
    await ana.submit('/admin/texts/value?page=3', { name: 'motto', 'text:en': 'Own' });
    expect(await bodies()).toEqual(['All', 'Own', 'Alle']);
    expect(list.text).toContain('motto All Alle');

    await ana.submit('/admin/texts/value?page=3&name=motto', { 'text:en': '' });
    expect(await bodies()).toEqual(['All', 'All', 'Alle']);
    const stale = await list.follow('motto');
    await stale.submit({ 'text:de': 'Jeder' });
    expect((await stale.submit({}, 'delete')).status).toBe(409);
    await (await list.follow('motto')).submit({}, 'delete');
    expect(await bodies()).toEqual(['', '', '']);
  });

  test('a loop is made, nested, reordered, translated and deleted', async () => {
    const { ana, get, rows } = await openEditor({ dialect, files });
    const make = async (naming, name, _param) => (await naming.submit({ name })).submit({ _param });
    let days = await make(await ana.open('/admin/texts/loop'), 'days', 'name');
    days = await (await days.submit({ '0:name': 'Mon' })).submit({ '1:name': 'Tue' });
    const meals = await (await make(await days.follow('Add a list inside'), 'meals', 'dish')).submit({
      '0:dish': 'soup',
    });
    expect((await get('/en')).body).toBe('[Mon soup][Tue]');

    days = await (await meals.follow('days')).submit({ '1:name': 'Tuesday' }, 'up:1');
    expect((await get('/en')).body).toBe('[Tuesday][Mon soup]');
    const list = await ana.open('/admin/texts');
    expect(list.text).toMatch(/days 2 items Missing $/);
    await (await list.follow('Missing')).submit({ '0:name': 'Montag' });
    expect((await get('/de')).body).toBe('[Montag]');

    await (await days.submit({}, 'remove:1')).submit({}, 'delete');
    expect((await rows('loops')).map(({ value }) => value)).toEqual(['Montag']);
  });

  test('a language is added, given a fallback and deleted', async () => {
    const { site, ana, rows } = await openEditor({ dialect });
    await put(site, { lang: [{ lang: 'en', home: 'Home' }] });
    const form = await ana.submit('/admin/languages', { lang: ' pt_br ' });
    await form.submit({ fallback: 'de', home: 'Início' });
    expect(await rows('lang')).toContainEqual({ lang: 'pt-BR', fallback: 'de', home: 'Início', collation: null });

    expect((await ana.submit('/admin/languages/de', { fallback: 'pt-BR' })).errorAt('fallback')).toContain('circle');
    expect((await ana.submit('/admin/languages/de', {}, 'delete')).text).toContain('still has pages');
    for (const lang of ['French', 'en-', 'EN']) {
      expect((await ana.submit('/admin/languages', { lang })).errorAt('lang')).toMatch(/not a language code|already/);
    }
    await ana.submit('/admin/languages/pt-BR', {}, 'delete');
    expect(await rows('lang')).toHaveLength(2);
  });

  test('a redirect is added, found, changed and deleted', async () => {
    const { ana, get } = await openEditor({ dialect });
    const target = async () => (await get('/sale')).headers.location;
    const list = await ana.submit('/admin/redirects', { from: '/Sale/', to: 'https://example.org/de/%C3%BCber-uns#x' });
    expect(await target()).toBe('/de/%C3%BCber-uns');
    expect((await ana.open('/admin/redirects?q=SAL')).text).toContain('/sale /de/über-uns');
    expect((await ana.open('/admin/redirects?q=other')).text).toContain('no redirects');
    await (await list.follow('Change')).submit({ to: 'en/contact' });
    expect(await target()).toBe('/en/contact');
    await list.submit({}, 'delete:sale');
    expect(await target()).toBeUndefined();

    const refusals = [
      ['to', { from: 'a', to: 'https://other.example/x' }],
      ['from', { from: 'en/about', to: 'en' }],
      ['from', { from: 'robots.txt', to: 'en' }],
      ['from', { from: '/', to: 'en' }],
    ];
    for (const [field, typed] of refusals) expect((await list.submit(typed)).errorAt(field)).toMatch(/address/);
  });
});

test('a name that is taken, or that no template could use, is refused', async () => {
  const { ana } = await openEditor();
  await ana.submit('/admin/texts/value', { name: 'motto', 'text:en': 'A' });
  expect((await ana.submit('/admin/texts/value', { name: 'motto', 'text:en': 'B' })).errorAt('name')).toContain(
    'exists',
  );
  expect((await ana.submit('/admin/texts/value', { name: 'a b' })).errorAt('name')).toContain('no spaces');
  expect((await ana.submit(DAYS, { _param: 'a.b' })).errorAt('_param')).toContain('no spaces');
});

test('an inner list that may belong to another loop moves only when its user says so', async () => {
  const { site, ana, get } = await openEditor({ files });
  const days = ['Mon', 'Tue'].map((name, rank) => item('days', '', rank, 'name', name));
  await put(site, { loops: [...days, item('other', '', 0, 'x', 'y'), item('meals', '0', 0, 'dish', 'soup')] });
  const form = await ana.submit(DAYS, {}, 'down:0');
  expect((await get('/en')).body).toBe('[Tue soup][Mon]');
  await form.submit({ '_inner:meals': 'along' }, 'down:0');
  expect((await get('/en')).body).toBe('[Mon][Tue soup]');
});

test('a loop that someone else has changed is not rearranged, and what was typed is shown', async () => {
  const { site, ana, get } = await openEditor({ files });
  await put(site, { loops: ['Mon', 'Tue'].map((name, rank) => item('days', '', rank, 'name', name)) });
  const stale = await ana.open(DAYS);
  await stale.submit({}, 'remove:0');
  const conflict = await stale.submit({ '0:name': 'Monday' }, 'remove:1');
  expect([conflict.status, conflict.text]).toEqual([409, expect.stringContaining('Monday')]);
  expect((await get('/en')).body).toBe('[Tue]');
});
