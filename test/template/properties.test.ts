import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PageLookupError } from '../../src/errors.js';
import { fill, filled } from './support/fill.js';
import { generatedTemplate } from './support/generated-templates.js';

const RUNS = { seed: 7, numRuns: 1000 };
const textOf = (...pieces) =>
  fc
    .array(
      fc.oneof({ arbitrary: fc.constantFrom(...pieces), weight: 6 }, fc.string({ unit: 'binary', maxLength: 3 })),
      { maxLength: 20 },
    )
    .map((parts) => parts.join(''));
const CODE = ['`', '$', '{', '}', '\\', '\u2028', '\ud800', '"', "'", '\r\n', '*/', '//', ');throw 1;(', '\0'];

async function outcome(action) {
  try {
    return await action();
  } catch (error) {
    expect(error).toBeInstanceOf(PageLookupError);
    return error;
  }
}

describe('for any input', () => {
  it('text compiles and runs, or is a syntax error with a place', async () => {
    const tags = [
      '<TMPL_VAR ',
      '<TMPL_IF a>',
      '</TMPL_IF>',
      '<TMPL_LOOP ',
      '</TMPL_LOOP>',
      '<TMPL_ELSE>',
      '<!-- tmpl_',
    ];
    const source = textOf(
      ...tags,
      '<TMPL_DOC>',
      '>',
      '>',
      ' ',
      'a',
      '.b',
      '(',
      ')',
      ':',
      ',',
      '%',
      '?',
      'ESCAPE=',
      ...CODE,
    );
    const plugins = fc.subarray(['SLASH_VAR', 'DOC', 'CSTART', 'HEAD_BODY', 'IF_TERN', 'TAG_ATTRIBUTE_NORMALIZER']);
    const options = fc.record({ strict: fc.boolean(), recursiveTemplates: fc.nat(1), plugins });
    const property = fc.asyncProperty(source, options, async (text, given) => {
      const result = await outcome(() => fill(text, {}, given));
      if (typeof result !== 'string')
        expect(result).toMatchObject({ code: 'TEMPLATE_SYNTAX', line: expect.any(Number) });
    });
    await fc.assert(property, { ...RUNS, numRuns: 3000 });
  });

  it('text with no tags comes out unchanged', () => {
    fc.assert(
      fc.property(textOf(...CODE, '<', '>', '<!--', '%a%', '\ufeff'), (text) => fill(text) === text),
      RUNS,
    );
  });

  it('names, defaults and arguments stay data', () => {
    const text = textOf(...CODE).map((given) => given.replace(/["'<>]/g, ''));
    const property = fc.property(text, (given) => {
      const source = `<TMPL_VAR "/${given}" DEFAULT="${given}"><TMPL_VAR "o.same('${given}')">`;
      expect(fill(source, { o: { same: (value) => value } })).toBe(given + given);
    });
    fc.assert(property, RUNS);
  });

  it('output and render agree, also when every value is a promise', async () => {
    const promised = (values) =>
      Object.fromEntries(
        Object.entries(values).map(([name, value]) => {
          if (Array.isArray(value)) return [name, value.map((row) => Promise.resolve(promised(row)))];
          return [name, value === null ? null : Promise.resolve(value)];
        }),
      );
    const property = fc.asyncProperty(generatedTemplate, async ({ options: { source, ...options }, params }) => {
      const expected = await outcome(() => fill(source, params, options));
      expect(await outcome(() => filled(source, params, options).render())).toEqual(expected);
      if (typeof expected === 'string') expect(await filled(source, promised(params), options).render()).toBe(expected);
    });
    await fc.assert(property, { ...RUNS, numRuns: 500 });
  });
});
