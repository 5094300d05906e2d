import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { readDate } from '../../src/content/dates/read-date.js';
import { describeDialects } from '../support/databases.js';
import { LANGUAGES, page, SEEDS, seeded, siteWith } from './seeded-site.js';

describeDialects('table files', (dialect) => {
  test('mix with each other and with page files', async () => {
    const site = await seeded(
      {
        'lang.json': '[{ "lang": "en", "flag": "🇬🇧" }, /* Swiss */ { "lang": "de", "collation": null, },]',
        'pages/index.en.md': page('Home', ['id: 1']),
        'pages/zoo.en.md': page('Zoo'),
        'structure.yml': '- { internalId: 7, rank: 1 }\n- { internalId: 8, lineage: 0, rank: 0, priority: null }',
        'pages.tsv':
          'pageId\tlang\tinternalId\ttitle\nde\tDE\t1\t"Start" hier\n/en/shop\ten\t7\tShop\nen/sub\ten\t8\t\n',
        'values.json': '[{ "lang": "en", "param": "version", "value": 1.10 }]',
        'values.csv': 'lang,page,param,value\nen,en/zoo,version,007\nde,1,version,',
        'loops.yaml':
          '- { lang: en, internalId: ~, loopName: a, param: x, value: &same no }\n- { lang: en, loopName: a, rank: 1, param: x, value: *same }',
      },
      { dialect },
    );
    expect(await site.places()).toEqual({ en: '0', 'en/sub': '0,0', 'en/shop': '1', 'en/zoo': '2' });
    expect(await site.pageAt('de')).toMatchObject({ lang: 'de', title: '"Start" hier', bodyFormat: null });
    expect([(await site.pageAt('en/shop')).priority, (await site.pageAt('en/sub')).priority]).toEqual([0.5, null]);
    expect((await site.rows('values')).map(({ internalId, value }) => [internalId, value])).toEqual([
      [1, null],
      [await site.idOf('en/zoo'), '007'],
      [null, '1.10'],
    ]);
    expect((await site.rows('loops')).map(({ rank, value }) => [rank, value])).toEqual([
      [0, 'no'],
      [1, 'no'],
    ]);
    expect((await site.rows('lang'))[1].flag).toBe('🇬🇧');
  });

  test('redirects name a page by its pageId or its id, and follow it when it moves', async () => {
    const redirects =
      'from,to,lang\n/Old/Team/,en/about/team,\nhttps://old.example/%C3%BCber,/de/%C3%BCber-uns,\nde/alt,9,\nx,9,de\n';
    const site = await seeded(
      { ...SEEDS, 'pages/about/team.en.md': page('Team', ['id: 9']), 'redirects.csv': redirects },
      { dialect },
    );
    site.write({ 'pages/about/index.en.md': page('About', ['slug: us']) });
    await site.seed();
    await site.seed();
    const targets = {
      '/old/team': '/en/us/team',
      '/über': '/de/über-uns',
      '/de/alt': '/de/über-uns/team',
      '/x': '/de/über-uns/team',
    };
    for (const [from, to] of Object.entries(targets)) {
      expect(await site.get(from)).toMatchObject({ statusCode: 301, headers: { location: encodeURI(to) } });
    }
  });
});

const STRUCTURE = 'internalId,lineage,rank,priority,lastmod\n1,,0,0.8,2025-04-30\n2,0,0,,2025-04-03\n';
const PAGES = 'pageId,lang,internalId,title,body\nde,de,1,"Grüße, ""du""","a\nb"\nde/x,de,2,5 € Rabatt,\n';
const both = (change) => [change(STRUCTURE), change(PAGES)];

test.each([
  ['a byte-order mark', ...both((text) => `\ufeff${text}`)],
  ['UTF-16', ...both((text) => iconv.encode(text, 'utf-16'))],
  ['UTF-16 without a mark', ...both((text) => iconv.encode(text, 'utf-16be'))],
  ['Windows-1252', ...both((text) => iconv.encode(text, 'windows-1252'))],
  ['CRLF', ...both((text) => text.replaceAll('\n', '\r\n').trimEnd())],
  ['CR', ...both((text) => text.replaceAll('\n', '\r'))],
  ['a title and empty rows', ...both((text) => `Our "site", exported,,\n,,\n${text.replace('\n', '\n\n,,,,\n')}\n \n`)],
  ['a sep= line', `sep=|\n${STRUCTURE.replaceAll(',', '|')}`, `sep=,\n${PAGES}`],
  ['semicolons and decimal commas', STRUCTURE.replaceAll(',', ';').replace('0.8', '0,8'), PAGES],
  ['other headers', ...both((text) => text.replace('internalId', '"Internal ID"').replace('pageId', 'PAGE_ID'))],
  ['spaces after commas', STRUCTURE.replaceAll(',', ', '), PAGES.replace(/,(?! )/g, ', ')],
  ['an empty last column', STRUCTURE.replaceAll('\n', ',\n'), PAGES],
  [
    'dates that settle their order',
    STRUCTURE.replace('2025-04-30', '4/30/2025').replace('2025-04-03', '04/03/2025'),
    PAGES,
  ],
  ["a spreadsheet's numbers", STRUCTURE.replace('1,,0,0.8', '1.0,NULL,0.00,80%'), PAGES],
])('CSV with %s gives the same database', async (_, structure, pages) => {
  const clean = await seeded({ ...LANGUAGES, 'structure.csv': STRUCTURE, 'pages.csv': PAGES });
  const saved = await seeded({ ...LANGUAGES, 'structure.csv': structure, 'pages.csv': pages });
  expect(await saved.contents()).toEqual(await clean.contents());
  expect(await saved.pageAt('de')).toMatchObject({
    title: 'Grüße, "du"',
    body: 'a\nb',
    priority: 0.8,
    lastmod: '2025-04-30',
  });
});

