import { expect, test } from 'vitest';
import { scatteredId } from '../../src/content/writing/assigned-ids.js';
import { newInternalId } from '../../src/editor/pages/new-internal-id.js';
import { describeDialects } from '../support/databases.js';
import { put, tree } from '../support/site.js';
import { Client, openEditor, PASSWORD } from './client.js';

const ABOUT = '/admin/pages/3/edit/de';
const MENU = {
  'templates/page.tmpl': `<TMPL_LOOP menu.structure('title')>[<TMPL_VAR this.pageId>]</TMPL_LOOP><TMPL_VAR body><TMPL_VAR teaser>`,
};

describeDialects('the form of a page', (dialect) => {
  test('creates a draft, publishes it, translates it and hides it', async () => {
    const { ana, get, rows } = await openEditor({ dialect, files: MENU });
    const draft = await ana.submit('/admin/pages/new', { title: 'Q&A: what’s new?', body: '*Hi* <b>' });
    const { internalId } = (await rows('pages')).find(({ pageId }) => pageId === 'en/q-a-whats-new');
    expect(draft.url).toBe(`/admin/pages/${internalId}/edit/en?done=saved`);
    expect((await get('/en/q-a-whats-new')).statusCode).toBe(404);
    await draft.submit({ status: 'published' });
    expect((await get('/en/q-a-whats-new')).body).toContain('[en/q-a-whats-new]<p><em>Hi</em> &lt;b&gt;</p>');

    const translating = await ana.open(`/admin/pages/${internalId}/edit/de`);
    expect(translating.text).toContain('English *Hi* <b>');
    const german = await translating.submit({ title: 'Häufige Fragen', status: 'published' });
    expect((await get('/de')).body).toContain('[de/häufige-fragen]');
    await german.submit({ menu: 'hidden' });
    expect((await get('/en')).body).not.toContain('q-a');
    expect((await get('/de/häufige-fragen')).statusCode).toBe(200);
    expect((await rows('editor_log')).map(({ author, action }) => `${author} ${action}`).sort()).toEqual([
      'ana createPage',
      'ana editPage',
      'ana publishPage',
      'ana translatePage',
      'null addUser',
    ]);
  });

  test('a new slug takes the descendants along in that language, and old URLs redirect', async () => {
    const { ana, get, pageIds } = await openEditor({ dialect });
    await ana.submit(ABOUT, { slug: ' wir & ihr? ' });
    expect((await pageIds()).filter((pageId) => /wir|about|über/.test(pageId))).toEqual([
      'de/wir & ihr?',
      'de/wir & ihr?/team',
      'en/about',
      'en/about/team',
    ]);
    expect((await get('/de/über-uns/team')).headers.location).toBe('/de/wir%20%26%20ihr%3F/team');
  });

  test('an untouched form changes nothing, whatever is stored', async () => {
    const { site, ana, rows } = await openEditor({ dialect });
    const page = { title: ' Two\nlines "&amp;" ', body: '\n\nA\r\nB\rC </textarea>\n', teaser: '', note: '0' };
    await put(site, {
      pages: [{ lang: 'de', internalId: 3, pageId: 'anders/u\u0308ber/', ...page }],
      structure: [{ internalId: 3, priority: 0.55, template: 'gone.tmpl', lastmod: '2020-01-01' }],
    });
    const dump = () => Promise.all(['pages', 'structure', 'redirects', 'editor_log', 'editor_versions'].map(rows));
    const before = await dump();
    expect((await ana.submit(ABOUT)).text).toContain('There was nothing to save.');
    expect(await dump()).toEqual(before);

    await ana.submit(ABOUT, { 'column:teaser': 'Neu' });
    expect((await rows('pages')).find(({ teaser }) => teaser)).toMatchObject({
      ...page,
      teaser: 'Neu',
      bodyFormat: null,
    });
  });

  test('a refused form comes back whole, with the message beside its field', async () => {
    const { ana, database, site, pageIds } = await openEditor({ dialect, files: { 'public/de/v1.0/team': '' } });
    await database.sql('alter table cgiapp_pages add seats integer');
    site.content.expire();
    const before = await pageIds();
    const refusals = [
      ['slug', 'kontakt', 'Another page already has the address /de/kontakt.'],
      ['slug', '/sitemap.xml', 'used by the site itself'],
      ['slug', '/admin/x', 'used by the site itself'],
      ['slug', 'v1.0', 'The address /de/v1.0/team is used by the site itself'],
      ['slug', '..', 'no part of it may be'],
      ['slug', 'x'.repeat(800), '1 to 768 characters'],
      ['title', ' ', 'Please fill in “Title”.'],
      ['template', '../secret.tmpl', 'from the list'],
      ['priority', '7', 'from the list'],
      ['column:seats', 'many', 'must be a whole number'],
    ];
    for (const [field, value, message] of refusals) {
      const refused = await ana.submit(ABOUT, { body: 'Viel\n\nText <b>', status: 'draft', [field]: value });
      expect([refused.status, refused.errorAt(field)]).toEqual([422, expect.stringContaining(message)]);
      expect(refused.fields).toMatchObject({ body: 'Viel\n\nText <b>', status: 'draft' });
    }
    expect(await pageIds()).toEqual(before);
    expect((await ana.submit(ABOUT, { 'column:seats': '12' })).fields['column:seats']).toBe('12');
  });

  test('the second of two people is shown both versions, and nothing is overwritten', async () => {
    const { ana, rows } = await openEditor({ dialect });
    const [first, second] = [await ana.open(ABOUT), await ana.open(ABOUT)];
    await first.submit({ title: 'Erster Titel', body: 'Erster Text' });
    const conflict = await second.submit({ body: 'Zweiter Text' });
    const stored = async () => (await rows('pages')).find(({ pageId }) => pageId === 'de/über-uns');
    expect(conflict.status).toBe(409);
    expect(conflict.text).toMatch(/Their version Your version .*Text Erster Text Zweiter Text/);
    expect(await stored()).toMatchObject({ title: 'Erster Titel', body: 'Erster Text' });

    await conflict.submit();
    expect(await stored()).toMatchObject({ title: 'Erster Titel', body: 'Zweiter Text' });
  });

  test('of saves at the same moment, one wins', async () => {
    const { ana } = await openEditor({ dialect });
    const form = await ana.open(ABOUT);
    const results = await Promise.all(['A', 'B', 'C'].map((title) => form.submit({ title })));
    expect(results.map(({ status }) => status).sort()).toEqual([200, 409, 409]);
  });
});

