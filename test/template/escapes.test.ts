import { describe, expect, it } from 'vitest';
import { Html, RequestText } from '../../src/template/marked-text.js';
import { fill } from './support/fill.js';

const print = (a, stated?, options = {}) => fill(`<TMPL_VAR a${stated ? ` ESCAPE=${stated}` : ''}>`, { a }, options);

describe('escapes', () => {
  it.each([
    ['HTML', `<a b="c">&'`, '&lt;a b=&quot;c&quot;&gt;&amp;&#39;'],
    ['1', '<', '&lt;'],
    ['URL', "é €/~!*'()_.-\ud800", '%C3%A9%20%E2%82%AC%2F%7E%21%2A%27%28%29_.-%EF%BF%BD'],
    ['JS', `\\'"\r\n\u2028\u2029`, `\\\\\\'\\"\\r\\n\\n\\n\\n`],
    ['JS', '</script><!-- <b> a/b', '<\\/script><\\!-- <b> a/b'],
    ['TEXT', '<\r\nb\rc\n', '&lt;<br>\nb<br>\nc<br>\n'],
    ['DOUBLE_QUOTE', 7, '"7"'],
    ['STRIP_NEWLINE', 'a\nb\n', 'a b '],
    ['NONE', '<', '<'],
  ])('%s turns %j into %j', (name, value, expected) => {
    expect(print(value, name, { defaultEscape: 'url' })).toBe(expected);
    expect(print(value, undefined, { defaultEscape: name })).toBe(expected);
  });

  it('can be added', () => {
    const escapes = { Upper: (text) => text.toUpperCase() };
    expect(print('a', 'UPPER', { escapes })).toBe('A');
    expect(print('a', undefined, { escapes, defaultEscape: 'upper' })).toBe('A');
  });
});

describe('marked text', () => {
  it('as Html skips the default escape, but not an explicit one', () => {
    expect(print(new Html('<b>'), undefined, { defaultEscape: 'html' })).toBe('<b>');
    expect(print(new Html('<b>'), 'HTML')).toBe('&lt;b&gt;');
  });

  it('from a request is escaped exactly once', () => {
    const said = new RequestText('<b>&');
    for (const defaultEscape of ['none', 'html', 'js', 'url']) {
      for (const stated of [undefined, 'NONE', 'HTML', 'TEXT', 'STRIP_NEWLINE']) {
        expect(print(said, stated, { defaultEscape })).toBe('&lt;b&gt;&amp;');
      }
    }
    expect(print(said, 'URL')).toBe('%3Cb%3E%26');
  });

  it('from a request keeps its meaning in a script, and holds no markup', () => {
    const text = `<img src="x">'\\\n&`;
    const printed = print(new RequestText(text), 'JS');
    expect(printed).not.toMatch(/["'<>&]/);
    expect(JSON.parse(`"${printed}"`)).toBe(text);
  });
});
