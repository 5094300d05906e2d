import path from 'node:path';
import { expect, test } from 'vitest';
import { LANGUAGES } from '../engines/languages.js';
import { cli } from '../support/cli.js';
import { folder } from '../support/folder.js';

/** Runs `render` in a folder of files. In the arguments, `@` stands for that folder. */
function render(files, line) {
  const dir = folder({ 'p.json': '{ "title": "<ü>" }', ...files });
  return cli('render', ...line.split(' ').map((word) => word.replace('@', dir + path.sep)));
}

test.each(LANGUAGES)('prints exactly the output of $name', async ({ extension, file, print, including }) => {
  const files = { [`a${extension}`]: including(`b${extension}`), [`b${extension}`]: file(print('title')) };
  const line = `@a${extension} --params @p.json`;
  expect(await render(files, line)).toEqual({ code: 0, stdout: '<ü>', stderr: '' });
  expect((await render(files, `${line} --option default_escape=html`)).stdout).toBe('&lt;ü&gt;');
});

test.each(LANGUAGES)('finds $name files by path and in a site', async ({ extension, file, including }) => {
  const files = {
    [`site/templates/a${extension}`]: including(`b${extension}`),
    [`one/b${extension}`]: including(`c${extension}`),
    [`2/c${extension}`]: file('found'),
  };
  expect((await render(files, `a${extension} --site @site --option path=@one --option path=@2`)).stdout).toBe('found');
});

test('options take flags, numbers, words and lists', async () => {
  const files = {
    'a.html': '<TMPL_LOOP rows><TMPL_VAR __counter__><TMPL_VAR title></TMPL_LOOP><TMPL_DOC>x</TMPL_DOC>',
    'p.json': '\ufeff{ "title": "a b", "rows": [{}], "spare": 1 }',
    'a.ezt': 'a  b',
  };
  const options = [
    'global_vars=1',
    'loopContextVars=true',
    'die_on_bad_params=false',
    'maxIncludes=3',
    'defaultEscape=URL',
    'plugins=DOC',
  ];
  expect((await render(files, `@a.html --params @p.json --option ${options.join(' --option ')}`)).stdout).toBe(
    '1a%20b',
  );
  expect((await render(files, '@a.ezt --option compress_whitespace=0')).stdout).toBe('a  b');
});

test.each([
  ['@bad.tmpl', 1, /bad\.tmpl:1:2: .*\n.*\n.*\^/],
  ['@nope.ezt', 1, /There is no template/],
  ['@a.tmpl --params @p.json', 1, /no parameter "title"/],
  ['@a.tmpl --params @nope.json', 1, /nope\.json: It cannot be read/],
  ['@a.tmpl --params @bad.tmpl', 1, /not valid JSON/],
  ['@a.tmpl --params @list.json', 1, /list\.json: The parameters must be an object/],
  ['--params @p.json', 2, /missing required argument/],
  ['@a.tmpl --option globalVars', 2, /key=value/],
  ['@a.tmpl --option globalVar=1', 2, /nearest is "globalVars"/],
  ['@a.tmpl --option strict=maybe', 2, /must be true or false/],
  ['@a.ezt --option defaultEscape=url', 2, /html or none/],
  ['@a.ezt --option globalVars=1', 2, /ezt has no option/],
])('render %s exits with %i', async (line, code, message) => {
  const files = { 'a.tmpl': '', 'a.ezt': '', 'bad.tmpl': ' <TMPL_IF a>', 'list.json': '[]' };
  expect(await render(files, line)).toEqual({ code, stdout: '', stderr: expect.stringMatching(message) });
});
