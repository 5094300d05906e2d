// biome-ignore-all lint/suspicious/noTemplateCurlyInString: these are Texthon's placeholders.
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { texthonEngine } from '../../src/engines/index.js';
import { PageLookupError } from '../../src/errors.js';
import { Html, RequestText } from '../../src/template/marked-text.js';
import { workbench } from './languages.js';

const { load, create, render, failure } = workbench(texthonEngine, '.texthon');

const define = (head, ...lines) => [`#template ${head}`, ...lines, '#end template\n'].join('\n');
const main = (...lines) => define('main', ...lines);
const VALUES = { who: 'Ann', list: [1, 2, 3], later: async (value) => value };

test.each([
  [['$who, ${list.length + 1} ${list[0] > 0} $list'], 'Ann, 4 true 123\n'],
  [['$$who $5 $ $'], '$who $5 $ $\n'],
  [['a $nope()  $<b$$<$>c $who', '  $<d'], 'b$<d\n'],
  [['\\#a', '\\\\#b', '\\c', ' #d'], '#a\n\\#b\n\\c\n #d\n'],
  [["${ {a: 1}.a } ${\"}\"} ${`<${who}>`} ${({a: 2\\}).a} ${who.replace(/'|n/g, '')}"], '1 } <Ann> 2 A\n'],
  [['#* note', '#! total = 0', '#{ for (const n of list)', '#! total += n // sum', '#}', '$total'], '6\n'],
  [['#{if (who === "Bo"):', 'a', '#}', '#* else', '#  { else if (list) {', 'b', '#}', '#{ else', 'c', '#}'], 'b\n'],
  [['#! let i = 0', '#{ do', '${i++}$>', '#} while (i < 2)'], '01'],
  [['#{ switch (who)', '#{ case "Ann":', '#! const k = 1', '$k', '#! break', '#}', '#! default:', 'b', '#}'], '1\n'],
  [['#{ top: for (var n of list)', '#! if (n > 1) break top', '#}', '$n', '#! return', 'never'], '2\n'],
  [['#! ({ a, b = 2, ...c } = { a: 1, who })', '#! [a, b] = [b, a]', '#! delete c.x', '$a$b${c.who}'], '21Ann\n'],
  [['#{ try', '#! JSON.parse("{")', '#}', '#{ catch ({ name })', '$name', '#}'], 'SyntaxError\n'],
  [['#! _output.write(new Intl.NumberFormat("de").format(1.5))', '${nope?.()}${list.nope?.()}${nope.a()}'], '1,5\n'],
  [
    [
      '#! class A { #n = who; get n() { return this.#n } m() { return 1 } }',
      '#! const B = class extends A { constructor() { super() } m() { return super.m() + 1 } }',
      '${new B().n}${new B().m()}',
    ],
    'Ann2\n',
  ],
  [['#! function twice(n) { var two = 2; return n * two }', '${list.map(twice).join()}'], '2,4,6\n'],
])('%j', async (lines, expected) => {
  expect((await create(main(...lines), VALUES)).output()).toBe(expected);
});

test('lines may end in CRLF, and text outside templates is ignored', async () => {
  expect(await render(`ignored $x\n${main('#{ if (1):', 'a$>', 'b', '#}')}`.replaceAll('\n', '\r\n'))).toBe('ab\r\n');
});

describe('templates', () => {
  test('take arguments by position, or any number of them', async () => {
    const source = define('pair(a, who)', '$a-$who$>') + define('any', '${_args.length}${_kwargs.x}$>');
    expect(await render(source + define('main(who)', '${pair(1)} ${pair(who, 2)} ${any(1, { x: "k" })}'), VALUES)).toBe(
      '1- Ann-2 2k\n',
    );
  });

  test('promises are awaited without await', async () => {
    const row = define('row(n)', '<${later(n) * 2}>$>');
    const lines = ['#{ if (later(false))', 'no', '#}', '${row(1)}${await later(5)} ${list.map(row).join("&")}'];
    const callback = '${list.map(async (n) => (await later(n)) + 1)}';
    expect(await render(row + main(...lines, callback), VALUES, { escaped: true })).toBe(
      '<2>5 <2>&amp;<4>&amp;<6>\n234\n',
    );
  });

  test('marked text has the methods of a string, and stays safe', async () => {
    const values = { html: new Html(' <b> '), typed: new RequestText('<i>') };
    const source = main('${html.trim()} ${html.slice(1, 3)} ${html.length} ${typed.toUpperCase()}');
    expect(await render(source, values, { escaped: true })).toBe('<b> &lt;b 5 &lt;I&gt;\n');
    expect(await render(source, values)).toBe('<b> <b 5 &lt;I&gt;\n');
  });

  test('names are the parameters, not variables, members, globals or definitions', async () => {
    const lib = `#attribute own = fromAttribute\n${define('row(item)', '$item $own $inLib')}`;
    const lines = [
      '#{ for (const { local } of a.member)',
      '${local + Math.PI}${lib.row({ key: b, c })}',
      '#}',
      '$local ${_kwargs.d} text',
    ];
    const loaded = await load(`#load "lib" as lib\n${define('main(listed)', ...lines)}`, { files: { lib } });
    expect(loaded.create().param().sort().join(' ')).toBe('a b c d fromAttribute inLib listed local');
    expect([loaded.uses('other'), (await load(main('${_kwargs[key]}'))).uses('other')]).toEqual([false, true]);
  });
});

