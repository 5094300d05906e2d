import { expect, test } from 'vitest';
import { CHUNK_BYTES } from '../../src/content/media/chunks.js';
import { checkUpload, storeUpload } from '../../src/content/uploads.js';
import { describeDialects } from '../support/databases.js';
import { animation, fromPhone, headerOf, PDF, svg } from '../support/media.js';
import { serveSite } from '../support/site.js';

async function upload({ site }, bytes, filename) {
  const admitted = await site.media.admit(bytes, filename);
  await site.content.write(({ queries }) => storeUpload(queries, admitted));
  return `/uploads/${admitted.name}`;
}

const select = async ({ site }, table, columns) =>
  (await site.database.inspect()).db.selectFrom(table).select(columns).orderBy(columns[0]).execute();

describeDialects('the library', (dialect) => {
  test('makes each copy once, stores it, and drops no cache for that', async () => {
    const served = await serveSite({ dialect });
    const { get, site } = served;
    const url = await upload(served, await fromPhone(1200, 700));
    const snapshot = await site.snapshot();

    const replies = await Promise.all([1, 2, 3].map(() => get(`${url}.480.webp`)));
    for (const { rawPayload, headers } of replies) {
      expect(headers['content-type']).toBe('image/webp');
      expect(await headerOf(rawPayload)).toMatchObject({ format: 'webp', width: 480, height: 823 });
    }
    expect((await headerOf((await get(`${url}.960.webp`)).rawPayload)).width).toBe(700);
    for (const width of [1600, 500, '0480']) expect((await get(`${url}.${width}.webp`)).statusCode).toBe(404);
    expect(await select(served, 'media_chunks', ['variant'])).toEqual(
      ['480', '960', 'original'].map((variant) => ({ variant })),
    );

    await new Promise((resolve) => setTimeout(resolve, 60));
    expect(await site.snapshot()).toBe(snapshot);
  });

  test('serves a photo of an earlier release at its URL, upright and without metadata', async () => {
    const served = await serveSite({ dialect });
    const { name, bytes } = checkUpload(await fromPhone(60, 40));
    const row = { name, size: bytes.length, at: 0, content: bytes.toString('base64') };
    await served.site.content.write(({ queries }) => queries.db.insertInto('editor_uploads').values(row).execute());

    const { format, width, exif } = await headerOf((await served.get(`/uploads/${name}`)).rawPayload);
    expect([format, width, exif]).toEqual(['jpeg', 40, undefined]);
    expect(await select(served, 'editor_uploads', ['width', 'height'])).toEqual([{ width: 40, height: 60 }]);
  });

  test('serves ranges of a file, and its own name', async () => {
    const served = await serveSite({ dialect });
    const bytes = Buffer.concat([PDF, Buffer.alloc(3 * CHUNK_BYTES, '0123456')]);
    const url = await upload(served, bytes, 'Größe (1).pdf');
    const whole = await served.get(url);
    expect(whole.rawPayload.equals(bytes)).toBe(true);
    expect(whole.headers).toMatchObject({
      'content-type': 'application/pdf',
      'accept-ranges': 'bytes',
      'content-disposition': `inline; filename="Gr__e (1).pdf"; filename*=UTF-8''Gr%C3%B6%C3%9Fe%20%281%29.pdf`,
    });

    const size = bytes.length;
    const ranges = [
      ['0-0', 0, 1],
      [`${CHUNK_BYTES - 1}-${2 * CHUNK_BYTES}`, CHUNK_BYTES - 1, 2 * CHUNK_BYTES + 1],
      ['-20', size - 20, size],
      [`${size - 3}-${size + 9}`, size - 3, size],
    ];
    for (const [range, start, end] of ranges) {
      const { statusCode, headers, rawPayload } = await served.get(url, { range: `bytes=${range}` });
      expect([statusCode, headers['content-range']]).toEqual([206, `bytes ${start}-${end - 1}/${size}`]);
      expect(rawPayload.equals(bytes.subarray(start, end))).toBe(true);
    }
    expect((await served.get(url, { range: `bytes=${size}-` })).statusCode).toBe(416);
    expect((await served.get(url, { range: 'bytes=0-1,5-6' })).statusCode).toBe(200);
    expect((await served.get(url, { range: 'bytes=0-1', 'if-range': '"other"' })).statusCode).toBe(200);
  });
});

test('an animated GIF is served as it is, and an SVG file may run no script', async () => {
  const served = await serveSite();
  const gif = await (await animation()).gif().toBuffer();
  const url = await upload(served, gif);
  expect((await served.get(url)).rawPayload).toEqual(gif);
  expect((await served.get(`${url}.480.webp`)).statusCode).toBe(404);

  const { headers } = await served.get(await upload(served, svg('<script>x()</script>'), 'a.svg'));
  expect(headers['content-security-policy']).toMatch(/^default-src 'none';.* sandbox$/);
});

test('a photo that cannot be cleaned is never served as it is', async () => {
  const { site, get } = await serveSite({ config: { media: { maxPixels: 100 } } });
  const stored = checkUpload(await fromPhone(60, 40));
  await site.content.write(({ queries }) => storeUpload(queries, stored));
  expect((await get(`/uploads/${stored.name}`)).statusCode).toBe(500);
});
