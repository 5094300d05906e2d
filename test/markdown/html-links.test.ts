import { expect, test } from 'vitest';
import { htmlLinks } from '../../src/markdown/html/html-links.js';

const urls = (html) => [...htmlLinks(html)].map(({ url }) => url);

test.each([
  [`<a href="/a"><A HREF='/b'><a href=/c><a\nclass="x" href = " /d ">`, ['/a', '/b', '/c', '/d']],
  ['<a href="/l&#39;hotel?a=1&amp;b=&#x32;">', ["/l'hotel?a=1&b=2"]],
  ['<img srcset="/a.png 1x, /b,c.png 2x,/d.png" src="/e.png">', ['/a.png', '/b,c.png', '/d.png', '/e.png']],
  ['<a title="a > b href=/no" data-href="/no" download href="/yes">', ['/yes']],
  ['<!-- <a href="/no"> --><p>href="/no" &lt;a href="/no"&gt;<a href="">', []],
  [`<script src="/a.js">x = '<a href="/no">'</SCRIPT><a href="/b"><textarea><a href="/no">`, ['/a.js', '/b']],
])('reads %s', (html, expected) => expect(urls(html)).toEqual(expected));

test('says where each URL starts', () => {
  const html = `<p>ü<a id=x href=one><img src=' two' srcset="three 1x, four 2x">`;
  const found = [...htmlLinks(html)].map(({ offset, url }) => html.slice(offset, offset + url.length));
  expect(found).toEqual(['one', 'two', 'three', 'four']);
});
