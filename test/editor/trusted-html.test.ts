import { expect, test } from 'vitest';
import { tree } from '../support/site.js';
import { openEditor } from './client.js';

const EDIT = '/admin/pages/1/edit/en';
const MAP = '<iframe src="https://maps.example/a"></iframe>';

function open({ html = 'trusted', allowHtml = false, body = `Here:\n\n${MAP}`, bodyFormat = 'markdown' } = {}) {
  const rows = tree({ 1: { en: { pageId: 'en', body, bodyFormat } } });
  return openEditor({ rows, config: { markdown: { html }, editor: { allowHtml } } });
}

test('the text around trusted HTML can be edited, and harmless HTML added', async () => {
  const { ana, get } = await open();
  await ana.submit(EDIT, { body: `${MAP}\n\nPress <kbd>F</kbd>, not \`<script>\`.` });
  expect((await get('/en')).body).toContain(`${MAP}\n<p>Press <kbd>F</kbd>, not <code>&lt;script&gt;</code>.</p>`);
});

test.each([
  ['<script>x()</script>', '<script>x()</script>'],
  ['<b onclick="x()">a</b>', '<b onclick="x()">'],
  [MAP.replace('/a', '/b'), 'maps.example/b'],
  [`${MAP}\n\n${MAP}`, MAP],
])('%j is refused when it is saved or previewed', async (body, named) => {
  const { ana, get } = await open();
  const before = (await get('/en')).body;
  for (const button of ['save', 'preview']) {
    const shown = await ana.submit(EDIT, { body }, button);
    expect(shown.errorAt('body')).toContain(named);
    expect(shown.fields.body).toBe(body);
  }
  expect((await get('/en')).body).toBe(before);
});

test('HTML cannot be brought to life by taking it out of code, or by changing the format', async () => {
  const body = '<script>x()</script>';
  const fenced = await open({ body: `\`\`\`\n${body}\n\`\`\`` });
  expect((await fenced.ana.submit(EDIT, { body })).errorAt('body')).toContain(body);
  const plain = await open({ body, bodyFormat: null });
  expect((await plain.ana.submit(EDIT, { format: 'markdown' })).errorAt('body')).toContain(body);
});

test.each([
  [{ allowHtml: true }, '<p><b onclick="x()">a</b></p>'],
  [{ html: 'safe' }, '<p><b>a</b></p>'],
])('with %j it is saved', async (options, html) => {
  const { ana, get } = await open(options);
  await ana.submit(EDIT, { body: '<b onclick="x()">a</b>' });
  expect((await get('/en')).body).toContain(html);
});
