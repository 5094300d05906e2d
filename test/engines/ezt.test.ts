import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { eztEngine } from '../../src/engines/index.js';
import { PageLookupError } from '../../src/errors.js';
import { Html, RequestText } from '../../src/template/marked-text.js';
import { workbench } from './languages.js';

const { load, create, render, failure } = workbench(eztEngine, '.ezt');

const VALUES = {
  name: 'Ann',
  zero: 0,
  empty: '',
  none: [],
  no: false,
  list: ['a', 'b', 'c'],
  grid: [[1, 2], [3]],
  people: [
    { name: 'Bo', pets: ['cat', 'dog'] },
    { name: 'Cy', pets: [] },
  ],
  format: '%1-%0',
  tool: { show: (...args) => JSON.stringify(args), upTo: (last) => [1, 2, 3].slice(0, last) },
};

test.each([
  ['[name] [people.0.name] [zero]', 'Ann Bo 0'],
  ['["a \\"b[name]\\" \\\\ \\n"]', 'a "b[name]" \\ \\n'],
  ['[[]name] a[# a [comment]b', '[name] ab'],
  [
    '[0] [ name ] [] [a.] [f(x)] [a.b(] [über] ["open] [# open',
    '[0] [ name ] [] [a.] [f(x)] [a.b(] [über] ["open] [# open',
  ],
  ['["%0 is 100%% %1, %d %2" name "sure"]', 'Ann is 100% sure, %d <undef>'],
  ['[format name zero] [format]', '0-Ann %1-%0'],
  ['[for list][list],[end][for none]x[end][for nope]x[end][for empty]x[end]', 'a,b,c,'],
  ['[for people][people.name]([for people.pets][people.name]:[people.pets] [end])[end]', 'Bo(Bo:cat Bo:dog )Cy()'],
  ['[for grid][for grid][grid][end];[end]', '12;3;'],
  ['[for list][if-index list first]F[end][if-index list odd]o[else]e[end][if-index list last]L[end][end]', 'FeoeL'],
  ['[for list][if-index list even]e[end][if-index list 1]1[end][end]', 'e1e'],
  ['[if-any zero]y[end][if-any empty none no nope]y[else]n[end][if-any empty list]y[end]', 'yny'],
  ['[is name "ANN"]y[end][is name list.0]y[else]n[end][is zero 0]y[end][is nope ""]y[end]', 'ynyy'],
  [`[tool.show("a,b", 'it\\'s', -1.5, 007, people.0.name, tool.show())]`, '["a,b","it\'s",-1.5,"007","Bo","[]"]'],
  ['[for tool.upTo(2)][tool.upTo(2)]:[for tool.upTo(3)][tool.upTo][end] [end]', '1:123 2:123 '],
  ['[name.length][list.map][tool.constructor.name][constructor][__proto__.x]', ''],
])('%s', async (source, expected) => {
  expect(await render(source, VALUES)).toBe(expected);
});

test('whitespace is compressed in the template, not in values, unless that is turned off', async () => {
  const source = 'a  \t b\tc \r\n\n   d [x]\u00a0\u00a0';
  expect(await render(source, { x: ' \n ' })).toBe('a b\tc\nd  \n \u00a0\u00a0');
  expect(await render('a\r  b')).toBe('a\nb');
  expect(await render(source, {}, { native: { compress_whitespace: 0 } })).toBe(source.replace('[x]', ''));
});

test.each([
  ['["<b>%0</b>" text] ["<i>"]', '<b>&lt;&#39;</b> <i>'],
  ['[plain html] [marked text] [typed text]', '&lt;<br>&gt; <&lt;&#39;> &lt;&lt;&#39;&gt;'],
  ['[format "url"][text]["a b"][end][text]', '%3C%27a%20b&lt;&#39;'],
  ['[format "js,html"][text][end]', '&lt;\\&#39;'],
  ['[format "html"][html][end][format "raw"][typed text][end]', "&lt;br&gt;&lt;<'&gt;"],
])('escaped, %s', async (source, expected) => {
  const values = {
    text: "<'",
    html: new Html('<br>'),
    plain: '<%0>',
    marked: new Html('<%0>'),
    typed: new RequestText('<%0>'),
  };
  expect(await render(source, values, { escaped: true })).toBe(expected);
});

describe('include', () => {
  const files = {
    'parts/row.ezt': '[arg0.name][arg1][arg1.x][if-index arg0 last].[end][arg2]',
    'parts/list.ezt': '[for arg0][include "row.ezt" arg0 ","][end]',
    'tree.ezt': '([arg0.name][for arg0.kids][include self arg0.kids][end])',
  };

  test('passes arguments on, and looks beside the including file', async () => {
    expect(await render('[include "parts/list.ezt" people]', { ...VALUES, arg2: '!' }, { files })).toBe('Bo,!Cy,.!');
  });

  test('by name sees loops and arguments, and may recurse through a tree', async () => {
    const root = { name: 'a', kids: [{ name: 'b', kids: [{ name: 'c' }] }, { name: 'd' }] };
    expect(await render('[include self root][include nope]', { self: 'tree.ezt', root }, { files })).toBe(
      '(a(b(c))(d))',
    );
  });

  test("only the page's parameters are reported as used", async () => {
    const loaded = await load('[include "parts/list.ezt" people][include file extra][is a b.c(d)][end][# e]', {
      files,
    });
    expect(loaded.create().param().sort()).toEqual(['a', 'arg2', 'b', 'd', 'extra', 'file', 'people']);
  });

  test.each([
    ['../x.ezt', 'TEMPLATE_FORBIDDEN'],
    [new RequestText('tree.ezt'), 'TEMPLATE_FORBIDDEN'],
    ['nope.ezt', 'TEMPLATE_NOT_FOUND'],
    ['page.ezt', 'LIMIT_EXCEEDED'],
  ])('by the name %s is %s', async (file, code) => {
    expect((await failure(' [include file]', { file }, { files })).at).toBe(`${code} page.ezt:1:2`);
  });
});

