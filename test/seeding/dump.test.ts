import fs from 'node:fs';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { lineageBelow } from '../../src/content/lineage.js';
import { migrate } from '../../src/db/migrate.js';
import { DUMP_FORMATS, dump } from '../../src/seeding/dumping/dump.js';
import { yamlEntry } from '../../src/seeding/dumping/yaml-entry.js';
import { readPageText } from '../../src/seeding/files/pages/page-text.js';
import { readYamlRows } from '../../src/seeding/files/read-yaml.js';
import { fromCell, toCell } from '../../src/seeding/files/tables/spreadsheet-text.js';
import { hasChanges } from '../../src/seeding/seed-report.js';
import { describeDialects } from '../support/databases.js';
import { put } from '../support/site.js';
import { SEEDS, seeded, siteWith } from './seeded-site.js';

const AWKWARD = [
  '',
  ' ',
  '\n',
  '\r\n',
  '\r',
  '\t',
  '---',
  '...',
  '"',
  "'",
  ',',
  ';',
  ': ',
  ' #',
  '=',
  '-',
  '*a',
  '|',
  '\\',
  'null',
  '~',
  'no',
  '007',
  '1.10',
  'é',
  'e\u0301',
  '😀',
  '\ufeff',
  '\u0085',
  '\u2028',
  '\x7f',
  '\xa0',
  'word',
];
const text = fc.array(fc.constantFrom(...AWKWARD), { maxLength: 5 }).map((parts) => parts.join(''));
const maybe = (values) => fc.option(values, { freq: 3 });
const slug = fc.constantFrom(
  'a',
  'A',
  'index',
  '404',
  'ü',
  '東京',
  'a b',
  'a.b',
  '100%',
  'x?',
  'con',
  '.git',
  'a/b',
  'a/',
  '=x',
  'null',
);
const version = fc.record({
  slug,
  style: fc.constantFrom('nested', 'nested', 'bare', 'home'),
  draft: fc.constantFrom(0, 1),
  bodyFormat: fc.constantFrom('markdown', 'html', null),
  title: maybe(text),
  body: maybe(text),
  hidden: maybe(text),
});
const node = fc.record({
  parent: fc.nat(),
  gap: fc.nat(3),
  template: fc.constantFrom('page.tmpl', '404.tmpl'),
  lastmod: maybe(fc.constant('2020-02-19')),
  changefreq: maybe(fc.constant('daily')),
  priority: fc.constantFrom(null, 0, 0.5, 0.333, 1),
  tone: maybe(text),
  versions: fc.record({ en: maybe(version), 'pt-BR': maybe(version) }),
  value: maybe(text),
});

function rowsOf(nodes) {
  const rows = {
    lang: [
      { lang: 'en', flag: nodes[0].tone },
      { lang: 'pt-BR', collation: 'BR', fallback: 'en' },
    ],
    structure: [],
    pages: [],
    values: [],
    loops: [],
    redirects: [],
  };
  for (const [index, { parent: pick, gap, versions, value, ...columns }] of nodes.entries()) {
    const [internalId, parent] = [index === 1 ? 404 : index, rows.structure[pick % (index + 2)]];
    rows.structure.push({ internalId, lineage: parent ? lineageBelow(parent) : '', rank: index * 4 + gap, ...columns });
    for (const [lang, given] of Object.entries(versions)) {
      if (!given) continue;
      const { slug, style, ...fields } = given;
      const above =
        rows.pages.find((row) => row.lang === lang && row.internalId === parent?.internalId)?.pageId ?? lang;
      let pageId = { nested: `${above}/${slug}`, bare: slug, home: lang }[style];
      while (rows.pages.some((row) => row.pageId === pageId)) pageId += index;
      rows.pages.push({ lang, internalId, pageId, ...fields });
      if (gap === 0) rows.redirects.push({ path: `old/${index}/${lang}/${slug}`, lang, internalId });
    }
    rows.values.push({ lang: 'en', internalId: gap % 2 ? internalId : null, param: `p${index}`, value });
    rows.loops.push({
      lang: 'pt-BR',
      internalId: gap < 2 ? internalId : null,
      loopName: 'l',
      lineage: gap ? `${gap},1` : '',
      rank: index,
      param: 'p',
      value,
    });
  }
  return rows;
}