test('a form that came back for another reason still notices a change', async () => {
  const { ana } = await openEditor();
  const refused = await ana.submit(ABOUT, { slug: 'kontakt' });
  await ana.submit(ABOUT, { title: 'Ihr Titel' });
  expect((await refused.submit({ slug: 'wir' })).status).toBe(409);
});

test('two languages of one page can be edited at once', async () => {
  const { ana } = await openEditor();
  const german = await ana.open(ABOUT);
  await ana.submit('/admin/pages/3/edit/en', { title: 'Us' });
  expect((await german.submit({ title: 'Wir' })).text).toContain('Saved.');
});

test.each(['the session', 'the cookie'])('what was typed outlives %s', async (lost) => {
  const { ana, database, get } = await openEditor();
  const form = await ana.open(ABOUT);
  if (lost === 'the cookie') ana.cookie = '';
  else await database.sql('update cgiapp_editor_sessions set seen = 0');

  const login = await form.submit({ body: 'Lange\n"Arbeit" 東京' });
  expect([login.status, login.text]).toEqual([401, expect.stringContaining('Lange "Arbeit" 東京')]);
  const retry = await login.submit({ name: 'ana', password: 'mistyped' });
  const back = await retry.submit({ password: PASSWORD });
  expect([back.fields.body, back.text]).toEqual(['Lange\n"Arbeit" 東京', expect.stringContaining('not saved yet')]);
  expect((await get('/de/über-uns')).body).not.toContain('Arbeit');
  await back.submit();
  expect((await get('/de/über-uns')).body).toContain('Arbeit');
});

test('a form from before a new login comes back, and one of a deleted page can be copied', async () => {
  const { app, ana } = await openEditor();
  const form = await ana.open(ABOUT);
  const again = new Client(app);
  await again.logIn();
  ana.cookie = again.cookie;
  const stale = await form.submit({ body: 'Meine Arbeit' });
  expect([stale.status, stale.fields.body]).toEqual([403, 'Meine Arbeit']);

  await ana.submit('/admin/pages/3/delete', {}, 'page');
  const gone = await stale.submit();
  expect([gone.status, gone.text]).toEqual([404, expect.stringMatching(/may have deleted it.*Meine Arbeit/)]);
});

