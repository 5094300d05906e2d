import fs from 'node:fs';
import { expect, test } from 'vitest';
import { MAX_BYTES } from '../../src/seeding/limits.js';
import { describeDialects } from '../support/databases.js';
import { LANGUAGES, page, SEEDS, seeded, siteWith } from './seeded-site.js';

describeDialects('faults', (dialect) => {
  test('are all told at once, with file and line, and nothing is written', async () => {
    const site = await seeded(SEEDS, { dialect });
    const before = await site.contents();
    site.write({
      'pages/a.en.md': page('A', ['extra: x', 'changefreq: often', 'priority: 2', 'template: pag.tmpl']),
      'pages/b.fr.md': page('B'),
      'pages/c.en.md': '---\ntitle: a: b\n---\n',
      'pages/d.en.md': page('D', ['slug: about']),
      'values.csv': 'lang,param,value\nen,a,"two\nlines"\nen,a,again\n',
    });
    const error = await site.refusal();
    expect(error).toMatchObject({ code: 'SEED_INVALID', file: 'seeds/pages/a.en.md', line: 4 });
    expect(error.message.split('\n')).toEqual([
      expect.stringMatching(/^seeds\/pages\/a.en.md:4: The changefreq "often" must be one of/),
      'seeds/pages/a.en.md:5: The priority "2" must be from 0 to 1.',
      'seeds/pages/a.en.md:6: There is no template "pag.tmpl" in templates/. Did you mean "page.tmpl"?',
      `seeds/pages/b.fr.md:1: There is no language "fr". The site has: en, de. Add it to seeds/lang.yaml. If ".fr" is part of the page's name, call the file b.fr.en.md`,
      expect.stringMatching(/^seeds\/pages\/c.en.md:2: This is not valid YAML.*put it in quotes/),
      'seeds/pages/d.en.md:3: The URL "en/about" is given twice: also at seeds/pages/about/index.en.md:1',
      'seeds/values.csv:4: This row of values is given twice: also at seeds/values.csv:2',
      '7 faults in the seed files. Nothing was changed.',
    ]);
    expect(await site.contents()).toEqual(before);
  });
});

const a = (...keys) => ({ 'pages/a.en.md': page('A', keys) });

test.each([
  ['a tab', { 'values.yaml': '- lang: en\n\tparam: a\n  value: b\n' }, /values.yaml:2: .*indented with a tab/],
  ['a no-break space', { 'values.yaml': '- lang:\u00a0en\n  param: a\n' }, /values.yaml:1: .*no-break or wide space/],
  ['a wide space', a('slug:\u3000b', 'rank: 1'), /a.en.md:3: .*no-break or wide space/],
  ['a missing space', a('slug:b'), /a.en.md:3: .*space must follow the colon/],
])('YAML that %s breaks is refused with that cause', async (_, seeds, message) => {
  const site = await siteWith({ ...LANGUAGES, ...seeds });
  expect((await site.refusal()).message).toMatch(message);
});