/** A Markdown file does not keep the blank lines around its text, so such a body is compared as it is shown. */
async function shown({ site, contents }, format) {
  const all = await contents();
  const render = (row) => ({ ...row, body: site.bodies.compile(row, row.lang, () => [])?.parts ?? [] });
  return format === 'pages'
    ? { ...all, pages: all.pages.map((row) => (row.bodyFormat === 'markdown' ? render(row) : row)) }
    : all;
}

async function copyOf(source, format, options = {}) {
  const copy = await siteWith({}, options);
  const { warnings } = await dump(source.site, { out: `${copy.dir}/seeds`, format });
  await copy.seed();
  return { ...copy, warnings };
}

const ADOPTED = `create table cgiapp_lang (lang varchar(5), "native name" text); insert into cgiapp_lang values ('en', 'English');
  create table cgiapp_structure (internalId int, template varchar(20), lastmod varchar(30), changefreq varchar(9), priority decimal(3,3), lineage varchar(99), "rank" int);
  insert into cgiapp_structure values (0, 'page.tmpl', '2009-8-11 10:00:00', 'daily', 0.8, '', 0), (1, 'page.tmpl', null, 'often', 0.5, '', 0),
    (2, 'page.tmpl', null, null, 0.5, '4,2', 0), (3, 'page.tmpl', null, null, null, '0', null);
  create table cgiapp_pages (id int, pageId varchar(99), lang varchar(5), internalId int, title text, body text, page_id text);
  insert into cgiapp_pages values (1, 'start', 'en', 0, '', '<b>plain</b>', 'x'), (2, 'en/', 'en', 1, null, '', null), (3, 'deep/Down', 'en', 2, 'Deep', null, null),
    (4, 'loose', 'en', 3, 'Loose', null, null), (5, 'fr/x', 'fr', 0, 'No language', null, null), (6, 'stray', 'en', 9, 'No place', null, null);
  create table cgiapp_values (lang varchar(5), param varchar(20), value text); insert into cgiapp_values values ('en', 'a', 'first'), ('en', 'a', 'last')`;
const TEMPLATE = `<TMPL_VAR title DEFAULT=none>|<TMPL_VAR body>|<TMPL_VAR id>|<TMPL_VAR page_id>|<TMPL_VAR value.a>
  <TMPL_LOOP NAME="menu.structure('title')"><TMPL_VAR this.pageId>,</TMPL_LOOP>`;

describeDialects('dump, then seed', (dialect) => {
  test.each(DUMP_FORMATS)('gives the same database for any site, as %s', async (format) => {
    const property = fc.asyncProperty(fc.array(node, { minLength: 1, maxLength: 8, size: 'max' }), async (nodes) => {
      const source = await siteWith({}, { dialect });
      await migrate(source.site.database);
      await put(source.site, rowsOf(nodes));
      const copy = await copyOf(source, format, { dialect });
      expect(await shown(copy, format)).toEqual(await shown(source, format));
      expect(copy.warnings).toEqual([]);
      await dump(source.site, { out: `${source.dir}/seeds`, format });
      expect(hasChanges(await source.seed())).toBe(false);
      await Promise.all([source.site.close(), copy.site.close()]);
    });
    await fc.assert(property, { seed: 6, numRuns: dialect === 'sqlite' ? 15 : 2 });
  });

  test.each(DUMP_FORMATS)('gives the same site for an adopted database, as %s', async (format) => {
    const files = { 'templates/page.tmpl': TEMPLATE };
    const source = await siteWith({}, { dialect, adopt: ADOPTED, files });
    const copy = await copyOf(source, format, { files });
    for (const url of ['/start', '/en/', '/deep/Down', '/loose', '/fr/x', '/stray', '/sitemap.xml']) {
      const [was, is] = [await source.get(url), await copy.get(url)];
      expect([url, is.statusCode, is.body]).toEqual([url, was.statusCode, was.body]);
    }
    expect(copy.warnings.join('\n')).toMatch(/No page is at "4,2"[\s\S]*shares the rank 0[\s\S]*id 9 are left out/);
    expect(await copy.rows('lang')).toMatchObject([{ native_name: 'English' }]);
    expect((await source.site.database.inspect()).schema.origin).toBe('adopted');
  });
});

