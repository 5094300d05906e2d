import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { expect, test } from 'vitest';
import { checkSite } from '../../src/checking/check-site.js';
import { serveSite } from '../support/site.js';

test.each([
  ['small', 10],
  ['too large to hash', 17 * 2 ** 20],
])('a file that is replaced by one of the same size and time is sent again: %s', async (_, size) => {
  const { get, dir } = await serveSite({ files: { 'public/a.css': '' } });
  const save = (letter) => {
    fs.writeFileSync(path.join(dir, 'public/a.css'), letter.repeat(size));
    fs.utimesSync(path.join(dir, 'public/a.css'), 1, 1);
  };
  save('a');
  const gzip = { 'accept-encoding': 'gzip' };
  const { etag } = (await get('/a.css', gzip)).headers;
  expect((await get('/a.css', { ...gzip, 'if-none-match': etag })).statusCode).toBe(304);
  save('b');
  for (const condition of [{ 'if-none-match': etag }, { 'if-modified-since': new Date(1000).toUTCString() }]) {
    const { statusCode, headers, rawPayload } = await get('/a.css', { ...gzip, ...condition });
    const body = headers['content-encoding'] ? zlib.gunzipSync(rawPayload) : rawPayload;
    expect([statusCode, body.toString('latin1', 0, 3)]).toEqual([200, 'bbb']);
  }
});

test('a file has one ETag on every node, and a range or a precondition can name it', async () => {
  const files = { 'public/a.txt': 'hello' };
  const [one, { get }] = [await serveSite({ files }), await serveSite({ files })];
  const { etag } = (await one.get('/a.txt')).headers;
  const range = { range: 'bytes=1-2', 'accept-encoding': 'gzip' };
  expect(await get('/a.txt', { ...range, 'if-range': etag })).toMatchObject({ statusCode: 206, body: 'el' });
  expect(await get('/a.txt', { ...range, 'if-range': '"old"' })).toMatchObject({ statusCode: 200, body: 'hello' });
  expect((await get('/a.txt', { 'if-match': etag })).statusCode).toBe(200);
  expect((await get('/a.txt', { 'if-match': '"old"' })).statusCode).toBe(412);
});

const FORMS = ['NFC', 'NFD'];

test.each(FORMS.flatMap((one) => FORMS.map((other) => [one, other])))(
  'a folder named in %s and its file in %s are served and pass the check in either form',
  async (folder, file) => {
    const urls = FORMS.map((form) => '/vögel/möwe.svg'.normalize(form));
    const { get, site } = await serveSite({
      files: {
        [`public/${'vögel'.normalize(folder)}/${'möwe.svg'.normalize(file)}`]: '<svg/>',
        'templates/page.tmpl': [...urls, '/vögel/löwe.svg'].map((url) => `<img src="${url}">`).join(''),
      },
    });
    for (const url of urls) expect((await get(url)).body).toBe('<svg/>');
    expect(JSON.stringify(await checkSite(site)).match(/The image \S+/g)).toEqual(['The image /vögel/löwe.svg']);
  },
);
