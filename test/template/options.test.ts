import { describe, expect, it } from 'vitest';
import { RequestText } from '../../src/template/marked-text.js';
import { checkTemplateOptions } from '../../src/template/options/read-options.js';
import { Template } from '../../src/template/template.js';
import { folder } from '../support/folder.js';
import { failure, fill, filled } from './support/fill.js';

describe('checkTemplateOptions', () => {
  it("gives Perl's spellings their camelCase names and adds nothing", () => {
    const given = { die_on_bad_params: 0, GLOBAL_VARS: true, ipc_key: 'TMPL', force_untaint: 2, strict: undefined };
    expect(checkTemplateOptions(given)).toEqual({
      dieOnBadParams: 0,
      globalVars: true,
      ipcKey: 'TMPL',
      forceUntaint: 2,
    });
  });

  it.each([
    [{ global_var: 1 }, 'no template option "global_var" (set to 1). The nearest is "globalVars"'],
    [{ strict: 'yes' }, '"strict" must be true or false; it is "yes"'],
    [{ maxIncludes: -1 }, 'a whole number from 0'],
    [{ defaultEscape: 'htm' }, 'it is "htm". Did you mean "html"?'],
    [{ plugins: ['SLASHVAR'] }, 'Did you mean "SLASH_VAR"?'],
    [{ plugins: [{}] }, 'an object with a name'],
    [{ filter: { sub: () => '', format: 'csv' } }, '"filter" must be a function'],
    [{ tags: { a: 1 } }, 'an object of functions'],
  ])('refuses %j', (options, message) => {
    expect(failure(() => checkTemplateOptions(options))).toMatchObject({
      code: 'TEMPLATE_OPTION',
      message: expect.stringContaining(message),
    });
  });
});

describe('dieOnUnsetParams', () => {
  it('names every variable that was printed without a value', async () => {
    const source = '<TMPL_VAR a><TMPL_VAR b DEFAULT=x><TMPL_IF c><TMPL_VAR d></TMPL_IF>\n<TMPL_VAR e><TMPL_VAR f.g>';
    const template = filled(source, { a: '' }, { dieOnUnsetParams: true });
    expect(failure(() => template.output())).toMatchObject({
      line: 2,
      message: expect.stringContaining('"e", "f.g".'),
    });
    await expect(template.render()).rejects.toMatchObject({ code: 'TEMPLATE_PARAM' });
    template.param({ e: 1, f: { g: 2 } });
    expect(await template.render()).toBe('x\n12');
  });
});

describe('structureVars', () => {
  const options = { structureVars: true };

  it('sets the names before each dot, unless they are set', () => {
    const source = '<TMPL_VAR user>,<TMPL_VAR user.name>,<TMPL_VAR user.name.first>,<TMPL_IF user.firm>y</TMPL_IF>';
    expect(fill(source, { 'user.name.first': 'F', 'user.firm.name': 'S' }, options)).toBe('1,1,F,y');
    expect(fill(source, { user: 'U', 'user.name.first': 'F' }, options)).toBe('U,1,F,');
    expect(fill(source, { user: { name: { first: 'F' } } }, options)).toBe('1,1,F,');
  });

  it('does so in rows', () => {
    expect(fill('<TMPL_LOOP r>[<TMPL_VAR a>]</TMPL_LOOP>', { r: [{ 'a.b': 2 }, {}] }, options)).toBe('[1][]');
  });
});

describe('intrinsicVars', () => {
  it('give the name and path of the file', () => {
    const dir = folder({ 'a.tmpl': '<TMPL_VAR __filename__> <TMPL_VAR __filepath__>' });
    expect(new Template({ filename: 'a.tmpl', path: dir, intrinsicVars: true }).output()).toBe(`a.tmpl ${dir}/a.tmpl`);
  });
});

describe('associate', () => {
  it('fills what is not set, the last object first, and keeps nothing', () => {
    const other = filled('<TMPL_VAR b><TMPL_VAR c><TMPL_VAR unused>', { b: 'other', c: 'other', unused: 1 });
    const associate = [{ A: 'record', b: 'record', D: 'record' }, other, new Map([['c', 'map']])];
    const template = filled('<TMPL_VAR a> <TMPL_VAR b> <TMPL_VAR c> <TMPL_VAR d>', { a: 'own' }, { associate });
    expect(template.output()).toBe('own other map record');
    other.param('b', 'changed');
    expect(template.output()).toBe('own changed map record');
  });
});