test.each(['utf-8', 'utf-16', 'windows-1252'])('a CSV file of several chunks in %s is read whole', async (encoding) => {
  const text = (n) => `${n < 600 ? 'e' : 'é'}${'-'.repeat(20)}"\n`.repeat(100 + (n % 7));
  const rows = Array.from({ length: 900 }, (_, n) => `en,p${n},"${text(n).replaceAll('"', '""')}"\r\n`);
  const site = await seeded({
    ...LANGUAGES,
    'values.csv': iconv.encode(`lang,param,value\r\n${rows.join('')}`, encoding),
  });
  const values = await site.rows('values');
  expect(values.filter(({ param, value }) => value === text(Number(param.slice(1))))).toHaveLength(900);
  expect(site.report.warnings).toHaveLength(encoding === 'windows-1252' ? 1 : 0);
});

test.each([
  ['windows-1251', 'Привет, мир'],
  ['shift_jis', 'アクセス案内'],
  ['shift_jis', 'はじめての星空'],
  ['gbk', '关于我们'],
  ['windows-1256', 'مرحبا بالعالم'],
])('a file in %s is refused, not read as gibberish', async (encoding, text) => {
  const site = await siteWith({ ...LANGUAGES, 'values.csv': iconv.encode(`lang,param,value\nen,a,${text}`, encoding) });
  expect((await site.refusal()).message).toContain('values.csv:2: The file is in a code page that cannot be told');
});

test.each(['«\xa0café\xa0»', '„Gruß“', '“CAFÉ”', 'þýðing', 'hääyöaie', 'é'])(
  '%s is read from Windows-1252',
  async (text) => {
    const site = await seeded({ ...LANGUAGES, 'pages/a.en.md': iconv.encode(text, 'windows-1252') });
    expect((await site.pageAt('en/a')).body).toBe(text);
  },
);

test('one stray byte does not make a UTF-8 file Windows-1252', async () => {
  const site = await siteWith({
    ...LANGUAGES,
    'pages/a.de.md': Buffer.concat([Buffer.from('Grüße\ncaf'), Buffer.of(0xe9)]),
  });
  expect((await site.refusal()).message).toContain('a.de.md:2: The file is UTF-8, but one character is not');
});

test('an apostrophe is dropped only before a formula', async () => {
  const cells = { "'=1+1": '=1+1', "''=x": "'=x", "'tis": "'tis", "'": "'", "''": '', '+41 44': '+41 44' };
  const rows = Object.keys(cells).map((cell, n) => `en,p${n},${cell},note\n`);
  const site = await seeded({ ...LANGUAGES, 'values.csv': `lang,param,value,comment\n${rows.join('')}` });
  expect((await site.rows('values')).map(({ value }) => value)).toEqual(Object.values(cells));
  expect(site.report.warnings).toEqual([expect.stringContaining('values.csv:1: The column "comment" is ignored')]);
});

test.each([
  '2025-4-30',
  '2025-04-30T23:30:00-08:00',
  '2025/04/30',
  '20250430',
  '2025年4月30日',
  '30.04.2025',
  '30.4.25',
  '30/04/2025',
  '4/30/25 10:00 PM',
  '30 April 2025',
  'Apr 30, 2025',
  '30-Apr-25',
  'Wed, 30 Apr 2025 10:00:00 GMT',
  '30 avril 2025',
  '45777',
])('%s is 30 April 2025', (typed) => {
  expect(readDate(typed)).toEqual(['2025-04-30']);
});

test.each(['31.04.2025', '25-04-30', 'soon', 'April 2025', '30 Foo 2025'])('%s is no date', (typed) => {
  expect(readDate(typed)).toEqual([]);
});
