import { describe, expect, it } from 'vitest';
import { PageLookupError } from '../../src/errors.js';
import { Template } from '../../src/template/template.js';
import { folder } from '../support/folder.js';
import { failure, fill } from './support/fill.js';

describe('a mistake', () => {
  it('shows the file, line, column, source line and chain of includes', () => {
    const dir = folder({
      'page.tmpl': 'one\n<TMPL_INCLUDE parts/head.tmpl>',
      'parts/head.tmpl': '  <TMPL_INCLUDE menu.tmpl>',
      'parts/menu.tmpl': 'a\r\nb\r\n\t日本<TMPL_LOPO x>\r\n',
    });
    const error = failure(() => new Template({ filename: 'page.tmpl', path: dir }));
    expect(error).toMatchObject({ code: 'TEMPLATE_SYNTAX', file: `${dir}/parts/menu.tmpl`, line: 3, column: 4 });
    expect(error.message.replaceAll(`${dir}/`, '').split('\n')).toEqual([
      'parts/menu.tmpl:3:4: There is no tag <TMPL_LOPO>. Did you mean "TMPL_LOOP"?',
      '  3 | \t日本<TMPL_LOPO x>',
      '    | \t    ^',
      '  included from parts/head.tmpl:1:3',
      '  included from page.tmpl:2:1',
    ]);
  });

  it.each([
    ['..<TMPL_VAR>', 3, 'needs a name'],
    ['<TMPL_VAR a b>', 1, 'cannot be read, starting at "b"'],
    ['<TMPL_VAR a DEFAULT="<b>">', 1, 'cannot contain "<" or ">"'],
    ['<TMPL_VAR a ESCAP=HTML>', 1, 'Did you mean "ESCAPE"?'],
    ['<TMPL_VAR a class=b>', 1, 'TAG_ATTRIBUTE_NORMALIZER'],
    ['<TMPL_VAR a ESCAPE=XML>', 1, 'There is no escape "XML"'],
    ['<TMPL_VAR a ESCAPE=JS ESCAPE=URL>', 1, 'one ESCAPE'],
    ['<TMPL_IF a ESCAPE=HTML>', 1, 'ESCAPE belongs in a <TMPL_VAR>'],
    ['<TMPL_IF a><TMPL_ELSEIF b>', 12, 'Did you mean "TMPL_ELSIF"?'],
    ['<TMPL_IF a><TMPL_ELSE><TMPL_ELSIF b>', 23, 'must be the last branch'],
    ['<TMPL_IF a><TMPL_LOOP b><TMPL_ELSE>', 25, 'directly inside'],
    ['<TMPL_UNLESS a></TMPL_IF>', 16, 'cannot close the <TMPL_UNLESS> at 1:1'],
    ['</TMPL_LOOP>', 1, 'has no <TMPL_LOOP> to close'],
    ['..<TMPL_IF a><TMPL_IF b></TMPL_IF>', 3, 'never closed'],
    ['<TMPL_VAR a></TMPL_VAR>', 13, 'SLASH_VAR'],
    ['<TMPL_DOC>', 1, 'needs the plugin DOC'],
    ['<TMPL_VAR a><TMPL_LOOP A></TMPL_LOOP>', 13, 'both a TMPL_VAR and a TMPL_LOOP'],
  ])('in %j is found at column %i', (source, column, message) => {
    const expected = { code: 'TEMPLATE_SYNTAX', line: 1, column, message: expect.stringContaining(message) };
    expect(failure(() => new Template({ source }))).toMatchObject(expected);
  });

  it('on a very long line shows only what is near', () => {
    const [, shown, caret] = failure(() => fill(`${'a'.repeat(5000)}<TMPL_X>${'b'.repeat(5000)}`)).message.split('\n');
    expect(shown.length).toBeLessThan(200);
    expect(shown.indexOf('<TMPL_X>')).toBe(caret.indexOf('^'));
  });

  it("that a method throws as a PageLookupError keeps its code and gains the tag's place", () => {
    const m = () => {
      throw new PageLookupError('DATABASE_FAILED', 'No such column.');
    };
    expect(failure(() => fill('\n<TMPL_VAR o.m>', { o: { m } }))).toMatchObject({ code: 'DATABASE_FAILED', line: 2 });
  });
});

describe('after plugins and filters have run, the place is still that in the file', () => {
  const drop = (pattern) => ({ filter: (text) => text.replace(pattern, '') });
  const braces = (text) => text.replace(/\{(.*?)\}/g, '<TMPL_$1>');

  it.each([
    [{ plugins: ['DOC'] }, '<TMPL_DOC>\n<TMPL_X>\n</TMPL_DOC> <TMPL_X>', 3, 13],
    [
      { plugins: ['CSTART', 'SLASH_VAR'] },
      '<TMPL_X>\n<TMPL_CSTART>%aa%<TMPL_VAR b>\n</TMPL_VAR><TMPL_X></TMPL_CSTART>',
      3,
      12,
    ],
    [{ plugins: ['HEAD_BODY', 'IF_TERN'] }, '<html>\n<body>\n%a?b:<TMPL_X>%</body>', 3, 6],
    [{ plugins: ['TAG_ATTRIBUTE_NORMALIZER'] }, '<TMPL_VAR a\nid=b> <TMPL_VAR id=c>', 2, 7],
    [{ vanguardCompatibilityMode: true }, '%a% %b% <TMPL_X>', 1, 9],
    [drop(/#.*\n/g), '# one\n# two\n  <TMPL_X>\n# three\n<TMPL_X>', 3, 3],
    [drop(/#.*\n/g), '# <TMPL_X>\nkept <TMPL_X> too\n# <TMPL_X>\n', 2, 6],
    [{ filter: braces }, '{VAR a}\n{VAR b}\n  {X}', 3, 3],
    [{ filter: (text) => `added\nlines\n${braces(text)}` }, 'same\n  {X}', 2, 3],
  ])('%j', (options, source, line, column) => {
    const error = failure(() => new Template({ source, ...options }));
    expect([error.line, error.column]).toEqual([line, column]);
    expect(error.message).toContain(`${line} | ${source.split('\n')[line - 1]}`);
  });
});
