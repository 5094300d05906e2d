import fs from 'node:fs';
import iconv from 'iconv-lite';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { Template } from '../../src/template/template.js';
import { folder, writeFiles } from '../support/folder.js';
import { failure } from './support/fill.js';

const load = (path, options = {}) => new Template({ filename: 'a.tmpl', path, ...options }).output();

afterEach(() => {
  vi.unstubAllEnvs();
  vi.useRealTimers();
});

describe('includes', () => {
  it('are looked for beside the including file, unless searchPathOnInclude', () => {
    const dir = folder({ 'two/a.tmpl': '<TMPL_INCLUDE b.tmpl>', 'two/b.tmpl': 'beside', 'one/b.tmpl': 'first' });
    const path = [`${dir}/one`, `${dir}/two`];
    expect([load(path), load(path, { searchPathOnInclude: true })]).toEqual(['beside', 'first']);
  });

  it('are looked for in HTML_TEMPLATE_ROOT, and in the path under it', () => {
    vi.stubEnv('HTML_TEMPLATE_ROOT', folder({ 'a.tmpl': '<TMPL_INCLUDE b.tmpl>', 'under/b.tmpl': 'found' }));
    expect(load('under')).toBe('found');
  });

  it('happen once with TMPL_REQUIRE, however the file is named', () => {
    const a = '<TMPL_REQUIRE b.tmpl><TMPL_REQUIRE ./b.tmpl><TMPL_INCLUDE b.tmpl><TMPL_REQUIRE a.tmpl>';
    expect(load(folder({ 'a.tmpl': a, 'b.tmpl': 'b<TMPL_REQUIRE b.tmpl>' }))).toBe('bb');
  });

  it('that are missing name the places searched, or print nothing', () => {
    const dir = folder({ 'a.tmpl': 'x\n<TMPL_INCLUDE haed.tmpl>', 'head.tmpl': '' });
    const error = failure(() => load(dir));
    expect(error).toMatchObject({ code: 'TEMPLATE_NOT_FOUND', file: `${dir}/a.tmpl`, line: 2 });
    expect(error.message).toContain(`${dir}/haed.tmpl, haed.tmpl. Did you mean "head.tmpl"?`);
    expect(load(dir, { dieOnMissingInclude: false })).toBe('x\n');
    expect(failure(() => load(dir, { noIncludes: true })).code).toBe('TEMPLATE_FORBIDDEN');
  });

  it('are not folders, or names that no file can have', () => {
    for (const name of ['sub', 'a\0b', 'a.tmpl/x', 'n'.repeat(5000)]) {
      const dir = folder({ 'a.tmpl': `<TMPL_INCLUDE ${name}>`, 'sub/b': '' });
      expect(failure(() => load(dir)).code).toBe('TEMPLATE_NOT_FOUND');
    }
  });
});

describe('files as people save them', () => {
  const text = 'Grüße – <TMPL_VAR\r\nx DEFAULT=€>\r\n';

  it.each([
    ['utf-8', true],
    ['utf-16le', true],
    ['utf-16be', false],
    ['windows-1252', false],
  ])('%s, with a BOM: %s', (encoding, addBOM) => {
    const save = (content) => iconv.encode(content, encoding, { addBOM });
    expect(load(folder({ 'a.tmpl': save('<TMPL_INCLUDE b.tmpl>'), 'b.tmpl': save(text) }))).toBe('Grüße – €\r\n');
  });

  it('in the encoding that an option states', () => {
    const dir = folder({ 'a.tmpl': iconv.encode('Привет', 'koi8-r') });
    expect([load(dir, { encoding: 'koi8-r' }), load(dir, { open_mode: '<:encoding(KOI8-R)' })]).toEqual([
      'Привет',
      'Привет',
    ]);
    expect(failure(() => load(dir, { utf8: 1 })).code).toBe('FILE_ENCODING');
  });
});

describe('cache', () => {
  function counted(options) {
    const dir = folder({ 'a.tmpl': '<TMPL_INCLUDE b.tmpl><TMPL_INCLUDE c.tmpl>', 'b.tmpl': '1' });
    const filter = vi.fn((text) => text);
    const output = (more = {}) => load([dir], { filter, dieOnMissingInclude: false, ...options, ...more });
    return { dir, filter, output };
  }

  it.each(['cache', 'file_cache', 'shared_cache'])('%s compiles once', (option) => {
    const { filter, output } = counted({ [option]: 1 });
    expect([output(), output(), output({ associate: {} }), filter.mock.calls.length]).toEqual(['1', '1', '1', 2]);
  });

  it('follows each change to the file and its includes, however soon it comes', () => {
    const { dir, output } = counted({ cache: true });
    for (const digit of '23456789') {
      writeFiles(dir, { 'b.tmpl': digit });
      expect(output()).toBe(digit);
    }
    writeFiles(dir, { 'c.tmpl': 'new' });
    expect(output()).toBe('9new');
    fs.rmSync(`${dir}/b.tmpl`);
    expect(output()).toBe('new');
    writeFiles(dir, { 'a.tmpl': 'main' });
    expect(output()).toBe('main');
  });

  it('follows a change to a file that was last written a while ago', () => {
    const { dir, output } = counted({ cache: true });
    vi.setSystemTime(Date.now() + 60_000);
    expect([output(), output()]).toEqual(['1', '1']);
    writeFiles(dir, { 'b.tmpl': 'two' });
    expect(output()).toBe('two');
  });

  it('does not check for changes with blindCache', () => {
    const { dir, output } = counted({ blindCache: true });
    output();
    writeFiles(dir, { 'b.tmpl': 'two' });
    expect(output()).toBe('1');
  });

  it('shares neither options nor parameters', () => {
    const options = { filename: 'a.tmpl', path: folder({ 'a.tmpl': '<TMPL_VAR a>' }), cache: true };
    const templates = [options, { ...options, defaultEscape: 'html' }, options].map((one) => new Template(one));
    templates[0].param('a', '<');
    templates[1].param('a', '<');
    expect(templates.map((template) => template.output())).toEqual(['<', '&lt;', '']);
  });
});
