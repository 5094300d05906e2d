import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { Client, openEditor, PASSWORD } from './client.js';

const KB = 1024;
const MB = 1024 * KB;
const ABOUT = '/admin/pages/3/edit/de';
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const MULTIPART = { 'content-type': 'multipart/form-data; boundary=b' };
const fields = (count) => Array.from({ length: count }, (_, n) => [`f${n}`, 'x']);
const part = (name, text) => `--b\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${text}\r\n--b--\r\n`;

async function withSessionRunOut() {
  const editor = await openEditor();
  await editor.database.sql(`update cgiapp_editor_sessions set seen = ${Date.now() - 24 * 3_600_000}`);
  return editor;
}

test.each([
  ['4 MB of text', [['a', 'x'.repeat(4 * MB - 1)]], 401],
  ['a byte more', [['a', 'x'.repeat(4 * MB)]], 413],
  ['50,000 fields', fields(50_000), 401],
  ['a field more', fields(50_001), 413],
])('a form whose session has run out is held to the limits: %s', async (_, sent, status) => {
  const { ana } = await withSessionRunOut();
  const shown = await ana.post('/admin/redirects', sent);
  expect([shown.status, shown.text.includes('4 MB of text in 50,000 fields')]).toEqual([status, status === 413]);
});

test('a form that grows past the limit when a login carries it still comes back', async () => {
  const { app, ana } = await withSessionRunOut();
  // Each login clears old sessions away.
  await new Client(app).logIn();
  const from = 'ab\\'.repeat(Math.floor((4 * MB - 4) / 3));
  const login = await ana.post('/admin/redirects', { from });
  const resumed = await login.submit({ name: 'ana', password: PASSWORD });
  expect([resumed.status, resumed.html.includes(from)]).toEqual([200, true]);
});

test('an editor who has lost the cookie gets a long text back as it was', async () => {
  const { ana } = await openEditor();
  const form = await ana.open(ABOUT);
  ana.cookie = '';
  const body = `\n</textarea> &amp; ${'"東京" '.repeat(28_000)}`;
  const login = await form.submit({ body });
  expect((await login.submit({ name: 'ana', password: PASSWORD })).fields.body).toBe(body);
});

test('a stranger’s body is refused past 256 KB, whether or not it states its length', async () => {
  const { app } = await openEditor();
  const post = (url, headers, payload) => app.inject({ method: 'POST', url, headers, payload });
  expect((await post(ABOUT, FORM, `a=${'x'.repeat(256 * KB - 2)}`)).statusCode).toBe(401);
  for (const [url, size] of Object.entries({ [ABOUT]: 256 * KB, '/admin/login': 384 * KB })) {
    for (const [headers, body] of [
      [FORM, `a=${'+'.repeat(size)}`],
      [MULTIPART, part('_image"; filename="a.png', 'x'.repeat(size))],
      [{ 'content-type': 'application/json' }, `"${'x'.repeat(size)}"`],
    ]) {
      for (const payload of [body, Readable.from([Buffer.from(body)])]) {
        const cookie = `pagelookup_session=${'a'.repeat(43)}`;
        const reply = await post(url, { ...headers, cookie }, payload);
        expect([reply.statusCode, reply.body]).toEqual([413, expect.stringContaining('256 KB')]);
      }
    }
  }
});

test('a stranger never gets back more than they sent and one page', async () => {
  const { app } = await openEditor();
  const requests = [{ url: ABOUT, method: 'POST', headers: FORM, payload: String(new URLSearchParams(fields(999))) }];
  for (const character of ['"', '<', '&', '\xff']) {
    const text = character.repeat(50_000);
    for (const name of ['body', '_stamps', 'carried.body', 'carried._stamps', 'name', '_next']) {
      const payload = Buffer.from(part('carried.title', 'x').slice(0, -7) + part(name, text), 'latin1');
      for (const url of [ABOUT, '/admin/login']) requests.push({ url, method: 'POST', headers: MULTIPART, payload });
    }
    const query = `?next=${encodeURIComponent(text.slice(40_000))}`;
    for (const url of [ABOUT, '/admin/login'])
      requests.push({ url: url + query, method: 'GET', headers: {}, payload: '' });
  }
  for (const request of requests) {
    const { statusCode, rawPayload, headers } = await app.inject(request);
    const received = rawPayload.length + (headers.location?.length ?? 0);
    expect([200, 303, 401, 403, 413]).toContain(statusCode);
    expect(received).toBeLessThan(request.url.length + request.payload.length + 16 * KB);
  }
});

test('a stranger’s form that is within the limit but would grow is refused with that cause', async () => {
  const { app } = await openEditor();
  const payload = part('body', '<tr><td>1</td></tr>'.repeat(3200));
  const { statusCode, body } = await app.inject({ url: ABOUT, method: 'POST', headers: MULTIPART, payload });
  expect([statusCode, body]).toEqual([413, expect.stringContaining('16 KB more than was sent')]);
});

test('a login that fails on the server does not show the password', async () => {
  const { app, database } = await openEditor();
  const form = await new Client(app).open('/admin');
  await database.sql('drop table cgiapp_editor_attempts');
  const failed = await form.submit({ name: 'ana', password: PASSWORD });
  expect([failed.status, failed.html.includes(PASSWORD)]).toEqual([500, false]);
});