test('when the database fails half-way, nothing is saved and what was typed is kept', async () => {
  const { ana, database, logged, get } = await openEditor();
  const form = await ana.open(ABOUT);
  await database.sql('drop table cgiapp_editor_versions');
  const refused = await form.submit({ body: 'Meine Arbeit' });
  expect([refused.fields.body, refused.text]).toEqual(['Meine Arbeit', expect.stringContaining('no such table')]);
  expect((await get('/de/über-uns')).body).not.toContain('Arbeit');

  await database.sql('drop table cgiapp_structure');
  const failed = await refused.submit();
  expect([failed.status, failed.text]).toEqual([500, expect.stringContaining('Meine Arbeit')]);
  expect(logged.at(-1).code).toBe('DATABASE_FAILED');
});

test('HTML is editable only where config allows it', async () => {
  const rows = tree({ 3: { de: { pageId: 'de/a', body: '<p>Alt</p>', bodyFormat: 'html' }, en: 'en/a' } });
  const strict = await openEditor({ rows });
  for (const changes of [{ body: '<script></script>' }, { format: 'markdown' }]) {
    expect((await strict.ana.submit(ABOUT, changes)).text).toContain('cannot be changed here');
  }
  expect((await strict.ana.submit('/admin/pages/3/edit/en', { format: 'html', body: '<i>' })).status).toBe(422);
  expect((await strict.ana.submit('/admin/pages/new', { title: 'A1', format: 'plain' })).status).toBe(422);
  await strict.ana.submit(ABOUT, { title: 'Neu' });
  expect((await strict.get('/de/a')).body).toBe('<h1>Neu</h1><p>Alt</p>');

  const open = await openEditor({ rows, config: { editor: { allowHtml: true } } });
  await open.ana.submit('/admin/pages/3/edit/en', { format: 'html', body: '<i>x</i>' });
  expect((await open.get('/en/a')).body).toContain('<i>x</i>');
});

test('the home page is translated to the home page, with the direction of its script', async () => {
  const { site, ana, get } = await openEditor();
  await put(site, { lang: [{ lang: 'ar' }] });
  const form = await ana.open('/admin/pages/1/edit/ar?from=de');
  expect(form.html).toMatch(/name="body" dir="rtl" lang="ar"/);
  expect(form.html).toMatch(/dir="ltr" lang="de">DE</);
  await form.submit({ title: 'مرحبا', status: 'published' });
  expect((await get('/ar')).body).toBe('<h1>مرحبا</h1>');
});

test('a new id is neither the not-found page’s, nor a page’s, nor a deleted page’s', async () => {
  const [free, notFound, living, deleted] = ['a', 'b', 'c', 'd'].map((key) => scatteredId(key));
  const rows = tree({ [living]: { en: 'en' }, [deleted]: { en: 'en/old' } });
  const { ana, site, pageIds } = await openEditor({ rows, config: { status404: notFound } });
  await ana.submit(`/admin/pages/${deleted}/delete`, {}, 'page');
  expect(await pageIds()).toEqual(['en']);
  const { queries } = await site.snapshot();
  expect(await newInternalId(site, queries, 'a')).toBe(free);
  for (const key of ['b', 'c', 'd']) {
    expect([notFound, living, deleted]).not.toContain(await newInternalId(site, queries, key));
  }
});

test('a title with no letters gives the page’s id as its slug', async () => {
  const { ana } = await openEditor();
  const { url, fields } = await ana.submit('/admin/pages/new?under=3&lang=de', { title: '!' });
  expect(url).toBe(`/admin/pages/${fields.slug}/edit/de?done=saved`);
});

test('a changed Markdown body is stored without the blank lines around it, as a seed file gives it', async () => {
  const { ana, rows } = await openEditor();
  const saved = await ana.submit('/admin/pages/new', { title: 'A', body: '\n\n    code\n\nText\n' });
  expect((await rows('pages')).find(({ title }) => title === 'A').body).toBe('    code\n\nText');
  expect((await saved.submit({ body: '    code\n\nText\n\n' })).url).toContain('done=unchanged');
});

test('a subpage takes the template of its sibling, if that exists', async () => {
  const rows = tree({ 1: { en: 'en' }, 2: { at: '1', en: 'en/a', template: 'gone.tmpl' } });
  const { ana } = await openEditor({ rows });
  expect((await ana.submit('/admin/pages/new?under=1', { title: 'B' })).errorAt('template')).toContain('that exists');
});

test.each([
  'pages/99/edit/en',
  'pages/3/edit/fr',
  'pages/x/move',
  'pages/99999999999/history',
  '?under=%00',
  'nothing',
])('/admin/%s is not found', async (path) => {
  const { ana } = await openEditor();
  expect((await ana.open(`/admin/${path}`)).status).toBe(404);
});
