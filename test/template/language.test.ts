import { describe, expect, it } from 'vitest';
import { Html, RequestText } from '../../src/template/marked-text.js';
import { failure, fill } from './support/fill.js';

describe('tags', () => {
  it.each([
    '<TMPL_VAR NAME="a">',
    "<tmpl_var name = 'A'>",
    '<TMPL_VAR a>',
    '<TMPL_VAR a/>',
    '<TMPL_VAR NAME="a"/>',
    '<!-- TMPL_VAR a -->',
    '<!--TMPL_VAR a-->',
    '<TMPL_VAR\r\n  DEFAULT=no\r\n  ESCAPE="none"\r\n  a\r\n>',
  ])('reads %j', (tag) => {
    expect(fill(`<p title="${tag}">`, { a: 'yes' })).toBe('<p title="yes">');
  });

  it('uses the DEFAULT, unescaped, only when there is no value', () => {
    const source = '<TMPL_VAR a DEFAULT="x&y" ESCAPE=HTML>';
    expect([undefined, null, '', 0].map((a) => fill(source, { a }))).toEqual(['x&y', 'x&y', '', '0']);
  });

  it('prints values of every type', () => {
    const values = [true, false, 1.5, 10n, new Date(0), new URL('http://a/'), {}, Object.create(null)];
    const printed = ['1', '', '1.5', '10', '1970-01-01T00:00:00.000Z', 'http://a/', '', ''];
    expect(values.map((a) => fill('<TMPL_VAR a>', { a }))).toEqual(printed);
  });

  it('leaves a broken tag as text unless strict', () => {
    expect(fill('<TMPL_HUH a><TMPL_VAR a b><TMPL_VAR <TMPL_VAR a>', { a: 1 }, { strict: false })).toBe(
      '<TMPL_HUH a><TMPL_VAR a b><TMPL_VAR 1',
    );
  });
});

describe('conditions', () => {
  const truth = (a) => fill('<TMPL_IF a>T<TMPL_ELSE>F</TMPL_IF><TMPL_UNLESS a>f<TMPL_ELSE>t</TMPL_UNLESS>', { a });

  it("have Perl's truth", () => {
    for (const a of ['', '0', 0, null, undefined, false, [], new Set(), new Html(''), new RequestText('0')]) {
      expect(truth(a)).toBe('Ff');
    }
    for (const a of ['0.0', '00', ' ', 'false', -1, true, [0], {}, new Html('x')]) expect(truth(a)).toBe('Tt');
  });

  it('take the first true branch only', () => {
    const source = '<TMPL_IF a>A<TMPL_ELSIF b>B<TMPL_ELSIF c>C<TMPL_ELSE>-</TMPL_IF>';
    expect([{ a: 1, b: 1 }, { b: 1, c: 1 }, { c: 1 }, {}].map((params) => fill(source, params)).join('')).toBe('ABC-');
  });
});

describe('loops', () => {
  const names = '<TMPL_LOOP rows>[<TMPL_VAR a><TMPL_VAR b>]</TMPL_LOOP>';

  it('carry nothing over from one row to the next', () => {
    const rows = [{ a: 1, b: 2 }, { a: 3, b: null }, { a: 4, b: 5 }, { a: 6 }, { B: 7, A: 8 }, {}, new Map([['a', 9]])];
    expect(fill(names, { rows })).toBe('[12][3][45][6][87][][9]');
    expect(fill(names, { rows, b: '.' }, { globalVars: true })).toBe('[12][3.][45][6.][87][.][9.]');
  });

  it('hide outer names unless globalVars, and give them back afterwards', () => {
    const source = '<TMPL_LOOP o><TMPL_LOOP i><TMPL_VAR a></TMPL_LOOP>,</TMPL_LOOP><TMPL_VAR a>';
    const params = { a: 'top', o: [{ a: 'mid', i: [{}, { a: 'in' }] }, { i: [{}] }] };
    expect(fill(source, params, { dieOnBadParams: false })).toBe('in,,top');
    expect(fill(source, params, { globalVars: true })).toBe('midin,top,top');
  });

  it('may be used twice, each time with some of the names', () => {
    const source = '<TMPL_LOOP r><TMPL_VAR a></TMPL_LOOP>/<TMPL_LOOP r><TMPL_VAR b></TMPL_LOOP>';
    expect(fill(source, { r: new Set([{ a: 1, b: 2 }]) })).toBe('1/2');
  });

  it('have context variables that print as in Perl', () => {
    const all = ['first', 'last', 'inner', 'outer', 'odd', 'even', 'counter', 'index'];
    const source = `<TMPL_LOOP r>${all.map((name) => `<TMPL_VAR __${name}__>`).join()}|</TMPL_LOOP>`;
    expect(fill(source, { r: [{}, {}, {}] }, { loopContextVars: true })).toBe(
      '1,,0,1,1,,1,0|0,0,1,0,,1,2,1|0,1,0,1,1,,3,2|',
    );
  });

  it('take plain values with scalarLoops', () => {
    const source = '<TMPL_LOOP r><TMPL_VAR __value__>;</TMPL_LOOP>';
    expect(fill(source, { r: ['a', 0, null] }, { scalarLoops: true })).toBe('a;0;;');
    expect(failure(() => fill(source, { r: ['a'] })).message).toContain('scalarLoops');
  });

  it('refuse a row that does not fit, at the tag', () => {
    const unknown = failure(() => fill(`\n${names}`, { rows: [{ a: 1 }, { a: 1, bb: 1 }] }));
    expect(unknown).toMatchObject({ code: 'TEMPLATE_PARAM', line: 2, column: 1 });
    expect(unknown.message).toContain('sets "bb", which the loop does not use. Did you mean "b"?');
    expect(failure(() => fill(names, { rows: [{ b: [] }] }))).toMatchObject({ code: 'TEMPLATE_PARAM', column: 30 });
    expect(failure(() => fill(names, { rows: () => 'text' })).message).toContain('needs a list, not "text"');
  });
});
