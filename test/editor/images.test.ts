import { expect, test } from 'vitest';
import { checkUpload, uploadType } from '../../src/content/uploads.js';
import { describeDialects } from '../support/databases.js';
import { openEditor, PNG } from './client.js';

const ABOUT = '/admin/pages/3/edit/de';
const { name } = checkUpload(PNG);
const padded = (start, size = 64) => Buffer.concat([Buffer.from(start, 'latin1')], size);

describeDialects('uploads', (dialect) => {
  test('an image goes into the text, is served for good, and can be deleted once no page shows it', async () => {
    const { ana, get } = await openEditor({ dialect });
    const form = await ana.submit(ABOUT, { body: 'Text', _image: PNG, _description: 'Ein [Punkt]' }, 'image');
    expect(form.fields.body).toBe(`Text\n\n![Ein \\[Punkt\\]](/uploads/${name})\n`);
    await form.submit();
    expect((await get('/de/über-uns')).body).toContain(`<img src="/uploads/${name}" alt="Ein [Punkt]">`);

    const { rawPayload, headers } = await get(`/uploads/${name}`);
    expect(rawPayload.equals(PNG)).toBe(true);
    expect(headers).toMatchObject({ 'content-type': 'image/png', 'x-content-type-options': 'nosniff' });
    expect(headers['cache-control']).toContain('immutable');
    expect((await get(`/uploads/${name}`, { 'if-none-match': headers.etag })).statusCode).toBe(304);

    expect((await ana.submit('/admin/images', {}, `delete:${name}`)).text).toContain('/de/über-uns still shows');
    await ana.submit(ABOUT, { body: '' });
    await ana.submit('/admin/images', {}, `delete:${name}`);
    expect((await get(`/uploads/${name}`)).statusCode).toBe(404);
  });

  test('the largest image that config can allow fits the database', async () => {
    const maxUploadBytes = 10 * 1024 * 1024;
    const { ana, get } = await openEditor({ dialect, config: { editor: { maxUploadBytes } } });
    const large = Buffer.concat([PNG], maxUploadBytes);
    await ana.submit(ABOUT, { _image: large }, 'image');
    expect((await get(`/uploads/${checkUpload(large).name}`)).rawPayload.equals(large)).toBe(true);
  });
});

test('saving with a file chosen inserts it too, and the same bytes are stored once', async () => {
  const { ana, rows } = await openEditor({ config: { editor: { allowHtml: true } } });
  expect((await ana.submit(ABOUT, { _image: PNG })).fields.body).toBe(`![](/uploads/${name})`);
  const html = await ana.submit('/admin/pages/2/edit/de', { _image: PNG, format: 'html', _description: '"' });
  expect(html.fields.body).toBe(`<img src="/uploads/${name}" alt="&quot;">\n`);
  expect(await rows('editor_uploads')).toHaveLength(1);
});

test('a wrong file is refused beside its field, and the text is kept', async () => {
  const { ana, rows } = await openEditor({ config: { editor: { maxUploadBytes: 1024 * 1024 } } });
  const files = [
    [Buffer.from('<svg xmlns="http://www.w3.org/2000/svg"/>'), 'not an image'],
    [PNG.subarray(0, 12), 'not an image'],
    [Buffer.concat([PNG], 1024 * 1024 + 1), 'too large. PNG, JPEG, GIF, WebP or AVIF, up to 1 MB.'],
    [Buffer.alloc(0), 'Choose an image file first.'],
  ];
  for (const [_image, message] of files) {
    const refused = await ana.submit(ABOUT, { _image, body: 'Mein Text' }, 'image');
    expect([refused.errorAt('_image'), refused.fields.body]).toEqual([expect.stringContaining(message), 'Mein Text']);
  }
  expect(await rows('editor_uploads')).toEqual([]);
});

test('a form that is too large or damaged is refused', async () => {
  const { ana } = await openEditor();
  expect((await ana.submit(ABOUT, { body: 'x'.repeat(4 * 1024 * 1024 + 1) })).status).toBe(413);
  for (const type of ['multipart/form-data', 'multipart/form-data; boundary=b']) {
    const damaged = await ana.open(ABOUT, { method: 'POST', headers: { 'content-type': type }, payload: '--b\r\nCon' });
    expect(damaged.status).toBe(400);
  }
});

test('files of public/uploads are still served', async () => {
  const { get } = await openEditor({ files: { 'public/uploads/a.txt': 'A', [`public/uploads/${name}`]: 'B' } });
  expect([(await get('/uploads/a.txt')).body, (await get(`/uploads/${name}`)).body]).toEqual(['A', 'B']);
});

test.each([
  ['image/jpeg', '\xff\xd8\xff\xe1'],
  ['image/gif', 'GIF89a'],
  ['image/webp', 'RIFF\n\0\0\0WEBPVP8L'],
  ['image/avif', '\0\0\0\x1cftypavif'],
  ['image/avif', '\0\0\0\x1cftypmif1\0\0\0\0mif1avif'],
])('%s is known by its content', (type, start) => {
  expect(uploadType(checkUpload(padded(start)).name)).toBe(type);
});

test('other files are refused by name', () => {
  for (const start of ['RIFF\0\0\0\0WAVEfmt ', '\0\0\0\x1cftypheic', '%PDF-1.7', '<html>GIF89a']) {
    expect(() => checkUpload(padded(start), 'a.png')).toThrow('a.png: This is no PNG');
  }
  expect(() => checkUpload(padded('GIF89a', 11 * 1024 * 1024))).toThrow('larger than 10 MB');
});
