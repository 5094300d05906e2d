import { describe, expect, test } from 'vitest';
import { compile, render } from './render.js';

describe('Chinese, Japanese and Korean', () => {
  test.each([
    ['**締切は金曜です。**遅れないで', '<p><strong>締切は金曜です。</strong>遅れないで</p>'],
    ['東京の\n天文台', '<p>東京の天文台</p>'],
    ['今天**很好**\n[明天](/a)。\nOK', '<p>今天<strong>很好</strong><a href="/a">明天</a>。OK</p>'],
    ['他说\n“你好”', '<p>他说“你好”</p>'],
    ['使用\nMarkdown', '<p>使用\nMarkdown</p>'],
    ['서울의\n천문대', '<p>서울의\n천문대</p>'],
    ['大韓\n民國의 수도', '<p>大韓\n民國의 수도</p>'],
  ])('%j', (source, html) => expect(render(source)).toBe(html));
});

describe('headings', () => {
  const ids = (source, config = {}) => compile(source, config).headings.map(({ id }) => id);

  test('have the ids that GitHub gives them', () => {
    const source = '## Цены\n## Цены\n# What’s *new* in `v2.0`?\n## 🚀 Start\n## Q &amp; A\n## ???\n## ???';
    expect(ids(source)).toEqual(['цены', 'цены-1', 'whats-new-in-v20', '-start', 'q--a', 'heading', 'heading-1']);
    expect(render('## Цены')).toBe('<h2 id="цены">Цены</h2>');
  });

  test('never take an id that is stated elsewhere', () => {
    expect(ids('# Fees\n# Costs {#fees}\n# 料金{#ryokin}')).toEqual(['fees-1', 'fees', 'ryokin']);
  });

  test('keep their ids under the typographer', () => {
    expect(compile('# A -- "b"', { typographer: true }).headings).toEqual([
      { id: 'a----b', text: 'A – “b”', level: 1 },
    ]);
  });
});

describe('attribute lists', () => {
  test.each([
    ['# A {#b .c .d}', '<h1 id="b" class="c d">A</h1>'],
    ['# A\n{: #b}', '<h1 id="b">A</h1>'],
    ['A {.b}', '<p class="b">A</p>'],
    ['A\n{: .b }\n\nC', '<p class="b">A</p><p>C</p>'],
    ['A\n\n{: .b}\nC', '<p>A</p><p class="b">C</p>'],
    ['> A\n{.b}', '<blockquote class="b"><p>A</p></blockquote>'],
    ['- A {.b}\n- C\n{.d}', '<ul class="d"><li class="b">A</li><li>C</li></ul>'],
    ['|A|\n|-|\n{.b}', '<table class="b"><thead><tr><th>A</th></tr></thead></table>'],
    ['``` {.b}\nA\n```', '<pre><code class="b">A</code></pre>'],
    ['**A**{.b} `C`{#d}', '<p><strong class="b">A</strong> <code id="d">C</code></p>'],
    ['![A](a.png){class="b c"}', '<p><img src="a.png" alt="A" class="b c"></p>'],
    ['[A](/a){: .b target="_blank" onclick="x()"}', '<p><a href="/a" class="b">A</a></p>'],
    ['A {id="<b>" style=color:red}', '<p id="&lt;b&gt;">A</p>'],
  ])('%j sets only id and class', (source, html) => expect(render(source)).toBe(html));

  test.each(['Hello {name}', 'x = {a=1}', 'one {.5}', 'f{#a}', 'a {.b} c', '{ }', 'x^[1]'])(
    '%j stays text',
    (source) => {
      expect(render(source)).toBe(`<p>${source}</p>`);
    },
  );

  test('can be escaped', () => expect(render('A \\{.b}')).toBe('<p>A {.b}</p>'));
});

test('a footnote is not read as a link', () => {
  const html = render('Tea[^1]\n\n[^1]: Green.');
  expect(html).toContain('Tea<sup class="footnote-ref"><a href="#fn1" id="fnref1">[1]</a></sup>');
  expect(html).toContain('<li id="fn1" class="footnote-item"><p>Green. <a href="#fnref1"');
});

test('a body may have 2,000 footnotes', () => {
  const notes = (count) => Array.from({ length: count }, (_, at) => `[^${at}]: A\n`).join('');
  expect(render(`B[^1999]\n\n${notes(2000)}`)).toContain('href="#fn1"');
  expect(() => render(notes(2001))).toThrow('over 2,000 footnotes');
});

test('task lists and definition lists', () => {
  expect(render('- [x] *A*\n- [ ] B\n- \\[ ] C')).toBe(
    '<ul><li class="task-list-item"><input type="checkbox" disabled="" checked=""> <em>A</em></li>' +
      '<li class="task-list-item"><input type="checkbox" disabled=""> B</li><li>[ ] C</li></ul>',
  );
  expect(render('Moon\n: A satellite')).toBe('<dl><dt>Moon</dt><dd>A satellite</dd></dl>');
});

describe('alerts', () => {
  const alert = (kind, title, rest) =>
    `<div class="markdown-alert markdown-alert-${kind}"><p class="markdown-alert-title">${title}</p>${rest}</div>`;

  test.each([
    ['en', '> [!NOTE]\n> A', alert('note', 'Note', '<p>A</p>')],
    ['de-AT', '> [!warning]\n>\n> > A', alert('warning', 'Warnung', '<blockquote><p>A</p></blockquote>')],
    ['fi', '> [!TIP] *Vinkki*\n> A', alert('tip', '<em>Vinkki</em>', '<p>A</p>')],
    ['en', '> [!OTHER]', '<blockquote><p>[!OTHER]</p></blockquote>'],
  ])('in %s, %j', (lang, source, html) => expect(render(source, { lang })).toBe(html));
});

test('code is highlighted if its language is known and it is not very long', () => {
  expect(render('```js {linenos=true}\nlet a = "<";\n```')).toBe(
    '<pre><code class="language-js"><span class="hljs-keyword">let</span> a = <span class="hljs-string">&quot;&lt;&quot;</span>;</code></pre>',
  );
  expect(render(`~~~js\nlet ${'a'.repeat(1000)}`)).not.toContain('hljs');
  expect(render('```nosuch\n<a>\n```')).toBe('<pre><code class="language-nosuch">&lt;a&gt;</code></pre>');
  expect(render(`\`\`\`js\n${'let a;\n'.repeat(3000)}\`\`\``)).not.toContain('hljs');
});

test('bare URLs and straight quotes change only when config asks', () => {
  const source = '"https://example.org"';
  expect(render(source)).toBe('<p>&quot;https://example.org&quot;</p>');
  expect(render(source, { linkify: true })).toContain('<a href="https://example.org">');
  const quoted = ['en', 'de', 'de-CH', 'fr', 'ja'].map((lang) => render('"a"', { typographer: true, lang }));
  expect(quoted).toEqual(['“a”', '„a“', '«a»', '«\u00a0a\u00a0»', '「a」'].map((text) => `<p>${text}</p>`));
});