describe('modules', () => {
  test('attributes are shared within one render, and fresh in the next', async () => {
    const files = {
      'lib/count': `#load "../page.texthon" as page\n#attribute n 0\n${define('next', '#! _module.n++', '${page.sign}$n$>')}`,
    };
    const head = '#load "lib/count" as a\n#load lib/../lib/count as b\n#attribute sign = later("#")\n';
    const template = await create(head + main('${a.next()}${b.next()}', '#! a.n = 8', '${b.next}'), VALUES, { files });
    expect([await template.render(), await template.render()]).toEqual(['#1#2\n#9\n', '#1#2\n#9\n']);
  });

  test('a mixin is a copy that falls back on the others in turn', async () => {
    const files = {
      a: `#attribute x = "a"\n${define('show', '$x${_module.y}${z()}$>')}`,
      b: '#attribute x = "b"\n#attribute y = "b"\n',
      c: `#attribute y = "c"\n${define('z', '$y$>')}`,
    };
    const loads = ['a', 'b', 'c'].map((name) => `#load "${name}" as ${name}\n`).join('');
    const lines = ['#! const m = a(b, c)', '#! m.x = "m"', '${m.show()} ${a(c)(b).show()} ${a.x}${a.y}'];
    expect(await render(loads + main(...lines), {}, { files })).toBe('mbc acc a\n');
  });

  test('a load sets tokens, which pass to what that file loads, and abs skips its folder', async () => {
    const files = {
      'sub/a':
        '<!--# load "b" as b (abs) -->\n<!--#template t(x)-->\n<!--#{ if (x) -->\n#%x$ %%%{b.t()}%>\n<!--#}-->\n<!--#end template -->',
      'sub/b': '',
      b: '<!--#template t-->\ntop%>\n<!--#end template-->',
    };
    const source = `#load "sub/a" as a(directive_token = "<!--#", placeholder=%)\n${main('${a.t(1)}')}`;
    expect(await render(source, {}, { files })).toBe('#1$ %top\n');
    const native = { directive_token: '//#', placeholder: '@' };
    expect(await render('//#template main\n#@who\n//#end template', VALUES, { native })).toBe('#Ann\n');
  });

  test("imports Node's modules, packages and files", async () => {
    const files = {
      'shout.mjs': 'export const up = (text) => text.toUpperCase();',
      'node_modules/seven/index.js': 'exports.n = 7;',
    };
    const imports = '#import node:path as path\n#import "./shout.mjs" as shout\n#import seven as seven\n';
    expect(await render(imports + main('${shout.up(path.basename("a/b"))}${seven.n}'), {}, { files })).toBe('B7\n');
    expect((await failure('#import "../x.mjs" as x')).at).toBe('TEMPLATE_FORBIDDEN page.texthon:1:9');
    expect((await failure('#import node:nothing as x')).at).toBe('TEMPLATE_NOT_FOUND page.texthon:1:9');
  });
});

test.each([
  ['_utils.Indent().indent(block)', '\ta\n\t\t  b\n\t  <\n'],
  ['new _utils.Indent(2, false).indent(block, 2)', '    a\n        b\n      <\n'],
  ['_utils.Indent(4, false).deindent(block)', 'a\n  b\n<\n'],
  ['_utils.Indent(2).normalize(block)', 'a\n\t\tb\n\t<\n'],
])('%s', async (code, expected) => {
  const text = 'a\n\t  b\n  <\n';
  const source = main(`\${${code}}$>`);
  expect(await render(source, { block: text })).toBe(expected);
  expect(await render(source, { block: new Html(text) }, { escaped: true })).toBe(expected);
  expect(await render(source, { block: new RequestText(text) })).toBe(expected.replace('<', '&lt;'));
});

