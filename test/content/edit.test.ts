import { expect, test } from 'vitest';
import { today } from '../../src/content/dates/calendar-day.js';
import { describeDialects } from '../support/databases.js';
import { openSite, put, serveSite } from '../support/site.js';

const rowsOf = async (site, table) => (await site.snapshot()).queries.db.selectFrom(table).selectAll().execute();
const lastmodOf = async (site, id) => (await rowsOf(site, 'structure')).find((row) => row.internalId === id).lastmod;
const rename = (site, internalId, pageId) => put(site, { pages: [{ lang: 'en', internalId, pageId }] });
const faultsOf = (writing) =>
  writing.then(
    () => [],
    (error) => error.faults.map(({ message }) => message),
  );

describeDialects('an edit', (dialect) => {
  test('changes only the columns that it gives, and says what it changed', async () => {
    const { site } = await openSite({ dialect });
    const row = { lang: 'en', internalId: 2, body: "It's \\ 😀" };
    const [change] = await site.content.write((edit) => edit.put('pages', [row]));
    expect(change.before.body).toBeNull();
    expect(await rowsOf(site, 'pages')).toContainEqual(expect.objectContaining({ ...row, title: 'EN/CONTACT' }));
    expect(await site.content.write((edit) => edit.put('pages', [row]))).toEqual([]);
  });

  test('moves lastmod with the content, and only then', async () => {
    const { site } = await openSite({ dialect });
    await put(site, {
      pages: [{ lang: 'en', internalId: 2, title: 'EN/CONTACT' }],
      structure: [{ internalId: 2, priority: 0.1 }],
    });
    expect(await lastmodOf(site, 2)).toBe('2024-01-01');
    await put(site, { pages: [{ lang: 'en', internalId: 2, title: 'New' }] });
    await put(site, { values: [{ lang: 'en', internalId: 3, param: 'a', value: 'b' }] });
    await put(site, {
      pages: [{ lang: 'en', internalId: 4, title: 'New' }],
      structure: [{ internalId: 4, lastmod: '2024-01-01' }],
    });
    expect([await lastmodOf(site, 2), await lastmodOf(site, 3), await lastmodOf(site, 4)]).toEqual([
      today(),
      today(),
      '2024-01-01',
    ]);
  });

  test('can swap two URLs and two places, in one call or in two', async () => {
    const { site, get } = await serveSite({ dialect });
    await site.content.write(async (edit) => {
      await edit.put('pages', [{ lang: 'en', internalId: 2, pageId: 'en/about' }]);
      await edit.put('pages', [{ lang: 'en', internalId: 3, pageId: 'en/contact' }]);
      await edit.put('structure', [
        { internalId: 1, rank: 1 },
        { internalId: 2, rank: 0 },
      ]);
    });
    expect((await get('/en/about')).body).toBe('<h1>EN/CONTACT</h1>');
    expect((await get('/api/menu/en')).json().items.map((item) => item.internalId)).toEqual([2, 1, 3]);
  });

  test('leaves one redirect from every former URL, and a live page beats it', async () => {
    const { site, get } = await serveSite({ dialect });
    for (const pageId of ['en/b', 'en/c', 'en/contact']) await rename(site, 2, pageId);
    for (const old of ['/en/b', '/en/c', '/EN/B/']) {
      expect(await get(old)).toMatchObject({ statusCode: 301, headers: { location: '/en/contact' } });
    }
    await rename(site, 3, 'en/b');
    expect((await get('/en/b')).statusCode).toBe(200);
    await site.content.write((edit) => edit.remove('pages', [{ lang: 'en', internalId: 2 }]));
    expect((await rowsOf(site, 'redirects')).map(({ path }) => path)).toEqual(['en/about']);
  });

  test.each([
    [{ pages: [{ lang: 'en', internalId: 2, pageId: 'en/about' }] }, 'Another page already has the URL "en/about".'],
    [{ structure: [{ internalId: 2, rank: 0 }] }, 'Another page already has the rank 0 under the lineage "".'],
    [{ pages: [{ lang: 'fr', internalId: 2, pageId: 'fr' }] }, 'There is no language "fr".'],
    [{ pages: [{ lang: 'en', internalId: 9, pageId: 'x' }] }, 'There is no page with the id 9.'],
    [{ pages: [{ lang: 'en', internalId: 9 }] }, 'The pageId is empty.'],
    [{ pages: [{ lang: 'en', internalId: 2, pageId: 'a/../b' }] }, 'must not have "." or ".."'],
    [{ pages: [{ lang: 'en', internalId: 2, pageId: 'a'.repeat(769) }] }, 'is longer than 768'],
    [{ pages: [{ lang: 'en', internalId: 2, body: 'a\0' }] }, 'holds a NUL character'],
    [{ structure: [{ internalId: 3, rank: 7 }] }, 'Its parent is missing'],
    [{ structure: [{ internalId: 2, changefreq: 'often' }] }, 'The changefreq "often" must be one of always'],
    [{ structure: [{ internalId: 2, priority: 2 }] }, 'must be from 0 to 1'],
    [{ structure: [{ internalId: 2, lastmod: '2025-02-30' }] }, 'is no date'],
    [
      {
        lang: [
          { lang: 'en', fallback: 'de' },
          { lang: 'de', fallback: 'en' },
        ],
      },
      'The fallbacks form a cycle',
    ],
    [{ lang: [{ lang: 'EN' }] }, 'are the same language'],
    [{ lang: [{ lang: 'not a tag' }] }, 'is no language tag'],
  ])('that breaks a rule is refused whole: %j', async (rows, message) => {
    const { site } = await openSite({ dialect });
    const before = await rowsOf(site, 'pages');
    const writing = put(site, { values: [{ lang: 'en', internalId: null, param: 'a', value: 'b' }], ...rows });
    expect((await faultsOf(writing)).join()).toContain(message);
    expect(await rowsOf(site, 'pages')).toEqual(before);
    expect(await rowsOf(site, 'values')).toEqual([]);
  });

  test('cannot remove what other rows need', async () => {
    const { site } = await openSite({ dialect });
    const remove = (table, key) => faultsOf(site.content.write((edit) => edit.remove(table, [key])));
    expect(await remove('lang', { lang: 'de' })).toEqual(['The language "de" still has pages.']);
    expect(await remove('structure', { internalId: 2 })).toContain('There is no page with the id 2.');
  });

  test('adds a column in the spelling that it is given, and refuses a name that is none', async () => {
    const { site } = await openSite({ dialect });
    await put(site, { pages: [{ lang: 'en', internalId: 2, heroImage: 'a.png' }] });
    expect((await site.snapshot()).queries.schema.columns('pages')).toContain('heroImage');
    await expect(put(site, { pages: [{ lang: 'en', internalId: 2, 'a"; --': 'x' }] })).rejects.toThrow(
      'cannot be a column',
    );
  });

  test('is not seen by readers until it is done', async () => {
    const { site, get } = await serveSite({ dialect, config: { cache: false } });
    await site.content.write(async (edit) => {
      await edit.put('pages', [{ lang: 'en', internalId: 2, title: 'New' }]);
      expect((await get('/en/contact')).body).toBe('<h1>EN/CONTACT</h1>');
    });
    expect((await get('/en/contact')).body).toBe('<h1>New</h1>');
  });

  test('takes more rows than one statement holds', async () => {
    const { site } = await openSite({ dialect });
    const values = Array.from({ length: 1200 }, (_, n) => ({
      lang: 'en',
      internalId: null,
      param: `p${n}`,
      value: 'x'.repeat(3000),
    }));
    await put(site, { values });
    await put(site, { values });
    expect(await rowsOf(site, 'values')).toHaveLength(1200);
  });
});
