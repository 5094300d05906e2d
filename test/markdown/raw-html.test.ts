import { expect, test } from 'vitest';
import { Markdown } from '../../src/markdown/markdown.js';
import { render } from './render.js';

const trusted = new Markdown({ html: 'trusted', linkify: false, typographer: false });
const unsafe = (source) => trusted.unsafeMarkup(source, { isShortcode: () => true }).map((piece) => piece.trim());

test('raw HTML is text by default, and kept whole under "trusted"', () => {
  const source = '<div onclick="x()"><!-- note --></div>';
  expect(render(source)).toBe('<p>&lt;div onclick=&quot;x()&quot;&gt;&lt;!-- note --&gt;&lt;/div&gt;</p>');
  expect(render(source, { html: 'trusted' })).toBe(source);
});

test.each([
  ['a <!-- private note --> b', '<p>a  b</p>', ['<!-- private note -->']],
  ['<script>x("<b>")</script>', '', ['<script>x("<b>")</script>']],
  ['<p style="color:red" lang=de>a</p>', '<p lang="de">a</p>', ['<p style="color:red" lang=de>']],
  ['<img src=a.png ONERROR=x()>', '<img src="a.png" />', ['<img src=a.png ONERROR=x()>']],
  ['<a href=" java&#9;script:x()">a</a>', '<p><a>a</a></p>', ['<a href=" java&#9;script:x()">']],
  ['<iframe src="/a">b</iframe>', '', ['<iframe src="/a">b</iframe>']],
  ['<svg><a id="b">c</a></svg>', '<p><a id="b">c</a></p>', ['<svg><a id="b">c</a></svg>']],
  ['<form><input name=a></form>', '', ['<form>', '<input name=a>']],
  ['</div>', '', ['</div>']],
  ['<div onclick=x() ', '', ['<div onclick=x()']],
  ['<div title="', '', ['<div title="']],
  ['<!-- never closed', '', ['<!-- never closed']],
  ['{{< a >}}<b onclick=x()>c</b>{{< /a >}}', '«a|<b>c</b>»', ['<b onclick=x()>']],
  ['<div onclick="{{< a b >}}"></div>', '<div></div>', ['<div onclick="{{< a b >}}">']],
  ['<div {{< a onclick=x >}}></div>', '<div></div>', ['<div {{< a onclick=x >}}>']],
])('"safe" reduces %j, and what it removes can be listed', (source, html, removed) => {
  expect(render(source, { html: 'safe' })).toBe(html);
  expect(new Set(unsafe(source))).toEqual(new Set(removed));
});

test('"safe" keeps common HTML, and all that Markdown makes', () => {
  const source = [
    '<details open><summary>A</summary><kbd>B</kbd><ruby>電<rt>でん</rt></ruby></details>',
    '# C {.d}\n> [!NOTE]\n> ~~E~~[^1] [F](sms:123) [G](page:1) ![](data:image/png;base64,AA==)',
    '- [x] H\n\n3. I\n\n|J|\n|-:|\n\nK\n: L\n\n```js\nlet m\n```\n[^1]: N',
  ].join('\n\n');
  const plain = (html) => render(source, { html }).replace(/ \/(?=>)|=""/g, '');
  expect(plain('safe')).toBe(plain('trusted'));
  expect(unsafe(source)).toEqual([]);
});

test('"safe" refuses elements that nest too deep, but not many in a row', () => {
  expect(() => render('<b>'.repeat(501), { html: 'safe' })).toThrow('over 500 deep');
  expect(render('<b>a<br></b>'.repeat(600), { html: 'safe' })).toContain('<b>a<br /></b></p>');
});
