import fs from 'node:fs';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { htmlTemplateEngine } from '../../src/engines/html-template-engine.js';
import { Template } from '../../src/template/template.js';
import { folder, writeFiles } from '../support/folder.js';
import { failure } from '../template/support/fill.js';

const load = (name, folders, more = {}) =>
  htmlTemplateEngine.load({ name, folders, escape: true, native: {}, ...more });

function print(loaded) {
  const template = loaded.create();
  template.offer({ a: '<' });
  return template.output();
}

describe('htmlTemplateEngine', () => {
  it('loads once, and makes templates that share no parameters', () => {
    const dir = folder({ 'one/page.tmpl': '<TMPL_INCLUDE part.tmpl>', 'two/part.tmpl': '<TMPL_VAR a>' });
    const loaded = load('page.tmpl', [`${dir}/one`, `${dir}/two`]);
    expect(loaded.files).toEqual([`${dir}/one/page.tmpl`, `${dir}/two/part.tmpl`]);
    expect([loaded.uses('A'), loaded.uses('b'), print(loaded), loaded.create().output()]).toEqual([
      true,
      false,
      '&lt;',
      '',
    ]);
    expect(loaded.create().native).toBeInstanceOf(Template);
    expect(loaded.create().filename).toBe('page.tmpl');
  });

  it('escapes unless it is told otherwise', () => {
    const folders = [folder({ a: '<TMPL_VAR a>' })];
    expect(print(load('a', folders, { escape: false }))).toBe('<');
    expect(print(load('a', folders, { native: { default_escape: 'url' } }))).toBe('%3C');
  });
});

describe('confinement', () => {
  function site() {
    const dir = folder({
      secret: 'S',
      'templates-old/secret': 'S',
      'templates/sub/up': '<TMPL_INCLUDE ../..ok>',
      'templates/..ok': 'ok',
    });
    fs.symlinkSync(`${dir}/secret`, `${dir}/templates/link`);
    fs.symlinkSync(dir, `${dir}/templates/door`);
    fs.symlinkSync(`${dir}/templates`, `${dir}/current`);
    return { dir, folders: [`${dir}/templates`] };
  }

  it('keeps templates and includes inside the folders', () => {
    const { dir, folders } = site();
    for (const name of ['../secret', '../none', '../templates-old/secret', `${dir}/secret`, 'link', 'door/secret']) {
      writeFiles(folders[0], {
        page: `<TMPL_INCLUDE ${name}>`,
        computed: `<TMPL_INCLUDE <TMPL_VAR a DEFAULT=${name}>>`,
      });
      const attempts = [
        () => load(name, folders),
        () => load('page', folders, { native: { dieOnMissingInclude: false, confineTo: dir } }),
        () =>
          load('computed', folders, { native: { recursiveTemplates: 1 } })
            .create()
            .output(),
      ];
      for (const attempt of attempts) expect(failure(attempt).code, name).toBe('TEMPLATE_FORBIDDEN');
    }
  });

  it('ignores the working folder, HTML_TEMPLATE_ROOT and a path outside', () => {
    const { dir, folders } = site();
    vi.stubEnv('HTML_TEMPLATE_ROOT', dir);
    onTestFinished(() => vi.unstubAllEnvs());
    expect(failure(() => load('secret', folders, { native: { path: dir } })).code).toBe('TEMPLATE_NOT_FOUND');
    expect(failure(() => load('package.json', folders)).code).toBe('TEMPLATE_NOT_FOUND');
  });

  it('allows ".." that stays inside, a path inside, and a folder that is a link', () => {
    const { dir } = site();
    expect(print(load('up', [`${dir}/current`], { native: { path: 'sub' } }))).toBe('ok');
  });
});
