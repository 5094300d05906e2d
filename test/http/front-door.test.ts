import fs from 'node:fs';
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