test.each([
  [
    { ...a('id: 1'), 'pages/a.de.md': page('A', ['id: 2']) },
    'a.en.md:3: The id is 1 here, but 2 at seeds/pages/a.de.md:3',
  ],
  [
    { ...a('id: 1'), 'pages/b.de.md': page('B', ['id: 1']) },
    'b.de.md:3: The id 1 is given twice: also at seeds/pages/a.en.md:3',
  ],
  [
    { ...a(), 'pages/a/index.en.html': '' },
    'a.en.md:1: This page is given twice: also at seeds/pages/a/index.en.html:1',
  ],
  [{ 'pages/404.en.md': page('A', ['id: 1']) }, '404.en.md:3: The not-found page has the id 404'],
  [{ 'pages/a.jp.md': '' }, 'a.jp.md:1: There is no language "jp"'],
  [
    { 'lang.yaml': '- lang: de', 'pages/a.md': '' },
    "a.md:1: A file that names no language is in the config's defaultLang",
  ],
  [{ 'pages/de/a.md': page('A', ['lang: en']) }, ':3: The file says that it is in "en", but its folder is "de"'],
  [
    { 'pages/a.md': page('A', ['lang: de']) },
    'its path names no language, so it is in "en". Move it to seeds/pages/de/',
  ],
  [{ 'pages/de/a.md': '', 'pages/a.de.md': '' }, 'de/a.md:1: This page is given twice: also at seeds/pages/a.de.md'],
  [
    { 'pages/a.md': '+++\ntitle = "A"\n' },
    'a.md:1: The front matter starts here and never ends. Close it with a line of "+++"',
  ],
  [{ 'pages/a.md': '+++\ndraft = true\ntitle: A\n+++' }, 'a.md:3: This is not valid TOML'],
  [{ 'pages/a.md': '+++\n\nrank = 1.5\n+++' }, 'a.md:3: The rank "1.5" must be a whole number'],
  [{ 'pages/a.md': `+++\n${'a.'.repeat(20)}b = 1\n+++` }, 'a.md:2: Nesting is limited to 10 levels'],
  [
    { 'pages/a.md': `+++\na = "${'x'.repeat(1_000_000)}"\n+++` },
    'TOML front matter is limited to 1,000,000 characters',
  ],
  [a('links: [{ to: a, to: b }]'), ':3: "to" is said twice'],
  [a('aliases: [[a]]'), ':3: Each of the aliases must be a path'],
  [{ ...a(), 'pagelookup.lock': '# x\npage a one' }, 'pagelookup.lock:2: This line of the lock file is damaged'],
  [{ ...a(), 'pagelookup.lock': 'page a 9999999999' }, 'pagelookup.lock:1: This line of the lock file is damaged'],
  [{ 'pages/a.en.md': '\n---\ntitle: A\n' }, 'a.en.md:2: The front matter starts here and never ends'],
  [{ 'pages/a.en.md': '---\njust words\n---\n' }, 'a.en.md:2: Keys and values are expected'],
  [a('id: seven'), ':3: The internalId "seven" must be a whole number'],
  [a('rank: -1'), ':3: The rank "-1" must be a whole number'],
  [a('draft: maybe'), ':3: The draft "maybe" must be true or false.'],
  [a('priority: high'), ':3: The priority "high" must be a number from 0 to 1.'],
  [
    a('lastmod: 03/04/2025'),
    ':3: The lastmod "03/04/2025" is ambiguous: day and month could be either way round. Write 2025-04-03 or 2025-03-04.',
  ],
  [a('lastmod: 2025-02-30'), ':3: The lastmod "2025-02-30" is no date'],
  [a('slug: ../x'), ':3: The pageId "en/../x" must not have'],
  [a('url: https://example.org/'), ':3: The url "https://example.org/" must be a path on this site'],
  [a('Title: B'), ':3: "Title" is said twice: also in line 2.'],
  [a('slug: [x, y]'), ':3: The value of "slug" must be text, not a list'],
  [a('note: *bold'), ':3: The value of "note" must be text, not an alias that has no anchor'],
  [a('__proto__: x'), ':3: "__proto__" cannot be a column'],
  [a('note: !important news'), ':3: The value of "note" starts with "!"'],
  [a('lineage: 1'), ':3: A page file has no lineage'],
  [a('body: x'), ':3: The body is given twice'],
  [{ 'lang.csv': 'lang,fallback\nfr,it' }, 'lang.csv:2: There is no language "it"'],
  [{ 'lang.csv': 'lang,fallback\nfr,fr' }, 'lang.csv:2: The fallbacks form a cycle'],
  [{ 'structure.csv': 'internalId,lineage,rank\n1,5,0' }, 'structure.csv:2: Its parent is missing: no page is at "5".'],
  [
    { 'structure.csv': 'internalId,rank\n1,0\n2,0' },
    'structure.csv:3: The rank 0 under the lineage "" is given twice: also at seeds/structure.csv:2',
  ],
  [{ 'pages.csv': 'pageId,lang,internalId\nx,en,5' }, 'pages.csv:2: There is no page with the id 5'],
  [{ 'values.csv': 'lang,page,param,value\nen,en/nope,x,y' }, 'values.csv:2: There is no page "en/nope"'],
  [{ 'values.csv': 'en,x,y' }, 'values.csv:1: There is no header'],
  [{ 'values.csv': 'lang,param,Param,value\nen,x,y,z' }, 'values.csv:1: The column "param" is given twice'],
  [{ 'values.csv': 'lang,param,value\nen,x,one, two' }, 'values.csv:2: This row has a cell under no column name'],
  [{ 'values.csv': 'lang,param,value\nen,x,"open\nen,y,z' }, 'values.csv:2: A quote opens a cell and is never closed'],
  [{ 'values.csv': 'lang,param,value\nen,x,"a" b' }, 'values.csv:2: A cell goes on after its closing quote'],
  [
    { 'values.csv': Buffer.from('\xef\xbb\xbflang,param\nen,\xe9', 'latin1') },
    'values.csv:2: The file starts as UTF-8, but this row is not',
  ],
  [
    { 'values.json': '[\n{ "lang": "en"\n "param": 1 }]' },
    'values.json:3: This JSON cannot be read: expected "," or "}"',
  ],
  [{ 'values.json': `[{ "value": ${'['.repeat(100_000)}` }, 'rows do not nest'],
  [
    { 'values.json': '[{ "value": "C:\\x" }]' },
    'values.json:1: This JSON cannot be read: expected text that ends on its line',
  ],
  [{ 'values.yaml': 'title: x' }, 'values.yaml:1: This must be a list of rows'],
  [{ 'values.yaml': '['.repeat(100_000) }, 'values.yaml:1: YAML nesting is limited to 10 levels.'],
  [
    { 'values.yaml': `- a: &a x\n${'- a: *a\n'.repeat(101)}` },
    'values.yaml:102: A YAML file is limited to 100 aliases.',
  ],
  [{ 'redirects.yaml': '- from: x' }, 'redirects.yaml:1: A redirect needs "from"'],
  [{ 'redirects.yaml': '- from: x\n  to: en/nope' }, 'redirects.yaml:2: There is no page "en/nope" to redirect to.'],
  [{ 'redirects.yaml': '- from: x\n  to: //example.com' }, 'redirects.yaml:2: A redirect leads to a page of this site'],
  [{ ...a(), 'redirects.yaml': '- { from: x, to: en/a, lang: de }' }, 'There is no page "en/a" in the language "de"'],
  [{ ...a(), 'lang.yaml': '- lang: en\n\t- lang: de' }, 'lang.yaml:'],
])('case %#: a lone fault is told alone', async (seeds, message) => {
  const error = await (await siteWith({ ...LANGUAGES, ...seeds })).refusal();
  expect(error.message).toContain(message);
  expect(error.message).toContain('\n1 fault in');
});

