import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { serveSite, tree } from '../support/site.js';

/** Over a socket, because `inject` goes straight to Fastify. */
async function listening(options) {
  const served = await serveSite(options);
  const origin = await served.app.listen({ port: 0, host: '127.0.0.1' });
  return { ...served, origin, status: async (url) => (await fetch(origin + url)).status };
}

test('a template whose folder can no longer be read fails its own pages alone', async () => {
  const { dir, status } = await listening({
    rows: tree({ 1: { en: 'en' }, 2: { en: 'en/shop', template: 'shop/item.tmpl' } }),
    files: { 'templates/shop/item.tmpl': 'item' },
  });
  expect(await status('/en/shop')).toBe(200);
  const shop = path.join(dir, 'templates/shop');
  fs.rmSync(shop, { recursive: true });
  fs.writeFileSync(shop, '');
  await expect.poll(() => status('/en/shop'), { timeout: 20_000 }).toBe(500);
  expect(await status('/en')).toBe(200);
});

test('a lookup that throws at once is a logged 500', async () => {
  const { site, status, logged } = await listening({});
  vi.spyOn(site, 'snapshot').mockImplementationOnce(() => {
    throw new Error('at once');
  });
  expect([await status('/en'), await status('/en')]).toEqual([500, 200]);
  expect(logged.at(-1).msg).toBe('at once');
});

test.each([
  [400, 'a path in raw bytes', 'GET /de/über-uns HTTP/1.1'],
  [405, 'a method that no route has', 'PROPFIND /en HTTP/1.1'],
  [414, "a path past Node's own limit", `GET /${'a'.repeat(70_000)} HTTP/1.1`],
  [431, 'headers past that limit', `GET /en HTTP/1.1\r\nCookie: ${'a'.repeat(70_000)}`],
])('a page says %i to %s', async (status, _, start) => {
  const { origin } = await listening({});
  const socket = net.connect(Number(new URL(origin).port), '127.0.0.1');
  socket.write(`${start}\r\nHost: localhost\r\nConnection: close\r\n\r\n`);
  const reply = await new Promise((resolve) => socket.once('data', resolve));
  socket.destroy();
  expect(String(reply)).toMatch(new RegExp(`^HTTP/1.1 ${status} .*text/html`, 's'));
});
