import fs from 'node:fs';
import { PassThrough } from 'node:stream';
import { describe, expect, it, vi } from 'vitest';
import { Template } from '../../src/template/template.js';
import { folder } from '../support/folder.js';
import { failure, fill, filled } from './support/fill.js';

const SOURCE = `<TMPL_VAR Title><TMPL_IF flag></TMPL_IF><TMPL_VAR o.m(arg) DEFAULT=d>
<TMPL_IF rows><TMPL_LOOP rows><TMPL_VAR cell><TMPL_LOOP inner><TMPL_VAR deep.x></TMPL_LOOP></TMPL_LOOP></TMPL_IF>`;

describe('param', () => {
  it('lists, sets, gets and clears', () => {
    const template = new Template({ source: SOURCE });
    expect(template.param()).toEqual(['title', 'flag', 'o.m(arg)', 'rows']);
    template.param('TITLE', 'a', 'flag', 1);
    template.param(new Map([['rows', [{ cell: 'b' }]]]));
    expect([template.param('title'), template.param('rows'), template.output()]).toEqual([
      'a',
      [{ cell: 'b' }],
      'ad\nb',
    ]);
    template.clearParams();
    expect([template.param('title'), template.output()]).toEqual([undefined, 'd\n']);
  });

  it('refuses an unknown name unless dieOnBadParams is off', () => {
    const template = new Template({ source: SOURCE });
    expect(failure(() => template.param({ titel: 1 })).message).toContain('Did you mean "title"?');
    expect(failure(() => template.param('cell')).code).toBe('TEMPLATE_PARAM');
    expect(filled(SOURCE, { titel: 1 }, { dieOnBadParams: false }).param('titel')).toBeUndefined();
  });

  it('refuses a value of the wrong kind, and a wrong call', () => {
    const template = new Template({ source: SOURCE, dieOnBadParams: false });
    expect(failure(() => template.param({ title: [] })).message).toContain('"title" is a TMPL_VAR');
    expect(failure(() => template.param({ rows: 'x' })).message).toContain('"rows" is a TMPL_LOOP');
    expect(failure(() => template.param(['title'])).message).toContain('It was given a list');
  });

  it('offer ignores unknown names and values of the wrong kind', () => {
    const template = filled(SOURCE, { title: 'kept' });
    template.offer({ titel: 1, title: [], rows: 'x', o: { m: (arg) => arg }, ARG: '!' });
    expect(template.output()).toBe('kept!\n');
  });

  it('takes names that mean something to JavaScript', () => {
    const params = JSON.parse('{ "__proto__": "a", "r": [{ "constructor": "b" }, {}] }');
    expect(fill('<TMPL_VAR __proto__><TMPL_VAR toString><TMPL_LOOP r><TMPL_VAR constructor></TMPL_LOOP>', params)).toBe(
      'ab',
    );
  });

  it('calls a function each time a tag that is reached needs it', () => {
    const source =
      '<TMPL_VAR a><TMPL_VAR a><TMPL_IF r><TMPL_LOOP r><TMPL_VAR b></TMPL_LOOP><TMPL_ELSE><TMPL_VAR c></TMPL_IF>';
    const calls = (options) => {
      const lazy = {
        a: vi.fn((template) => template.query({ name: 'a' })),
        r: vi.fn(() => [{ b: () => 1 }]),
        c: vi.fn(),
      };
      expect(fill(source, lazy, options)).toBe('VARVAR1');
      return Object.values(lazy).map((one) => one.mock.calls.length);
    };
    expect(calls({})).toEqual([2, 2, 0]);
    expect(calls({ cacheLazyVars: true })).toEqual([1, 2, 0]);
    expect(calls({ cacheLazyLoops: true })).toEqual([2, 1, 0]);
  });
});

describe('what a template tells about itself', () => {
  const template = new Template({ source: SOURCE, loopContextVars: true });

  it('query gives kinds and the names in a loop', () => {
    const paths = ['TITLE', 'flag', 'rows', ['rows', 'inner'], ['rows', '__odd__'], 'cell', ['title', 'x'], 'o'];
    expect(paths.map((name) => template.query({ name }) ?? '-').join(' ')).toBe('VAR VAR LOOP LOOP VAR - - -');
    expect(template.query({ loop: 'rows' }).slice(0, 3)).toEqual(['cell', 'inner', '__first__']);
    expect(template.query({ loop: 'none' })).toBeUndefined();
    expect(failure(() => template.query({ loop: ['rows', 'cell'] })).message).toContain('"rows > cell" is not a loop');
    expect(failure(() => template.query({})).code).toBe('TEMPLATE_PARAM');
  });

  it('uses knows names alone, before a dot and as arguments, at any depth', () => {
    expect(['TITLE', 'o', 'arg', 'cell', 'deep', 'm', 'x'].filter((name) => !template.uses(name))).toEqual(['m', 'x']);
    expect(new Template({ source: SOURCE, caseSensitive: true }).uses('title')).toBe(false);
    expect(new Template({ source: '', recursiveTemplates: 1 }).uses('anything')).toBe(true);
  });

  it('references gives every tag with its place and loops', () => {
    const references = template.references();
    expect(references.map(({ kind }) => kind).join(' ')).toBe('var if var if loop var loop var');
    expect(references[2]).toMatchObject({ head: 'o', steps: [{ name: 'm', args: [{ text: 'arg' }] }], fallback: 'd' });
    expect(references[7]).toMatchObject({
      text: 'deep.x',
      line: 2,
      column: 63,
      loops: [{ text: 'rows' }, { text: 'inner' }],
    });
  });
});

describe('input and output', () => {
  it("takes its text in each of Perl's ways", () => {
    const file = `${folder({ 'a.tmpl': '<TMPL_VAR __type__>' })}/a.tmpl`;
    const fd = fs.openSync(file, 'r');
    const ways = [
      { scalarref: '<TMPL_VAR __type__>' },
      { arrayref: ['<TMPL_VAR ', '__type__>'] },
      { type: 'filename', source: file },
      { filehandle: { fd } },
    ];
    const types = ways.map((way) => new Template({ ...way, intrinsicVars: true }).output());
    fs.closeSync(fd);
    expect(types).toEqual(['scalarref', 'arrayref', 'file', 'filehandle']);
    expect(failure(() => new Template({ filehandle: fd })).code).toBe('FILE_UNREADABLE');
  });

  it('needs exactly one source', () => {
    for (const options of [undefined, {}, { source: '', filename: 'a' }]) {
      expect(failure(() => new Template(options)).code).toBe('TEMPLATE_OPTION');
    }
  });

  it('prints to a stream', async () => {
    const template = filled('<TMPL_VAR a>', { a: 'é' });
    const stream = new PassThrough({ encoding: 'utf8' });
    expect([template.output({ print_to: stream }), await template.render({ printTo: stream })]).toEqual([
      undefined,
      undefined,
    ]);
    expect(stream.read()).toBe('éé');
  });
});
