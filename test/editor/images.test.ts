import { expect, test } from 'vitest';
import { checkUpload } from '../../src/content/uploads.js';
import { describeDialects } from '../support/databases.js';
import { PDF, photo } from '../support/media.js';
import { openEditor, PNG } from './client.js';

const ABOUT = '/admin/pages/3/edit/de';
const { name } = checkUpload(PNG);

describeDialects('uploads', (dialect) => {
  test('an image goes into the text, is served for good, and can be deleted once no page shows it', async () => {
    const { ana, get } = await openEditor({ dialect });
    const form = await ana.submit(ABOUT, { body: 'Text', _image: PNG, _description: 'Ein [Punkt]' }, 'image');
    expect(form.fields.body).toBe(`Text\n\n![Ein \\[Punkt\\]](/uploads/${name})\n`);
    await form.submit();
    expect((await get('/de/über-uns')).body).toContain(
      `<img src="/uploads/${name}" alt="Ein [Punkt]" width="1" height="1"`,
    );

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

  test('an upload that another field or a shared text names is not deleted', async () => {
    const { ana, site } = await openEditor({ dialect });
    const refusal = async () => (await ana.submit('/admin/images', {}, `delete:${name}`)).text;
    await ana.submit(ABOUT, { _image: PNG }, 'image');
    const value = { lang: 'de', internalId: null, param: 'logo', value: `/uploads/${name}` };
    await site.content.write((edit) => edit.put('values', [value]));
    expect(await refusal()).toContain('A shared text still uses');
    await ana.submit(ABOUT, { title: `/uploads/${name}` });
    expect(await refusal()).toContain('/de/über-uns still shows');
  });

  test('a file of 25 MB fits the database', async () => {
    const { ana, get } = await openEditor({ dialect });
    const large = Buffer.concat([PNG], 25 * 1024 * 1024);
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
  const { ana, rows } = await openEditor({
    config: { editor: { maxUploadBytes: 1024 * 1024 }, media: { maxPixels: 500_000 } },
  });
  const jpeg = await photo(600, 400).jpeg().toBuffer();
  const files = [
    [Buffer.from('<html><svg xmlns="http://www.w3.org/2000/svg"/>'), 'This kind of file cannot be used'],
    [PNG.subarray(0, 12), 'This kind of file cannot be used'],
    [Buffer.from('\0\0\0\x18ftypheic\0\0\0\0mif1heic'), 'Export it as JPEG'],
    [jpeg.subarray(0, jpeg.length / 2), 'The image is damaged.'],
    [await photo(1000, 501).png().toBuffer(), 'more than 0.5 million pixels'],
    [Buffer.concat([PNG], 1024 * 1024 + 1), 'too large. An image, a PDF, an office file, audio or video, up to 1 MB.'],
    [Buffer.alloc(0), 'Choose a file first.'],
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

test('another file becomes a link, and is listed by its name', async () => {
  const { ana, get } = await openEditor();
  const url = `/uploads/${checkUpload(PDF).name}`;
  // The client calls every file "photo.png".
  expect((await ana.submit(ABOUT, { _image: PDF }, 'image')).fields.body).toBe(`[photo.pdf](${url})\n`);
  expect((await get(url)).headers['content-disposition']).toContain('filename="photo.pdf"');
  expect((await ana.open('/admin/images')).text).toContain(`[photo.pdf](${url})`);
});