test.each([
  ['a\n [end]', '2:2', 'closes no block'],
  ['[for a]\n[if-any b][end]', '1:1', 'never closed'],
  ['[for a][else][end]', '1:8', '[else] may appear only once'],
  ['[is a b][else][else][end]', '1:15', '[else] may appear only once'],
  ['[if-any a][end a]', '1:11', 'Write [end] without arguments'],
  ['[for a b]', '1:1', 'Write [for NAME]'],
  ['[is a]', '1:1', 'Write [is NAME'],
  ['[if-any]', '1:1', 'Write [if-any'],
  ['[include]', '1:1', 'Write [include'],
  ['[for a][if-index b odd]', '1:8', 'needs the name of a [for]'],
  ['[for a][if-index a third]', '1:8', 'even, first, last or a number'],
  ['[format "pdf"]', '1:1', 'no format "pdf"'],
])('%j is a syntax error', async (source, place, message) => {
  expect(await failure(source)).toEqual({
    at: `TEMPLATE_SYNTAX page.ezt:${place}`,
    message: expect.stringContaining(message),
  });
});

test('[for] refuses text, and options are checked', async () => {
  expect((await failure('[for name][end]', VALUES)).message).toContain('[for] needs a list, not "Ann"');
  expect((await failure('', {}, { native: { compress: 1 } })).message).toContain(
    'Its options are compressWhitespace, encoding',
  );
  expect((await failure('', {}, { native: { compressWhitespace: 'x' } })).message).toContain(
    'must be true or false; it is "x"',
  );
});

describe('limits', () => {
  const nested = (depth) => `${'[if-any name]'.repeat(depth)}x${'[end]'.repeat(depth)}`;
  const chain = (include) =>
    Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`${n}.ezt`, n < 39 ? include(n + 1) : '']));
  const names = Object.fromEntries(Array.from({ length: 40 }, (_, n) => [`f${n}`, `${n}.ezt`]));

  test('100 levels are allowed', async () => {
    expect(await render(nested(100), VALUES)).toBe('x');
  });

  test.each([
    ['101 levels', nested(101), {}],
    ['a file that includes itself', '[include "page.ezt"]', {}],
    ['includes that multiply', '[include "0.ezt"]', chain((n) => `[include "${n}.ezt"]`.repeat(2) + ' '.repeat(999))],
    ['includes by name that multiply', '[include f0]', chain((n) => `[include f${n}]`.repeat(2) + ' '.repeat(999))],
    ['arguments that multiply', '[include "0.ezt" a]', chain((n) => `[include "${n}.ezt" a.b(arg0, arg0)]`)],
    ['calls within calls', `[${'a.b('.repeat(10_000)}]`, {}],
  ])('%s', async (_, source, files) => {
    expect((await failure(source, names, { files })).at).toMatch(/^LIMIT_EXCEEDED \w+\.ezt:1:\d/);
  });

  test.each(['[#', '["', '[a ', '[a "', `[a.b('`, '["\\', '\t'])('megabytes of %j are read', async (unit) => {
    const text = unit.repeat(500_000);
    expect(await render(`]${text}`, {}, { native: { compressWhitespace: false } })).toHaveLength(text.length + 1);
  });
});

describe('properties', () => {
  const settings = { seed: 9, numRuns: 300 };
  const parts = ['[', ']', '"', ' ', '\\', '.', '(', ')', '#', '%0', 'name', '[end]', '[else]', '[for list]', '[list]'];
  const more = ['[if-any name]', '[if-index list odd]', '[is name ', '[include ', '[format "js"]', '[tool.show(', '\n'];

  test('any text gives the same result from output and render, or is refused with its place', () => {
    const check = async (source) => {
      const outcome = await create(source, VALUES)
        .then(async (template) => template.output() === (await template.render()))
        .catch((error) => error instanceof PageLookupError && error.line !== undefined);
      expect(outcome).toBe(true);
    };
    return fc.assert(fc.asyncProperty(fc.string({ unit: fc.constantFrom(...parts, ...more) }), check), settings);
  });

  test('text whose brackets are written [[] comes out unchanged', () => {
    const check = async (text) => {
      expect(await render(text.replaceAll('[', '[[]'), {}, { native: { compressWhitespace: false } })).toBe(text);
    };
    return fc.assert(
      fc.asyncProperty(fc.string({ unit: fc.constantFrom(...parts, '`', '${', '\u2028', '\r\n') }), check),
      settings,
    );
  });
});