test.each([
  ['pages/a.en.md', MAX_BYTES.page, 'A page file is limited to 16 MB'],
  ['values.yaml', MAX_BYTES.yaml, 'A YAML file is limited to 16 MB'],
  ['values.json', MAX_BYTES.json, 'A JSON file is limited to 128 MB'],
  ['values.csv', MAX_BYTES.csv, 'A CSV or TSV file is limited to 4096 MB'],
])('%s is refused past its size', async (name, limit, message) => {
  const site = await siteWith({ ...LANGUAGES, [name]: '' });
  fs.truncateSync(`${site.dir}/seeds/${name}`, limit + 1);
  expect((await site.refusal()).message).toContain(`seeds/${name}: ${message}`);
});

test('a quote that is never closed does not make a large file one cell', async () => {
  const site = await siteWith({
    ...LANGUAGES,
    'values.csv': `lang,param,value\nen,a,"${'x'.repeat(MAX_BYTES.row + 2 ** 21)}`,
  });
  expect((await site.refusal()).message).toContain('values.csv:2: A row is limited to 16 MB');
});

test('a file that cannot be read is not taken for one that was deleted', async () => {
  const site = await seeded();
  site.remove('pages/contact.en.md');
  fs.symlinkSync('nowhere', `${site.dir}/seeds/pages/contact.en.md`);
  fs.symlinkSync('..', `${site.dir}/seeds/pages/about/loop`);
  expect((await site.refusal()).message).toMatch(
    /loop: It cannot be read: it is a link.*\n.*contact.en.md: It cannot be read/,
  );
});

test('faults of one kind are grouped, with a count', async () => {
  const seeds = { ...LANGUAGES, 'structure.csv': 'internalId,priority\n' };
  for (let n = 0; n < 250; n++) {
    seeds['structure.csv'] += `${n},${n + 2}\n`;
    seeds[`pages/p${n}.${n < 200 ? 'fr' : 'it'}.md`] = '';
  }
  const { message } = await (await siteWith(seeds)).refusal();
  expect(message.split('\n')).toEqual([
    expect.stringContaining('p0.fr.md:1: There is no language "fr"'),
    '  199 more of this kind, 200 in all: seeds/pages/p1.fr.md:1, seeds/pages/p10.fr.md:1, seeds/pages/p100.fr.md:1, …',
    expect.stringContaining('p200.it.md:1: There is no language "it"'),
    expect.stringContaining('49 more of this kind, 50 in all'),
    ...[2, 3, 4, 5, 6].map((n) => `seeds/structure.csv:${n}: The priority "${n}" must be from 0 to 1.`),
    expect.stringContaining('245 more of this kind, 250 in all: seeds/structure.csv:7'),
    '500 faults in the seed files. Nothing was changed.',
  ]);
});
