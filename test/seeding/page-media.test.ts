import fs from 'node:fs';
import { expect, test, vi } from 'vitest';
import { checkUpload, removeUpload, storeUpload } from '../../src/content/uploads.js';
import { exportSite } from '../../src/exporting/export-site.js';
import { dump } from '../../src/seeding/dumping/dump.js';
import { SeedFile } from '../../src/seeding/files/seed-file.js';
import { formatReport } from '../../src/seeding/seed-report.js';
import { describeDialects } from '../support/databases.js';
import { folder } from '../support/folder.js';
import { fromPhone, headerOf, PDF, svg } from '../support/media.js';
import { page, SEEDS, seeded, siteWith } from './seeded-site.js';

const MAP = svg();
const PHOTO = await fromPhone(700, 1000);
const urlOf = (bytes) => `/uploads/${checkUpload(bytes).name}`;
const NOTHING = 'Nothing to change.';

const TRIP = {
  ...SEEDS,
  'pages/trip/index.en.md': page('Trip', ['slug: journey'], '![](map.svg) ![Fjord](img/Fjörd%201.JPG)'),
  'pages/trip/index.de.md': page('Reise', ['slug: reise'], '![](./map.svg#north)'),
  'pages/trip/map.svg': MAP,
  'pages/trip/img/Fjörd 1.JPG': PHOTO,
  'pages/contact.en.md': page('Contact', [], '[Map](trip/map.svg) [Other](other.pdf)'),
};

async function expectShown({ get }, trip = '/en/journey') {
  expect((await get(trip)).body).toContain(`<img src="${urlOf(MAP)}" alt=""> <img src="${urlOf(PHOTO)}"`);
  expect((await get('/en/contact')).body).toContain(`<a href="${urlOf(MAP)}">Map</a> <a href="other.pdf">`);
  expect((await get(urlOf(MAP))).rawPayload).toEqual(MAP);
}

describeDialects('files beside a page', (dialect) => {
  test('are shown at any slug and in every language, and follow the files', async () => {
    const site = await seeded(TRIP, { dialect });
    expect(site.report.warnings).toEqual([]);
    await expectShown(site);
    expect((await site.get('/de/reise')).body).toContain(`src="${urlOf(MAP)}#north"`);
    const url = urlOf(PHOTO);
    expect((await site.get('/en/journey')).body).toContain(
      `alt="Fjord" width="1000" height="700" loading="lazy" srcset="${url}.480.webp 480w, ${url}.960.webp 960w, ${url}.1600.webp 1000w" sizes="(max-width: 1000px) 100vw, 1000px">`,
    );

    site.rename('pages/trip', 'pages/about/tour');
    await site.seed();
    await expectShown(site, '/en/about/journey');

    site.write({ 'pages/about/tour/map.svg': svg('<g/>') });
    site.remove('pages/about/tour/img');
    expect(formatReport(await site.seed(), { names: false })).toBe('Changed 1 media file\nRemoved 1 media file');
    expect((await site.get('/en/contact')).body).toContain(urlOf(svg('<g/>')));
    for (const gone of [MAP, PHOTO]) expect((await site.get(urlOf(gone))).statusCode).toBe(404);
  });
});

test('an unchanged file is not read again', async () => {
  const site = await seeded(TRIP);
  const reads = vi.spyOn(SeedFile.prototype, 'bytes');
  site.write({ 'pages/trip/map.svg': MAP });
  expect(formatReport(await site.seed())).toBe(NOTHING);
  expect(reads.mock.contexts.map(({ name }) => name).filter((name) => /svg|JPG/.test(name))).toEqual([
    'seeds/pages/trip/map.svg',
  ]);
  reads.mockRestore();
});

test("a language's folder may have its own file, and borrows those of the others", async () => {
  const [english, german] = [svg('<g id="en"/>'), svg('<g id="de"/>')];
  const body = '![](map.svg) [PDF](plan.pdf)';
  const { get } = await seeded({
    'lang.yaml': SEEDS['lang.yaml'],
    'pages/en/trip/index.md': page('Trip', [], body),
    'pages/de/trip/index.md': page('Reise', [], body),
    'pages/en/trip/map.svg': english,
    'pages/de/trip/map.svg': german,
    'pages/en/trip/plan.pdf': PDF,
  });
  for (const [lang, map] of Object.entries({ en: english, de: german })) {
    expect((await get(`/${lang}/trip`)).body).toContain(`src="${urlOf(map)}" alt=""> <a href="${urlOf(PDF)}"`);
  }
});

test('HTML reaches them too, under a sub-path, and keeps the attributes that it has', async () => {
  const html = `<img width=200 loading='eager' src=a.jpg /><video poster="a.jpg"></video><img src="${urlOf(PHOTO)}" srcset="a.jpg 2x">`;
  const seeds = { ...SEEDS, 'pages/a.jpg': PHOTO, 'pages/raw.en.html': page('Raw', [], html) };
  const { get } = await seeded(seeds, { config: { baseUrl: 'https://example.org/docs', media: { widths: [300] } } });
  const url = `/docs${urlOf(PHOTO)}`;
  expect((await get('/docs/en/raw')).body).toContain(
    `<img width=200 loading='eager' src=${url} srcset="${url}.300.webp 300w" sizes="(max-width: 200px) 100vw, 200px" />` +
      `<video poster="${url}"></video><img src="${url}" srcset="${url} 2x" width="1000" height="700" loading="lazy">`,
  );
});