test.each([
  [main('#fff {'), '2:1', 'put a backslash before it'],
  ['#tempalte main', '1:1', 'Did you mean "template"'],
  ['#! a = 1', '1:1', 'belongs inside'],
  [main('#load "a" as a'), '2:1', 'belongs outside'],
  ['\n#template main\n', '2:1', 'never ends'],
  [main('#}'), '2:1', 'closes no block'],
  [main('#end if'), '2:6', 'Expected "template"'],
  [main() + main(), '3:1', 'defined twice'],
  ['#template a(b c)', '1:15', 'Expected "," or ")"'],
  ['#load "a"', '1:10', 'Expected "as"'],
  ['#load "a" as a (rel)', '1:17', 'Expected abs'],
  [main('a ${b'), '2:3', 'never closed'],
  [main('${ }'), '2:1', 'is empty'],
  [main('${"a" b}'), '2:1', 'does not end'],
  [main('${"a}'), '2:1', 'Unterminated string'],
  [main('ab ${1 + * 2}'), '2:10', 'not valid JavaScript: Unexpected token.'],
  [main('#{ for i in range(3):', '#}'), '2:8', 'not valid JavaScript'],
  [main('#! export const a = 1'), '1:1', 'not valid JavaScript'],
  [define('other'), 'undefined:undefined', 'has no template "main"'],
])('%j is a syntax error', async (source, place, message) => {
  expect(await failure(source)).toEqual({
    at: `TEMPLATE_SYNTAX page.texthon:${place}`,
    message: expect.stringContaining(message),
  });
});

test.each([
  [main('a', 'b ${list.mpa(1)}'), '3:10', 'list.mpa is not a function'],
  [main('#! throw "stop"'), '2:4', 'stop'],
  [main('#! const a = 1', '#! a = 2'), '3:4', 'constant'],
  [main('#{ for (const a of 5)', '#}'), '2:20', 'not iterable'],
  [define('t', '${BigInt("x")}') + main('${t()}'), '2:3', 'BigInt'],
])('%j fails where it runs', async (source, place, message) => {
  expect(await failure(source, VALUES)).toEqual({
    at: `TEMPLATE_RUNTIME page.texthon:${place}`,
    message: expect.stringContaining(message),
  });
});

describe('limits', () => {
  const nested = (depth) => main(`${'#{ if (who)\n'.repeat(depth)}x${'\n#}'.repeat(depth)}`);
  const chain = (length, text = '') =>
    Object.fromEntries(Array.from({ length }, (_, n) => [n, `#load "${n + 1}" as a\n${text}`]));

  test('100 levels, megabytes of text, and many calls that wait side by side are allowed', async () => {
    expect(await render(nested(100), VALUES)).toBe('x\n');
    expect(await render(main('$$ x\n'.repeat(400_000)))).toHaveLength(1_600_001);
    expect(await render(define('t(n)', '${later(n)}$>') + main('${Array(300).fill(1).map(t)}$>'), VALUES)).toHaveLength(
      300,
    );
  });

  test.each([
    ['101 levels', nested(101), {}],
    ['101 files', '#load "0" as a', chain(101)],
    ['9 MB of files', '#load "0" as a', chain(9, 'x'.repeat(1024 * 1024))],
    ['a template that calls itself', main('${main()}'), {}],
    ['one that waits first', main('${later(1)}${main()}'), {}],
    ['too much code', main('$a'.repeat(100_000)), {}],
    ['deep code', main(`\${a${'.b'.repeat(1000)}}`), {}],
  ])('%s', async (_, source, files) => {
    expect((await failure(source, VALUES, { files })).at).toMatch(/^LIMIT_EXCEEDED [\w.]+:\d+:\d/);
  });
});

describe('properties', () => {
  const settings = { seed: 9, numRuns: 300 };
  const parts = [
    '$',
    '{',
    '}',
    '${',
    '$<',
    '$>',
    '\\',
    '"',
    '`',
    '(',
    ')',
    '.',
    ' ',
    'who',
    'list',
    '\n',
    '\u2028',
    '*/',
  ];
  const lines = [
    '\n#',
    '\n#! ',
    '\n#{ if (who)\n',
    '\n#}\n',
    '\n#end template\n',
    '\n#template t\n',
    '\n#attribute a ',
  ];
  const texts = fc.string({ unit: fc.constantFrom(...parts, ...lines) });

  test('any text gives the same result from output and render, or is refused with its place', () => {
    const check = async (text) => {
      const outcome = await create(main(text), VALUES)
        .then(async (template) => template.output() === (await template.render()))
        .catch((error) => error instanceof PageLookupError && error.line !== undefined);
      expect(outcome).toBe(true);
    };
    return fc.assert(fc.asyncProperty(texts, check), settings);
  });

  test('text whose tokens are escaped comes out unchanged', () => {
    const check = async (text) => {
      const escaped = text.replaceAll('$', () => '$$').replace(/(?<=^|\n)(?=\\*#)/g, '\\');
      expect(await render(main(escaped))).toBe(`${text}\n`);
    };
    return fc.assert(fc.asyncProperty(texts, check), settings);
  });
});