describe('filter', () => {
  it('runs in order, on text or lines, and on includes', () => {
    const path = folder({ 'a.tmpl': '!a!\n<TMPL_INCLUDE b.tmpl>', 'b.tmpl': '# comment\n!a!\n\n' });
    const filter = [
      (text) => text.replace(/!(\w)!/g, '<TMPL_VAR $1>'),
      { format: 'lines', sub: (lines) => lines.filter((line) => !line.startsWith('#')) },
      { format: 'array', sub: (lines) => lines.unshift('>') },
      { format: 'scalar', sub: (text) => text.trimEnd() },
    ];
    const template = new Template({ filename: 'a.tmpl', path, filter });
    template.param('a', 1);
    expect(template.output()).toBe('>1\n>1');
  });

  it('is reported when it throws or returns no text', () => {
    expect(failure(() => fill('x', {}, { filter: JSON.parse })).message).toContain('A filter failed');
    expect(failure(() => fill('x', {}, { filter: () => {} })).message).toContain('A filter returned undefined');
  });
});

describe('vanguardCompatibilityMode', () => {
  it('reads %name% and lets any parameter be set', () => {
    expect(fill('%A% 5% of 6%', { a: 1, b: 2 }, { vanguardCompatibilityMode: true })).toBe('1 5% of 6%');
  });
});

describe('recursiveTemplates', () => {
  it('reads the output again, as often as it says', async () => {
    const params = { a: '<TMPL_VAR b>', b: '<TMPL_VAR c>', c: 'end' };
    const outputs = [0, 1, 2, -1].map((n) =>
      fill('<TMPL_VAR a>', params, { recursiveTemplates: n, dieOnBadParams: 0 }),
    );
    expect(outputs).toEqual(['<TMPL_VAR b>', '<TMPL_VAR c>', 'end', 'end']);
    const template = filled('<TMPL_VAR a>', { ...params, c: Promise.resolve('late') }, { recursiveTemplates: 2 });
    expect([await template.render(), template.param('B')]).toEqual(['late', params.b]);
  });

  it('lets a tag name an include, a variable, a condition or a loop', () => {
    const path = folder({
      'sub/a.tmpl': `<TMPL_INCLUDE <TMPL_VAR file>> <TMPL_IF <TMPL_VAR list>>y<TMPL_ELSE>n</TMPL_IF>
        <TMPL_LOOP NAME="<TMPL_VAR list>"><TMPL_IF n><TMPL_VAR n></TMPL_IF></TMPL_LOOP> <TMPL_VAR <TMPL_VAR list>_count>`,
      'sub/b.tmpl': '<TMPL_VAR list>',
    });
    const template = new Template({ filename: 'sub/a.tmpl', path, recursiveTemplates: 1 });
    template.param({ file: 'b.tmpl', list: 'rows', rows: [{ n: 1 }, { n: 2 }], rows_count: 2 });
    expect(template.output().split(/\s+/)).toEqual(['rows', 'y', '12', '2']);
  });

  it('never parses text from a request', () => {
    const run = (source, said) => fill(source, { q: new RequestText(said), secret: 'S' }, { recursiveTemplates: -1 });
    expect(run('<TMPL_VAR q ESCAPE=NONE><TMPL_VAR <TMPL_VAR no>x>', '<TMPL_VAR secret>$&')).toBe(
      '&lt;TMPL_VAR secret&gt;$&amp;',
    );
    expect(run('<<TMPL_VAR q>>', 'TMPL_VAR secret')).toBe('<TMPL_VAR secret>');
    expect(run('<TMPL_VAR <TMPL_VAR q>>', 'secret')).toBe('');
    expect(failure(() => run('<TMPL_INCLUDE <TMPL_VAR q>>', import.meta.filename)).code).toBe('TEMPLATE_NOT_FOUND');
  });

  it('stops a value that multiplies itself', () => {
    const a = `${'x'.repeat(100_000)}${'<TMPL_VAR a>'.repeat(10)}`;
    expect(failure(() => fill('<TMPL_VAR a>', { a }, { recursiveTemplates: -1 })).code).toBe('LIMIT_EXCEEDED');
  });
});
