import { setImmediate as nextTurn } from 'node:timers/promises';
import { expect, test, vi } from 'vitest';
import { removeUpload, storeUpload } from '../../src/content/uploads.js';
import { SqliteHandle } from '../../src/db/dialects/sqlite/sqlite-handle.js';
import { formRecord } from '../../src/http/requests/form-body.js';
import { ServerBusy, WorkQueue } from '../../src/http/requests/work-queue.js';
import { PNG } from '../editor/client.js';
import { serveSite } from '../support/site.js';

test('a queue lets the event loop turn between jobs, outlives a failure, and skips a visitor who has left', async () => {
  const queue = new WorkQueue(1);
  const events = [];
  const job = (name) => () => {
    events.push(name);
    nextTurn().then(() => events.push('turn'));
    if (name === 'a') throw new Error('failed');
  };
  const results = await Promise.allSettled([
    queue.run(job('a')),
    queue.run(job('b'), { destroyed: true }),
    queue.run(job('c')),
  ]);
  expect(events.slice(0, 3)).toEqual(['a', 'turn', 'c']);
  expect(results.map(({ reason }) => reason?.constructor)).toEqual([Error, ServerBusy, undefined]);
});

test('searches beyond the queue get a 503 that is not logged, while all else answers', async () => {
  let [running, release] = [0, () => undefined];
  const held = new Promise((resolve) => (release = resolve));
  const narrow = () => {
    running++;
    return held;
  };
  const { get, logged } = await serveSite({ config: { search: { narrow } } });
  const answered = [];
  const searches = Array.from({ length: 3 + 256 + 5 }, () =>
    get('/api/search?q=a').then((one) => answered.push(one.statusCode)),
  );
  await expect.poll(() => [running, answered], { timeout: 20_000 }).toEqual([3, [503, 503, 503, 503, 503]]);
  expect(await get('/search?keywords=a')).toMatchObject({
    statusCode: 503,
    headers: { 'retry-after': '2' },
    body: expect.stringContaining('too many requests'),
  });
  for (const url of ['/en', '/sitemap.xml', '/api/menu/en', '/healthz']) expect((await get(url)).statusCode).toBe(200);
  release();
  await Promise.all(searches);
  expect(answered.filter((status) => status === 200)).toHaveLength(259);
  expect(logged.filter(({ level }) => level >= 40)).toEqual([]);
});

test('an upload is read once for all who ask, and is gone once it is deleted', async () => {
  const { get, site } = await serveSite();
  const upload = await site.media.admit(PNG);
  await site.content.write(({ queries }) => storeUpload(queries, upload));
  const reads = vi.spyOn(SqliteHandle.prototype, 'runHot');
  const fetchImage = () => get(`/uploads/${upload.name}`);
  const replies = [...(await Promise.all(Array.from({ length: 10 }, fetchImage))), await fetchImage()];
  expect(replies.map(({ rawPayload }) => rawPayload)).toEqual(Array(11).fill(PNG));
  expect(reads.mock.calls.filter(([sql]) => sql.includes('"content"'))).toHaveLength(1);
  await site.content.write(({ queries }) => removeUpload(queries, upload.name));
  expect((await fetchImage()).statusCode).toBe(404);
});

test('a form is read as a browser wrote it', () => {
  const fields = formRecord(Buffer.from('?a=1+%2B+2&b&c=1&c=2&c=%C3%BC&__proto__=x'));
  expect(Object.entries(fields)).toEqual([
    ['?a', '1 + 2'],
    ['b', ''],
    ['c', ['1', '2', 'ü']],
    ['__proto__', 'x'],
  ]);
});

test('every refusal of a URL or a body names its reason', async () => {
  const { get, app } = await serveSite({ config: { handlers: { en: () => 'posted' } } });
  for (const url of ['/%C0', '/a%00b', '/api/lookup/a%00b']) expect((await get(url)).body).toContain('must be UTF-8');
  for (const end of ['', '%C0']) expect((await get(`/${'a'.repeat(2048)}${end}`)).body).toContain('shorter than 2048');
  const post = (payload) =>
    app.inject({ method: 'POST', url: '/en', headers: { 'content-type': 'application/json' }, payload });
  expect(await post(' '.repeat(2 ** 20 + 1))).toMatchObject({
    statusCode: 413,
    body: expect.stringContaining('1024 KB'),
  });
  expect((await post('{')).statusCode).toBe(400);
});

test('a site without handlers parses no body', async () => {
  const { app } = await serveSite();
  const headers = { 'content-type': 'application/json' };
  expect((await app.inject({ method: 'POST', url: '/en', headers, payload: '{' })).statusCode).toBe(405);
});

test('the search page echoes only the start of an endless query', async () => {
  const { get } = await serveSite();
  const { statusCode, body } = await get(`/search?keywords=${'%22'.repeat(20_000)}`);
  expect([statusCode, body.length < 20_000]).toEqual([400, true]);
});

test('/healthz fails when the tables of the site are gone', async () => {
  const { get, database } = await serveSite();
  await database.sql('drop table cgiapp_pages');
  await expect.poll(async () => (await get('/healthz')).statusCode).toBe(503);
});
