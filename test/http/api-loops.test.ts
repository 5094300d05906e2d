// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are Texthon's placeholders.
import { expect, test } from 'vitest';
import { serveSite, tree } from '../support/site.js';

const LOOPS = [
  ['tags', '', 0, { value: 'moon' }],
  ['tags', '', 1, { value: 'sun' }],
  ['Team', '', 5, { fullName: 'Ada', salary: 'secret' }],
  ['Team', '', 6, { fullName: 'Bo' }],
  ['links', '5', 0, { url: '/ada', note: 'secret' }],
  ['reviews', '5', 0, { value: 'secret' }],
  ['drafts', '', 9, { value: 'secret' }],
].flatMap(([loopName, lineage, rank, params]) =>
  Object.entries(params).map(([param, value]) => ({
    lang: 'en',
    internalId: 1,
    loopName,
    lineage,
    rank,
    param,
    value,
  })),
);

const TEMPLATES = {
  'a.tmpl': `<TMPL_VAR shop.total> loop.drafts <TMPL_LOOP loop.tags><TMPL_VAR this.value></TMPL_LOOP>
    <TMPL_LOOP loop.team><TMPL_VAR this.FULLNAME><TMPL_LOOP this.links><TMPL_VAR this.url></TMPL_LOOP></TMPL_LOOP>`,
  'a.ezt': `[shop.total] loop.drafts [for loop.tags][loop.tags.value][end]
    [for loop.team][loop.team.fullName][for loop.team.links][loop.team.links.url][end][end]`,
  'a.liquid': `{{ shop.total }} loop.drafts {{ loop.tags | map: 'value' | join }}
    {% for one in loop.team %}{{ one.fullName }}{% for link in one.links %}{{ link.url }}{% endfor %}{% endfor %}`,
  'a.texthon': [
    '#template main',
    '${shop.total} loop.drafts',
    ...['#{ for (const tag of loop.tags)', '${tag.value}', '#}'],
    ...[
      '#{ for (const one of loop.team)',
      '${one.fullName}',
      '#{ for (const link of one.links ?? [])',
      '${link.url}',
      '#}',
      '#}',
    ],
    '#end template',
  ].join('\n'),
};

async function lookUp(template, text, config = {}) {
  const rows = { ...tree({ 1: { en: 'en', template }, 2: { en: 'en/other', template } }), loops: LOOPS };
  const { get } = await serveSite({
    rows,
    files: { [`templates/${template}`]: text },
    config: { engines: { '.texthon': 'texthon' }, ...config },
  });
  return async (pageId = 'en') => (await get(`/api/lookup/${pageId}`)).json();
}

test.each(Object.keys(TEMPLATES))(
  "shows what %s reads of its loops, and runs none of the site's objects",
  async (name) => {
    let calls = 0;
    const page = await lookUp(name, TEMPLATES[name], { objects: { shop: () => ({ total: ++calls }) } });
    expect((await page()).loops).toEqual({
      tags: [{ value: 'moon' }, { value: 'sun' }],
      Team: [{ fullName: 'Ada', links: [{ url: '/ada' }] }, { fullName: 'Bo' }],
    });
    expect(calls).toBe(0);
    expect(Object.keys(await page('en/other'))).toEqual([
      'pageId',
      'lang',
      'internalId',
      'url',
      'fields',
      'alternates',
    ]);
  },
);

test('api.fields adds a loop with all of its parameters, but a nested loop only by its own name', async () => {
  const page = await lookUp('a.tmpl', '<TMPL_VAR title>', { api: { fields: ['team', 'links'] } });
  expect((await page()).loops).toEqual({
    Team: [{ fullName: 'Ada', salary: 'secret', links: [{ url: '/ada', note: 'secret' }] }, { fullName: 'Bo' }],
  });
});

test('follows the name that config gives the loop object', async () => {
  const text =
    '<TMPL_LOOP lists.tags><TMPL_VAR this.value></TMPL_LOOP><TMPL_LOOP loop.drafts><TMPL_VAR this.value></TMPL_LOOP>';
  const page = await lookUp('a.tmpl', text, { objects: { loop: false, lists: 'loop' } });
  expect((await page()).loops).toEqual({ tags: [{ value: 'moon' }, { value: 'sun' }] });
});

test('the OpenAPI document describes the loops', async () => {
  const { get } = await serveSite();
  const { lookup } = (await get('/api/openapi.json')).json().components.schemas;
  expect(lookup.properties.loops).toMatchObject({ type: 'object', additionalProperties: { type: 'array' } });
});
