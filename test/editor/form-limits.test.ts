import { expect, test } from 'vitest';
import { Client, openEditor, PASSWORD } from './client.js';

const MB = 1024 * 1024;
const fields = (count) => Array.from({ length: count }, (_, n) => [`f${n}`, 'x']);

test.each([
  ['4 MB of text', [['a', 'x'.repeat(4 * MB - 1)]], 401],
  ['a byte more', [['a', 'x'.repeat(4 * MB)]], 413],
  ['50,000 fields', fields(50_000), 401],
  ['a field more', fields(50_001), 413],
])('a form without a session is held to the limits: %s', async (_, sent, status) => {
  const { app } = await openEditor();
  expect((await new Client(app).post('/admin/redirects', sent)).status).toBe(status);
});

test('a form that grows past the limit when a login carries it still comes back', async () => {
  const { app } = await openEditor();
  const client = new Client(app);
  const from = 'ab\\'.repeat(1.25 * MB);
  const login = await client.post('/admin/redirects', { from });
  const resumed = await login.submit({ name: 'ana', password: PASSWORD });
  expect([resumed.status, resumed.html.includes(from)]).toEqual([200, true]);
});

test('a login carries no more fields than a form has', async () => {
  const { app } = await openEditor();
  const carries = async (count) => {
    const shown = await new Client(app).post('/admin/login', { _carried: JSON.stringify(fields(count)) });
    return '_carried' in shown.fields && shown.fields._carried !== '';
  };
  expect([await carries(2), await carries(50_001)]).toEqual([true, false]);
});
