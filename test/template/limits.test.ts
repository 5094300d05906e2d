import { describe, expect, it } from 'vitest';
import { Template } from '../../src/template/template.js';
import { folder } from '../support/folder.js';
import { failure, fill, filled } from './support/fill.js';

const MB = 1024 * 1024;
const refusal = (options) => failure(() => new Template(options)).code;
const nested = (depth) => `${'<TMPL_LOOP o.one>'.repeat(depth)}x${'</TMPL_LOOP>'.repeat(depth)}`;

describe('limits', () => {
  it('allow 8 MB and no more, counted in bytes', () => {
    expect(fill('x'.repeat(8 * MB))).toHaveLength(8 * MB);
    expect(refusal({ source: 'é'.repeat(4 * MB + 1) })).toBe('LIMIT_EXCEEDED');
    expect(refusal({ filename: 'a', path: folder({ a: 'x'.repeat(8 * MB + 1) }) })).toBe('LIMIT_EXCEEDED');
    expect(refusal({ source: 'x', filter: (text) => text.repeat(9 * MB) })).toBe('LIMIT_EXCEEDED');
  });

  it('allow 100 levels and no more', async () => {
    expect(await filled(nested(100), { o: { one: 1 } }, { globalVars: true }).render()).toBe('x');
    expect(refusal({ source: nested(101) })).toBe('LIMIT_EXCEEDED');
    expect(refusal({ source: `<TMPL_VAR ${'a.b('.repeat(10_000)}>` })).toBe('LIMIT_EXCEEDED');
  });

  it('stop a file that includes itself, even with maxIncludes off', () => {
    const path = folder({ a: '<TMPL_INCLUDE a>' });
    expect(failure(() => new Template({ filename: 'a', path })).message).toContain('over 10 files deep');
    expect(failure(() => new Template({ filename: 'a', path, maxIncludes: 0 })).message).toContain(
      'over 100 files deep',
    );
  });

  it('stop output that is longer than a string can be', () => {
    const values = { rows: Array(1000).fill({ a: 'x'.repeat(MB) }) };
    const { code, column } = failure(() => fill('<TMPL_LOOP rows><TMPL_VAR a></TMPL_LOOP>', values));
    expect([code, column]).toEqual(['LIMIT_EXCEEDED', 17]);
  });

  it('leave a long text escaped like a short one', () => {
    const escaped = (a) => fill('<TMPL_VAR a ESCAPE=HTML>', { a });
    expect(escaped(`<a b="c">&lt;'é`.repeat(10_000))).toBe(escaped(`<a b="c">&lt;'é`).repeat(10_000));
  });

  it('stop includes that multiply', () => {
    const files = Object.fromEntries([...'012345678'].map((n) => [n, `<TMPL_INCLUDE ${Number(n) + 1}>`.repeat(20)]));
    expect(failure(() => new Template({ filename: '0', path: folder({ ...files, 9: '' }) })).message).toContain('8 MB');
  });
});

describe('a large template', () => {
  const numbers = Array.from({ length: 20_000 }, (_, n) => n);

  it('runs, with its loops and conditions spread over many functions', async () => {
    const chain = `<TMPL_IF no>${numbers.map((n) => `<TMPL_ELSIF v${n}>${n}`).join('')}<TMPL_ELSE>none</TMPL_IF>`;
    const source = `<TMPL_LOOP r>${'<TMPL_VAR __counter__>'.repeat(5000)}${chain};</TMPL_LOOP>`;
    const template = filled(source, { r: [{ v12345: 1, v19999: 1 }, {}] }, { loopContextVars: true });
    const expected = `${'1'.repeat(5000)}12345;${'2'.repeat(5000)}none;`;
    expect([template.output(), await template.render()]).toEqual([expected, expected]);
  });

  // A parser that is not linear would need hours for these.
  it.each(['<', '<!-- ', '<TMPL_VAR ', '<TMPL_X a="', '%a', '%a?:', '<TMPL_DOC>', '<body a="', ' ', '"', 'a=', '-'])(
    'of nothing but %j is read',
    (piece) => {
      const plugins = ['SLASH_VAR', 'DOC', 'CSTART', 'HEAD_BODY', 'TAG_ATTRIBUTE_NORMALIZER', 'IF_TERN'];
      const source = `<TMPL_VAR a b ${piece.repeat(MB / piece.length)}`;
      expect(fill(`${source} a b>.`, {}, { strict: false, plugins: piece.includes('%') ? [] : plugins })).toMatch(
        /\.$/,
      );
      expect(refusal({ source, plugins })).toMatch(/TEMPLATE_SYNTAX|LIMIT_EXCEEDED/);
    },
  );
});