test('any text is written as YAML that reads back the same', () => {
  const anyText = fc.oneof(
    fc.array(fc.constantFrom(...AWKWARD)).map((parts) => parts.join('')),
    fc.string({ unit: 'binary' }),
  );
  const property = fc.property(anyText, (value) => {
    expect(readYamlRows(`- ${yamlEntry('a', value, '  ')}- b: c\n`, 'file')[0].cells).toEqual([value]);
    expect(readPageText(`---\n${yamlEntry('a', value)}---\n`, 'html', 'file').frontMatter.cells).toEqual([value]);
    expect(fromCell(toCell(value))).toBe(value);
  });
  fc.assert(property, { seed: 6, numRuns: 1000 });
});

test('a database with only a few columns, and no types, is dumped whole', async () => {
  const adopt = `create table cgiapp_structure (internalId, template); insert into cgiapp_structure values ('0', 'page.tmpl'), ('7', 'page.tmpl');
    create table cgiapp_pages (pageId, lang, internalId, draft); insert into cgiapp_pages values ('a', 'en', '0', 'f'), ('b', 'en', '7', 't')`;
  const copy = await copyOf(await siteWith({}, { adopt }), 'pages');
  expect(await copy.pageAt('a')).toMatchObject({ internalId: 0, draft: 0, priority: 0.5, lastmod: null });
  expect(await copy.pageAt('b')).toMatchObject({ rank: 7, draft: 1 });
});

test('page files are written as a person would', async () => {
  const site = await seeded({
    ...SEEDS,
    'pages/contact.en.md': '---\nid: 3\nlastmod: 2020-02-19\ntitle: "Contact: us"\n---\nWrite!',
  });
  await dump(site.site, { out: `${site.dir}/out` });
  const read = (name) => fs.readFileSync(`${site.dir}/out/${name}`, 'utf8');
  expect(
    fs
      .readdirSync(`${site.dir}/out`, { recursive: true })
      .filter((name) => name.includes('.'))
      .sort(),
  ).toEqual(Object.keys(SEEDS).sort());
  expect(read('pages/contact.en.md')).toBe(
    '---\ntitle: "Contact: us"\nid: 3\nrank: 2\nlastmod: 2020-02-19\n---\nWrite!\n',
  );
  expect(read('pages/about/index.de.md')).toBe(SEEDS['pages/about/index.de.md']);
});

test('no CSV cell is a formula', async () => {
  const site = await seeded();
  const formulas = ['=1+1', '+1', '-1', '@SUM(A1)', '\t=1', '\r=1', ' =1', '＝1'];
  await put(site.site, {
    values: formulas.map((value, n) => ({ lang: 'en', internalId: null, param: `=${n}`, value })),
  });
  const copy = await copyOf(site, 'csv');
  const cells = parse(fs.readFileSync(`${copy.dir}/seeds/values.csv`), { bom: true, columns: true });
  expect(cells.map(({ param, value }) => [param, value])).toEqual(formulas.map((value, n) => [`'=${n}`, `'${value}`]));
  expect(await copy.rows('values')).toEqual(await site.rows('values'));
});

test('seed files that are there are replaced only with force, and then kept aside', async () => {
  const site = await seeded({ ...SEEDS, 'README.md': 'Mine' });
  const out = `${site.dir}/seeds`;
  await expect(dump(site.site, { out, format: 'csv' })).rejects.toMatchObject({ code: 'FILE_EXISTS' });
  await expect(dump(site.site, { out: `${out}/README.md` })).rejects.toThrow('It cannot be written');
  const { replaced } = await dump(site.site, { out, format: 'csv', force: true });
  expect(fs.readdirSync(replaced)).toEqual(['.gitignore', 'lang.yaml', 'pagelookup.lock', 'pages']);
  expect(fs.readdirSync(out).slice(1)).toEqual([
    'README.md',
    'lang.csv',
    'pagelookup.lock',
    'pages.csv',
    'structure.csv',
  ]);
  expect(hasChanges(await site.seed())).toBe(false);
});

test('what seed would refuse is told at once', async () => {
  const site = await seeded();
  await site.database.sql(`update cgiapp_structure set template = 'gone.tmpl', priority = 7 where lineage = '1'`);
  const { warnings } = await dump(site.site, { out: `${site.dir}/out` });
  expect(warnings).toEqual([
    expect.stringMatching(/seed will refuse page \d+: The priority/),
    expect.stringContaining('no template "gone.tmpl"'),
  ]);
});
