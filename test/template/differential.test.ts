import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { PageLookupError } from '../../src/errors.js';
import { Template } from '../../src/template/template.js';
import { folder } from '../support/folder.js';
import { generatedTemplate } from './support/generated-templates.js';
import { askPerl, hasPerl } from './support/perl-oracle.js';

function ours({ options, params }) {
  try {
    const template = new Template(options);
    const names = template.param().sort();
    template.param(params);
    return { output: template.output(), names };
  } catch (error) {
    if (error instanceof PageLookupError) return { error: error.message };
    throw error;
  }
}

/** Drops the values that the template has no name for, so that `die_on_bad_params` does not refuse nearly every case. */
function onlyUsed(template, values, path = []) {
  const kept = Object.entries(values).flatMap(([name, value]) => {
    const kind = template.query({ name: [...path, name] });
    if (kind === 'LOOP') return [[name, value.map((row) => onlyUsed(template, row, [...path, name]))]];
    return kind && !Array.isArray(value) ? [[name, value]] : [];
  });
  return Object.fromEntries(kept);
}

function fitted(one, index) {
  const compiles = !ours({ ...one, params: {} }).error;
  if (!compiles || !one.options.die_on_bad_params || index % 5 === 0) return one;
  return { ...one, params: onlyUsed(new Template(one.options), one.params) };
}

/** The cases in which Perl dies and this engine continues, as listed in docs/migrating-from-perl.md. */
function isKnownLeniency({ options }, error) {
  const kindMismatch = /parameter is not a TMPL_|Not an ARRAY reference/.test(error);
  const twinLoops = /tmpl_loop[^>]*(rows|kids).*tmpl_loop[^>]*\1/is.test(options.source);
  const rowKeyUsedElsewhere = /loop output.*nonexistent parameter/s.test(error) && (options.global_vars || twinLoops);
  return kindMismatch || rowKeyUsedElsewhere;
}

function expectSameAsPerl(cases) {
  const answers = askPerl(cases);
  cases.forEach((one, index) => {
    const perl = answers[index];
    const mine = ours(one);
    const label = `${JSON.stringify(one)}\nPerl: ${perl.error}\nours: ${mine.error}`;
    if (!perl.error) expect(mine, label).toEqual(perl);
    else if (!isKnownLeniency(one, perl.error)) expect(mine.error, label).toBeDefined();
  });
  return answers;
}

describe.skipIf(!hasPerl && !process.env.CI)('against Perl (skipped without HTML::Template and its Dot plugin)', () => {
  it('prints the same bytes, lists the same names and refuses the same mistakes for generated templates', () => {
    const cases = fc.sample(generatedTemplate, { seed: 20_240_501, numRuns: 2000 }).map(fitted);
    const printed = expectSameAsPerl(cases).filter(({ error }) => !error);
    expect(printed.length).toBeGreaterThan(1200);
    expect(printed.length).toBeLessThan(1950);
  });

  it('reads unusual tags the same way', () => {
    const sources = [
      ...['<TMPL_VARa>', '<TMPL_VAR name>', '<TMPL_VAR NAME="a>', '<TMPL_VAR "a"b>', '<TMPL_VAR a ESCAPE=HTML">'],
      ...['<TMPL_VAR b DEFAULT=>', '<TMPL_VAR b DEFAULT=x/>', '<!--TMPL_VAR b DEFAULT=x-->', '<TMPL_VAR a ESCAPE=1/>'],
      ...['<TMPL_VAR DEFAULT=1 b DEFAULT=2>', '<TMPL_VAR ESCAPE=URL a ESCAPE=HTML>', '<TMPL_VAR b DEFAULT=" &= ">'],
      ...['<TMPL_IF a ESCAPE=0>y<TMPL_ELSE a>n</TMPL_IF NAME="a">', '<TMPL_IF a>y<!--TMPL_ELSE-->n<!--/TMPL_IF-->'],
      ...['<TMPL_VAR a -->', '<!-- TMPL_VAR a>', '<TMPL_VAR " a ">', '< TMPL_VAR a>'],
      ...['<TMPL_VAR NAME="">', '<TMPL_VAR DEFAULT= a>', '<TMPL_VAR b DEFAULT= ESCAPE=HTML>', '<TMPL_VAR u ESCAPE=JS>'],
      '<TMPL_VAR a ESCAPE=HTML ESCAPE=JS>',
    ];
    const params = { a: '<&>', name: 'n', u: '\u2028\u2029' };
    expectSameAsPerl(sources.map((source) => ({ options: { source, die_on_bad_params: 0 }, params })));
  });

  it('finds the same includes', () => {
    const dir = folder({
      'one/main.tmpl': '<TMPL_INCLUDE sub/open.tmpl>\nin\n</TMPL_IF>\n<TMPL_INCLUDE both.tmpl>\n<TMPL_INCLUDE no.tmpl>',
      'one/sub/open.tmpl': '<TMPL_INCLUDE both.tmpl>\n<TMPL_IF a>%a%\n',
      'one/sub/both.tmpl': 'sub\n',
      'one/both.tmpl': 'one\n',
      'two/both.tmpl': 'two\n',
    });
    const base = { filename: 'main.tmpl', path: [`${dir}/two`, `${dir}/one`], die_on_missing_include: 0 };
    const variants = [
      {},
      { search_path_on_include: 1 },
      { vanguard_compatibility_mode: 1 },
      { die_on_missing_include: 1 },
      { no_includes: 1 },
      { max_includes: 2 },
      { max_includes: 3 },
    ];
    expectSameAsPerl(variants.map((more) => ({ options: { ...base, ...more }, params: { a: 'A' } })));
  });

  it('follows dot notation the same way', () => {
    const cds = [{ title: 'One', tracks: [{ n: 1 }, { n: 2 }] }, { title: '0', tracks: [] }, { tracks: { n: 3 } }];
    const params = { artist: { name: '<N>', home: { city: 'C' }, cds, tags: ['x', 'y'] }, title: 'outer' };
    const sources = [
      '<TMPL_VAR artist.name ESCAPE=HTML> <TMPL_VAR artist.home.city> <TMPL_VAR artist.no.such DEFAULT=d>',
      '<TMPL_VAR artist.cds> <TMPL_IF artist.home>y</TMPL_IF> <TMPL_UNLESS artist.none>n</TMPL_UNLESS>',
      '<TMPL_LOOP artist.tags><TMPL_VAR __counter__>=<TMPL_VAR this> </TMPL_LOOP>',
      '<TMPL_LOOP artist.home><TMPL_VAR this.city></TMPL_LOOP><TMPL_LOOP artist.none>never</TMPL_LOOP>',
      '<TMPL_LOOP NAME="artist.cds : cd"><TMPL_LOOP cd.tracks:t>[<TMPL_VAR t.n>]</TMPL_LOOP></TMPL_LOOP>',
    ];
    const options = { die_on_bad_params: 0, loop_context_vars: 1 };
    const answers = expectSameAsPerl(
      sources.map((source) => ({ options: { ...options, source }, params, dots: true })),
    );
    expect(answers.filter(({ error }) => error)).toEqual([]);
  });
});
