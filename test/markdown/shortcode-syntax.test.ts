import { describe, expect, test } from 'vitest';
import { compile, render } from './render.js';

describe.each(['text', 'safe', 'trusted'])('with html "%s"', (html) => {
  test.each([
    ['{{< video abc >}}', '«video,abc»'],
    ['a {{%icon moon/%}}, b', '<p>a «icon,moon», b</p>'],
    ['{{<figure src="a b.png" w=3/4 >}}', '«figure,src=a b.png,w=3/4»'],
    ['{{< a\n  b="say \\"hi\\" >}}"\n  c=`x\n"y"`\n/>}}', '«a,b=say "hi" >}},c=x\n"y"»'],
    ['{{< blocks/cover "" https://a.example/?b=c >}}', '«blocks/cover,,https://a.example/?b=c»'],
    ['a {{< b >}}*c*{{< /b >}} d', '<p>a «b|<em>c</em>» d</p>'],
    ['a\n{{% b %}}\n- c\n{{% / b %}}\nd', '<p>a</p>«b|<ul><li>c</li></ul>»<p>d</p>'],
    ['{{< b >}}c\n\nd{{< /b >}}', '«b|<p>c</p><p>d</p>»'],
    ['{{< a >}} {{< a 1 >}}{{< a 2 >}}x{{< /a >}}{{< /a >}}', '«a» «a,1|«a,2|x»»'],
    ['{{< a >}}\n\n    {{< b >}}\n    c\n    {{< /b >}}\n\n{{< /a >}}', '«a|«b|<p>c</p>»\n»'],
    ['- a\n\n  {{< b >}}\n  c\n  {{< /b >}}', '<ul><li><p>a</p>«b|<p>c</p>»</li></ul>'],
    ['|{{< a "b|c" >}}|\n|-|', '<table><thead><tr><th>«a,b|c»</th></tr></thead></table>'],
    ['[x]({{< link "docs" >}}#a "{{< b >}}")', '<p><a href="«link,docs»#a" title="«b»">x</a></p>'],
    ['[x][y]\n\n[y]: {{< link "a b" >}}', '<p><a href="«link,a b»">x</a></p>'],
    ['{{< a >}}[x]{{< /a >}}\n\n[x]: /y', '«a|<a href="/y">x</a>»'],
  ])('%j is run', (source, expected) => expect(render(source, { html })).toBe(expected));

  test.each([
    ['`{{< a >}}`', '<p><code>{{&lt; a &gt;}}</code></p>'],
    ['    {{< a >}}\n    {{< /a >}}', '<pre><code>{{&lt; a &gt;}}\n{{&lt; /a &gt;}}</code></pre>'],
    ['{{< a >}}\n```\n{{< /a >}}\n```\n{{< /a >}}', '«a|<pre><code>{{&lt; /a &gt;}}</code></pre>»'],
    ['```\n{{</* a b */>}}\n```', '<pre><code>{{&lt; a b &gt;}}</code></pre>'],
    ['{{</* a *b* */>}} {{%/* /c */%}}', '<p>{{&lt; a *b* &gt;}} {{% /c %}}</p>'],
    ['{{<nosuch "*a*">}}*b*{{</nosuch>}}', '<p>{{&lt;nosuch &quot;*a*&quot;&gt;}}<em>b</em>{{&lt;/nosuch&gt;}}</p>'],
    ['[x]({{< nosuch >}})', '<p>[x]({{&lt; nosuch &gt;}})</p>'],
    ['{{< a "never closed >}}', '<p>{{&lt; a &quot;never closed &gt;}}</p>'],
  ])('%j stays text', (source, expected) => expect(render(source, { html })).toBe(expected));
});

test.each(['safe', 'trusted'])('with html "%s", shortcodes run in raw HTML, but not in its code', (html) => {
  expect(render('<div title={{< a "b c" >}}>\n{{< d >}}*e*{{< /d >}} <code>{{< f >}}</code></div>', { html })).toBe(
    '<div title="«a,b c»">«d|<em>e</em>» <code>{{&lt; f &gt;}}</code></div>',
  );
});

test('inner text shares the footnotes and the headings of its body', () => {
  const source = '# A\nx[^1]\n{{< b >}}\n# A\ny[^2]\n{{< /b >}}\n# C {{< icon >}}\n[^1]: One\n[^2]: Two';
  expect(compile(source).headings.map(({ id, text }) => `${id} ${text}`)).toEqual(['a A', 'a-1 A', 'c C']);
  expect(render(source)).toMatch(/«b\|<h1 id="a-1">.*href="#fn2".*».*id="fn2".*Two/s);
});

test('says which shortcodes it cannot run, and why', () => {
  const nested = (depth) => `${'{{< a >}}'.repeat(depth)}x${'{{< /a >}}'.repeat(depth)}`;
  expect(compile(nested(10)).unrun).toEqual([]);
  expect(compile(`${nested(11)} {{< nosuch >}}{{< /nosuch >}} {{< /b >}} \`{{< nosuch >}}\``).unrun).toEqual([
    { name: 'a', why: 'too deep' },
    { name: 'nosuch', why: 'unknown' },
    { name: 'b', why: 'never opened' },
  ]);
});

test('text that looks like a placeholder stays text', () => {
  expect(render('{{< a >}} call0000000000000000n0x')).toBe('<p>«a» call0000000000000000n0x</p>');
});

test.each(['{{< a ', '{{< a "', '{{</* ', '{{< a >}}', '{{< /a >}}', '{.a}', '{'])(
  'gets through a run of %j',
  (piece) => {
    expect(render(`start ${piece.repeat(10_000)}`)).toContain('start');
  },
);