test('a file that the library does not take is a warning', async () => {
  const files = {
    'a.psd': '8BPS',
    'b.jpg': 'text',
    'c.heic': '',
    'd.pdf': Buffer.concat([PDF], 20_000),
    'e.jpg': PHOTO,
    'f.ai': PDF,
  };
  const seeds = Object.fromEntries(Object.entries(files).map(([name, bytes]) => [`pages/about/${name}`, bytes]));
  const config = { media: { maxBytes: 19_999, maxPixels: 1000 } };
  const { report, rows, site } = await seeded({ ...SEEDS, ...seeds, 'pages/about/.env': 'KEY=1' }, { config });
  expect(report.warnings.join('\n')).toMatch(
    /a\.psd: .*public\/.*\n.*f\.ai\n.*b\.jpg: .*no PNG.*\n.*c\.heic: .*JPEG.*\n.*d\.pdf: .*larger.*\n.*e\.jpg: .*700,000 pixels/,
  );
  expect(await rows('pages')).toHaveLength(6);
  expect(await (await site.database.inspect()).db.selectFrom('editor_uploads').selectAll().execute()).toEqual([]);
});

test('pull moves them with a page that was moved, and seed then has nothing to do', async () => {
  const site = await seeded(TRIP);
  const [trip, about] = [await site.pageAt('en/journey'), await site.pageAt('en/about')];
  const place = { internalId: trip.internalId, lineage: String(about.rank), rank: 7 };
  await site.site.content.write((edit) => edit.put('structure', [place]));
  await expectShown(site);

  await site.pull();
  expect(Object.keys(site.files()).filter((name) => !/\.(md|yaml|lock)$/.test(name))).toEqual([
    'pages/about/trip/img/Fjörd 1.JPG',
    'pages/about/trip/map.svg',
  ]);
  await expectShown(site);
  expect(formatReport(await site.seed())).toBe(NOTHING);
  await expectShown(await site.clone());
});

test.each(['pages', 'csv'])('a dump as %s has them, and one into seeds/ loses none', async (format) => {
  const site = await seeded(TRIP);
  const copy = await siteWith({});
  await dump(site.site, { out: `${copy.dir}/seeds`, format });
  await copy.seed();
  await expectShown(copy);

  await dump(site.site, { out: `${site.dir}/seeds`, format, force: true });
  const bundle = `${site.dir}/seeds/pages/${format === 'pages' ? 'journey' : 'trip'}`;
  expect(fs.readFileSync(`${bundle}/img/Fjörd 1.JPG`)).toEqual(PHOTO);
  await expectShown(site);
  expect(formatReport(await site.seed())).toBe(NOTHING);
  await expectShown(site);
});

test('an upload keeps its name for downloads through pull, and deleting it spares the same file beside a page', async () => {
  const site = await seeded({ ...SEEDS, 'pages/plan.pdf': PDF });
  const upload = checkUpload(PDF, 'Price list.pdf');
  await site.site.content.write(({ queries }) => storeUpload(queries, upload));
  await site.pull();
  const clone = await site.clone();
  expect(clone.report.warnings).toEqual([]);
  expect((await clone.get(urlOf(PDF))).headers['content-disposition']).toContain('"Price list.pdf"');

  await site.site.content.write(({ queries }) => removeUpload(queries, upload.name));
  expect((await site.pull()).files).toMatchObject([{ outcome: 'removed' }]);
  expect((await site.get(urlOf(PDF))).rawPayload).toEqual(PDF);
});

test('an export has the copies that pages use, and nothing that only a draft shows', async () => {
  const draft = {
    'pages/new/index.en.md': page('New', ['draft: true'], '[Plan](plan.pdf)'),
    'pages/new/plan.pdf': PDF,
  };
  const { site } = await seeded({ ...TRIP, ...draft });
  await site.content.write(({ queries }) => storeUpload(queries, checkUpload(PDF, 'plan.pdf')));
  const out = folder();
  expect((await exportSite(site, out)).errors).toEqual([]);
  const copies = ['', '.480.webp', '.960.webp', '.1600.webp'].map((suffix) => urlOf(PHOTO) + suffix);
  expect(
    fs
      .readdirSync(`${out}/uploads`)
      .map((name) => `/uploads/${name}`)
      .sort(),
  ).toEqual([urlOf(MAP), ...copies].sort());
  const { width, exif } = await headerOf(fs.readFileSync(out + urlOf(PHOTO)));
  expect([width, exif]).toEqual([1000, undefined]);
});

const NAMESAKES = {
  ...SEEDS,
  'pages/team.en.md': page('Team', [], '![](a.svg)'),
  'pages/a.svg': MAP,
  'pages/team/ana.en.md': page('Ana', [], '![](a.svg)'),
  'pages/team/a.svg': svg('<g/>'),
};

test('a dump keeps apart two files of one name', async () => {
  const [site, copy] = [await seeded(NAMESAKES), await siteWith({})];
  await dump(site.site, { out: `${copy.dir}/seeds` });
  await copy.seed();
  expect((await copy.get('/en/team')).body).toContain(urlOf(MAP));
  expect((await copy.get('/en/team/ana')).body).toContain(urlOf(svg('<g/>')));
});

test('pull refuses and dump warns when a page has moved to where its link would mean another file', async () => {
  const site = await seeded(NAMESAKES);
  const move = async (lineage) => {
    const place = { internalId: await site.idOf('en/team/ana'), lineage, rank: 77 };
    await site.site.content.write((edit) => edit.put('structure', [place]));
  };
  await move('');
  await expect(site.pull()).rejects.toThrow('its link to a.svg would lead to another file, seeds/pages/a.svg');
  expect((await dump(site.site, { out: `${site.dir}/out` })).warnings).toEqual([
    expect.stringMatching(/^pages\/ana: A link to a.svg in this page meant pages\/team\/a.svg/),
  ]);
  await move(String((await site.pageAt('en/about')).rank));
  await site.pull();
  expect((await (await site.clone()).get('/en/team/ana')).body).toContain(urlOf(svg('<g/>')));
});
