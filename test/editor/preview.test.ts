import { afterEach, expect, test, vi } from 'vitest';
import { Client, openEditor } from './client.js';

const ABOUT = '/admin/pages/3/edit/de';
const files = {
  'templates/wide.tmpl':
    '<!doctype html><html><head><title>x</title></head><TMPL_VAR href.self>: <TMPL_VAR body></html>',
  'templates/broken.tmpl': '<TMPL_IF title>',
};
afterEach(() => vi.useRealTimers());

function expectPrivate({ headers }) {
  expect(headers).toMatchObject({ 'cache-control': 'no-store', 'x-robots-tag': 'noindex, nofollow' });
  expect(headers['content-security-policy']).toMatch(
    /^sandbox allow-same-origin; script-src 'none';.*form-action 'none'/,
  );
  expect(headers['set-cookie']).toBeUndefined();
}

test('unsaved text is shown in the real template, and not saved', async () => {
  const { ana, get } = await openEditor({ files });
  const shown = await ana.submit(ABOUT, { body: '**Neu**', slug: 'wir', template: 'wide.tmpl' }, 'preview');
  expect(shown.html).toContain(
    '<head><base href="/de/wir"><title>x</title></head>/de/wir: <p><strong>Neu</strong></p>',
  );
  expectPrivate(shown);
  expect((await get('/de/über-uns')).body).toBe('<h1>DE/ÜBER-UNS</h1>');
});

test('so are a new page and the not-found page', async () => {
  const { ana } = await openEditor();
  expect((await ana.submit('/admin/pages/new', { body: 'Early' }, 'preview')).html).toContain('<p>Early</p>');
  expect((await ana.submit('/admin/pages/404/edit/de', { title: 'Weg' }, 'preview')).html).toContain('Weg: de/404');
});

test('a broken template is reported beside its menu', async () => {
  const { ana } = await openEditor({ files });
  expect((await ana.submit(ABOUT, { template: 'broken.tmpl' }, 'preview')).errorAt('template')).toContain(
    'broken.tmpl:1',
  );
});

test('a shared link shows one draft to anyone, until it expires', async () => {
  const { app, ana } = await openEditor();
  const form = await ana.submit(ABOUT, { status: 'draft', title: 'Entwurf' });
  expect((await form.follow('View saved page')).html).toContain('<h1>Entwurf</h1>');
  const [link] = (await (await form.follow('Share a link')).submit({ validity: 'hour' })).links('Open it');
  const path = link.replace('https://example.org', '');

  const reader = new Client(app);
  const shown = await reader.open(path);
  expect(shown.html).toContain('<h1>Entwurf</h1>');
  expectPrivate(shown);
  const altered = [
    path.replace('/3/', '/2/'),
    path.replace('/de/', '/en/'),
    path.replace(/\/1(\d{12})/, '/2$1'),
    path.slice(0, -1),
  ];
  for (const other of altered) expect([other, (await reader.open(other)).status]).toEqual([other, 404]);

  await ana.submit('/admin/pages/3/delete', {}, 'translation:de');
  expect((await reader.open(path)).status).toBe(404);
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 3_600_001 });
  expect((await reader.open(path)).status).toBe(410);
});
