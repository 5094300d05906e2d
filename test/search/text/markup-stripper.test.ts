import fc from 'fast-check';
import { expect, test } from 'vitest';
import { MARKDOWN_WITH_HTML, MarkupStripper } from '../../../src/search/text/markup-stripper.js';
import { WordFolder } from '../../../src/search/text/word-folder.js';

const stripper = new MarkupStripper();
const folder = new WordFolder();
const words = (text) => folder.words(text).join(' ');

test.each([
  ['html', '<p>one</p><p>two<br>three</p>', 'one two three'],
  ['html', 'H<sub>2</sub>O <A HREF="x>hidden">link</A>', 'h2o link'],
  ['html', '<!doctype html><!-- a > b --><style>p{}</style><SCRIPT>if (a<b) x</SCRIPT >seen', 'seen'],
  ['html', '1 < 2 &amp; &lt;b&gt; caf&#233; &nosuch;', '1 2 b cafe nosuch'],
  ['html', 'seen <a href="never closed', 'seen'],
  ['markdown', '[a](/x "Tip") [b][ref] ![alt](/pic.png)\n\n[ref]: /target', 'a b'],
  ['markdown', '[wiki](/Thing_(sort)) and [c](<with space>)', 'wiki and c'],
  ['markdown', '1. one\r\n2. two', 'one two'],
  ['markdown', '```python\nf[i](x)\n```', 'f i x'],
  ['markdown', '<b>raw</b> stays', 'b raw b stays'],
  ['markdown', '# One {#id}\n- [x] two[^a]\n\n> [!NOTE]\n> three\n\n[^a]: four', 'one two 1 three four'],
  ['markdown', '{{< note kind="tip" >}}*one*{{< /note >}} [two]({{<ref a>}}) `{{< b >}}`', 'one two b'],
  [MARKDOWN_WITH_HTML, 'o<b class="x">n</b>e <!-- private -->\n\n<script>x</script>', 'one'],
  [null, '<b>plain</b> [a](b)', 'b plain b a b'],
])('in %s, %j reads %j', (format, source, expected) => {
  expect(words(stripper.text(source, format))).toBe(expected);
  expect(words(stripper.roughText(source, format))).toBe(expected);
});

test('wrapped lines and ruby leave no gap in Chinese and Japanese', () => {
  expect(stripper.text('東京の\n天文台', 'markdown').trim()).toBe('東京の天文台');
  expect(stripper.text('<ruby>電<rt>でん</rt>車<rp>(<rt>しゃ<rp>)</ruby>で', 'html')).toBe('電車で');
});

test('Markdown has the same words with the parser and without', () => {
  const inline = fc.constantFrom(
    ...['word ', 'Köln', '東京', ' ', '. ', '*a*', '**b**', '_c_ ', '`d`', '~~e~~', '\\*', '&eacute;', '[f]'],
    ...['[g](/h)', '[i](https://j.example/k?l=m#n)', '![o](p.png)', '[**q**](r.html "s")', '[t](./u)'],
  );
  const line = fc.tuple(fc.constantFrom('', '# ', '- ', '> ', '1. '), fc.array(inline, { minLength: 1, maxLength: 5 }));
  const markdown = fc
    .array(line)
    .map((lines) => lines.map(([start, parts]) => `${start}x ${parts.join('')}`).join('\n\n'));
  const alike = (source) => {
    expect(words(stripper.roughText(source, 'markdown'))).toBe(words(stripper.text(source, 'markdown')));
  };
  fc.assert(fc.property(markdown, alike), { seed: 8, numRuns: 1000 });
});

test.each(['<', '<a ', '<!--', '<script', '<a b="', '[', '[a](b', '*'])('gets through a long run of %j', (piece) => {
  const source = `start ${piece.repeat(50_000)}`;
  for (const format of ['html', 'markdown']) expect(stripper.roughText(source, format)).toContain('start');
});
