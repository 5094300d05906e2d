import { expect, test } from 'vitest';
import { checkSite } from '../../src/checking/check-site.js';
import { dump } from '../../src/seeding/dumping/dump.js';
import { describeDialects } from '../support/databases.js';
import { LANGUAGES, page, seeded, siteWith } from './seeded-site.js';

const pageIds = async (site) => (await site.rows('pages')).map(({ pageId }) => pageId).sort();

test.each(['about.de.md', 'de/about.md', 'about/_index.de.md', 'de/about/index.markdown', 'DE/about/_index.html'])(
  '%s is the German version of about.md',
  async (name) => {
    const site = await seeded({
      ...LANGUAGES,
      'pages/about.md': page('A'),
      [`pages/${name}`]: page('Ü', ['lang: de']),
    });
    expect(await pageIds(site)).toEqual(['de/about', 'en/about']);
    expect(await site.idOf('de/about')).toBe(await site.idOf('en/about'));
    expect(site.report.warnings).toEqual([]);
  },
);

test.each([
  ['v2.0.md', 'en/v2.0'],
  ['v2.0.de.md', 'de/v2.0'],
  ['node.js.md', 'en/node.js'],
  ['jquery.min.md', 'en/jquery.min'],
  ['vue.io.en.md', 'en/vue.io'],
  ['de.md', 'en/de'],
  ['_index.md', 'en'],
  ['de/_index.md', 'de'],
  ['de/about.en.md', 'en/de/about'],
  ['it/helpdesk.md', 'en/it/helpdesk'],
])('%s is the page %s', async (name, pageId) => {
  const site = await seeded({ ...LANGUAGES, [`pages/${name}`]: page('A') });
  expect(await pageIds(site)).toEqual([pageId]);
  expect(site.report.warnings).toEqual([]);
});

test('a name with no language follows defaultLang', async () => {
  const site = await seeded({ ...LANGUAGES, 'pages/a.md': '' }, { config: { defaultLang: 'de' } });
  expect(await pageIds(site)).toEqual(['de/a']);
});

test('beside other language folders, one that the site lacks gets a warning', async () => {
  const { report } = await seeded({ ...LANGUAGES, 'pages/de/a.md': '', 'pages/fr/a.md': '', 'pages/fr/b.md': '' });
  expect(report.warnings).toEqual([
    expect.stringMatching(/The folder "fr" is taken as a section in "en".*\n.*2 in all/),
  ]);
});

test('an _index beside an index of its language stays a page of its own', async () => {
  const site = await seeded({ ...LANGUAGES, 'pages/a/index.en.md': '', 'pages/a/_index.en.md': '' });
  expect(await pageIds(site)).toEqual(['en/a', 'en/a/_index']);
});

test('a mistaken language tag gets a warning that names the right one', async () => {
  const { report } = await seeded({ 'lang.yaml': '- lang: en-UK\n- lang: jp\n' });
  expect(report.warnings).toEqual([expect.stringMatching(/lang.yaml:1: .*en-GB/), expect.stringMatching(/:2: .*"ja"/)]);
});

describeDialects('a folder with no page', (dialect) => {
  const seeds = {
    ...LANGUAGES,
    'pages/a.md': page('A'),
    'pages/docs/v1/start.md': page('Start'),
    'pages/z.md': page('Z'),
  };

  test('is a place in the tree, which can get a page and lose it again', async () => {
    const site = await seeded(seeds, { dialect });
    const tree = await site.rows('structure');
    expect(await site.places()).toEqual({ 'en/a': '0', 'en/docs/v1/start': '1,0,0', 'en/z': '2' });
    expect((await site.get('/en/docs')).statusCode).toBe(404);
    expect(JSON.stringify((await checkSite(site.site)).warnings)).not.toContain('which no page has');
    site.write({ 'pages/docs/_index.md': page('Docs') });
    await site.seed();
    expect(await site.pageAt('en/docs')).toMatchObject({ internalId: tree.find(({ rank }) => rank === 1).internalId });
    site.remove('pages/docs/_index.md');
    await site.seed();
    expect(await site.rows('structure')).toEqual(tree);
  });

  test('keeps its id when it is renamed, and is a folder in a dump', async () => {
    const site = await seeded(seeds, { dialect });
    const tree = await site.rows('structure');
    site.rename('pages/docs', 'pages/manual');
    await site.seed();
    expect(await site.rows('structure')).toEqual(tree);
    expect((await site.get('/en/docs/v1/start')).headers.location).toBe('/en/manual/v1/start');

    const copy = await siteWith({}, { dialect });
    await dump(site.site, { out: `${copy.dir}/seeds` });
    expect(Object.keys(copy.files())).toContain('pages/manual/v1/start.en.md');
    await copy.seed();
    expect(await copy.contents()).toEqual(await site.contents());
  });
});
