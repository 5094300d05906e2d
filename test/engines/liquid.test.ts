import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { liquidEngine } from '../../src/engines/index.js';
import { PageLookupError } from '../../src/errors.js';
import { anyName } from '../../src/template/any-name.js';
import { Html, RequestText } from '../../src/template/marked-text.js';
import { workbench } from './languages.js';

const { load, create, render, failure } = workbench(liquidEngine, '.liquid');

const item = (title) => ({ [anyName]: (name) => (name === 'title' ? title : undefined) });
const VALUES = {
  text: 'a<b',
  html: new Html(' <i> '),
  blankHtml: new Html(''),
  typed: new RequestText('<q>'),
  items: [item('x'), item('y')],
  rows: [{}, { text: 'x' }],
  map: new Map([['<q>', 'found']]),
  tool: { show: (...args) => new Html(JSON.stringify(args)), later: async () => 1 },
};

test.each([
  ['{{ text | escape }} {{ text | newline_to_br }} {% echo text %} {% cycle text %}', 'a&lt;b a&lt;b a&lt;b a&lt;b'],
  ['{% capture c %}<p>{{ text }}{% endcapture %}{{ c }}', '<p>a&lt;b'],
  ['{{ html | strip }}{{ nope | default: html }}{{ html | append: text }}', '<i> <i>  &lt;i&gt; a&lt;b'],
  [
    '{{ typed | upcase | raw }} {{ typed | split: "q" | first | raw }} {{ typed | escape }}',
    '&lt;Q&gt; &lt; &lt;q&gt;',
  ],
  ['{{ typed.size }}{{ typed.text }} {{ blankHtml | default: "none" }} {{ map[typed] }}', '3 none found'],
  ['{% if typed == "<q>" and blankHtml == blank and html contains "i" %}y{% endif %}', 'y'],
  ['{% case typed %}{% when "<q>" %}y{% endcase %}', 'y'],
  [
    '{{ items | map: "title" | join: "," }} {{ items | where: "title", "y" | size }} {{ items.first.title }}',
    'x,y 1 x',
  ],
  ['{{ rows | where: "text" | size }}', '1'],
  ['{{ tool | call: "show", 1, nil, id: text, n: 2 }}', '[1,null,{"id":"a<b","n":2}]'],
  ['{{ tool | call: "constructor" }}{{ map.constructor.name }}{{ tool }} {{ true }}', ' true'],
])('%s', async (source, expected) => {
  const template = await create(source, VALUES, { escaped: true });
  expect([template.output(), await template.render()]).toEqual([expected, expected]);
});

test('output refuses the promise of a call', async () => {
  const template = await create('{{ tool | call: "later" }}', VALUES);
  expect(() => template.output()).toThrow(expect.objectContaining({ code: 'TEMPLATE_ASYNC' }));
});

test('native options reach LiquidJS, but cannot widen the folders', async () => {
  const native = { globals: { site: 'S' }, strictVariables: true, root: '/' };
  expect(await render('{{ site }}', {}, { native })).toBe('S');
  expect((await failure('{{ nope }}', {}, { native })).at).toBe('TEMPLATE_RUNTIME page.liquid:1:4');
  expect((await failure('{% include file %}', { file: '../x' }, { native })).at).toBe(
    'TEMPLATE_FORBIDDEN page.liquid:1:1',
  );
});

describe('partials', () => {
  const files = {
    'base.liquid': '<main>{% block a %}<b>{{ text }}</b>{% endblock %}</main>{% include "parts/a" %}',
    'parts/a.liquid': '{% render "./b", passed: given %}{% render "./empty" %}',
    'parts/b.liquid': '{{ passed }}{{ deep }}',
    'parts/empty.liquid': '',
    'tree.liquid': '{% for node in nodes %}({{ node.name }}{% render "tree", nodes: node.kids %}){% endfor %}',
  };
  const page = '{% layout "base" %}{% block a %}{{ block.super }}!{% endblock %}';

  test('layouts and relative names work, and nothing is escaped twice', async () => {
    expect(await render(page, { text: '<', given: 1, deep: 2 }, { files, escaped: true })).toBe(
      '<main><b>&lt;</b>!</main>12',
    );
  });

  test("only the page's parameters are reported as used", async () => {
    const loaded = await load(`${page}{% for x in xs %}{{ x }}{% assign t = 1 %}{% endfor %}{{ t }}`, { files });
    expect(['text', 'given', 'deep', 'xs', 't', 'passed', 'x', 'main'].filter(loaded.uses).join(' ')).toBe(
      'text given deep xs t',
    );
  });

  test('names are found in filters, ranges and brackets', async () => {
    const loaded = await load(
      '{% assign own = a | slice: b, key: c %}{{ own[d].e }}{% for i in (f..3) %}{{ ["g"] }}{{ "s".size }}{% endfor %}',
    );
    expect(loaded.create().param().join('')).toBe('abcdfg');
  });

  test('a partial may recurse through a tree', async () => {
    const nodes = [{ name: 'a', kids: [{ name: 'b', kids: [] }] }];
    expect(await render('{% render "tree" %}', { nodes }, { files })).toBe('(a(b))');
  });
});

test.each([
  ['\n {{ a | upcsae }}', '2:2', /: undefined filter: upcsae\n/],
  ['{{ a.b(1) }}', '1:9', /To pass arguments/],
])('%j is a syntax error', async (source, place, message) => {
  expect(await failure(source)).toEqual({
    at: `TEMPLATE_SYNTAX page.liquid:${place}`,
    message: expect.stringMatching(message),
  });
});

const nested = (depth) => `${'{% if a %}'.repeat(depth)}${'{% endif %}'.repeat(depth)}`;
const doubling = Array.from({ length: 40 }, (_, n) => [
  `${n}.liquid`,
  n < 39 ? `{% include "${n + 1}" %}`.repeat(2) : 'x',
]);

test.each([
  ['101 levels', nested(101)],
  ['5,000 levels', nested(5000)],
  ['an include of itself', '{% include "page" %}'],
  ['a render of itself', '{% render "page" %}'],
  ['includes that multiply', '{% include "0" %}'],
])('%s is past the limits', async (_, source) => {
  expect((await failure(source, {}, { files: Object.fromEntries(doubling) })).at).toMatch(
    /^LIMIT_EXCEEDED \w+\.liquid:1:\d/,
  );
});

test.each([
  ['page', '{{ a }}\n'.repeat(50_001)],
  ['long', '{% include "long" %}'],
])('too many tags in %s are refused before they are parsed', async (file, source) => {
  const { at } = await failure(source, {}, { files: { 'long.liquid': '{{ a }}\n'.repeat(50_001) } });
  expect(at).toBe(`LIMIT_EXCEEDED ${file}.liquid:50001:1`);
});

test('any text gives the same result from output and render, or is refused with its place', () => {
  const parts = [
    '{{',
    '}}',
    '{%',
    '%}',
    ' text ',
    '|',
    '"',
    '.',
    '[',
    '\n',
    ' if ',
    '{% endif %}',
    ' include ',
    ' upcase ',
  ];
  const check = async (source) => {
    const outcome = await create(source, VALUES)
      .then(async (template) => template.output() === (await template.render()))
      .catch((error) => error instanceof PageLookupError && error.line !== undefined);
    expect(outcome).toBe(true);
  };
  return fc.assert(fc.asyncProperty(fc.string({ unit: fc.constantFrom(...parts) }), check), { seed: 9, numRuns: 200 });
});
