import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { editorConfig } from '../src/config/editor-config.js';
import { ERROR_CODES } from '../src/errors.js';
import { searchConfig } from '../src/search/search-config.js';
import { siteConfig } from '../src/site/site-config.js';
import { cli, ROOT } from './support/cli.js';
import { folder } from './support/folder.js';
import { serveSite } from './support/site.js';

const PAGES = [
  'README.md',
  'CONTRIBUTING.md',
  ...fs
    .readdirSync(`${ROOT}docs`)
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];
const read = (file) => fs.readFileSync(ROOT + file, 'utf8');
const blocks = (file, language) =>
  [...read(file).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(([, code]) => code);
/** The names in code type in the first column of a page's tables. */
const documented = (file) =>
  [...read(file).matchAll(/^\| (`[^|]*)/gm)].flatMap(([, cell]) => cell.match(/(?<=`)[\w.]+(?=[` ])/g) ?? []);

test('the config keys and their docs agree', () => {
  const defaults = siteConfig.parse({});
  const nested = ['cache', 'api'].flatMap((key) => Object.keys(defaults[key]).map((inner) => `${key}.${inner}`));
  expect(documented('docs/configuration.md').sort()).toEqual([...Object.keys(siteConfig.shape), ...nested].sort());
  const bare = (file) => documented(file).map((name) => name.replace(/^(search|editor)\./, ''));
  expect(bare('docs/search.md')).toEqual(expect.arrayContaining(Object.keys(searchConfig.shape)));
  expect(bare('docs/editor.md')).toEqual(expect.arrayContaining(Object.keys(editorConfig.shape)));
});

test('the error codes, their docs and the code that raises them agree', () => {
  expect(documented('docs/errors.md')).toEqual([...ERROR_CODES]);
  const files = fs
    .readdirSync(`${ROOT}src`, { recursive: true })
    .filter((file) => file.endsWith('.ts') && file !== 'errors.ts');
  const source = files.map((file) => read(`src/${file}`)).join();
  expect(ERROR_CODES.filter((code) => !source.includes(`'${code}'`))).toEqual([]);
});

test('every command and flag is documented', async () => {
  const commands = (await cli('--help')).stdout
    .split('Commands:')[1]
    .match(/^ {2}(?!help)\w+/gm)
    .map((name) => name.trim());
  expect(documented('docs/cli.md')).toEqual(commands);
  for (const command of commands) {
    for (const flag of (await cli(command, '--help')).stdout.match(/(?<=^ {2})--[\w-]+/gm))
      expect(read('docs/cli.md')).toContain(flag);
  }
});

test('the architecture names every folder of src/, and the README every page', () => {
  for (const name of fs.readdirSync(`${ROOT}src`).filter((entry) => !entry.includes('.'))) {
    expect(read('docs/architecture.md')).toContain(`\`${name}/\``);
  }
  for (const page of PAGES.slice(1)) expect(read('README.md')).toContain(`](${page})`);
});

test('every file that the architecture names exists', () => {
  const named = read('docs/architecture.md').match(/(?<=`)[\w/-]+\.ts(?=`)/g);
  expect(named.length).toBeGreaterThan(30);
  expect(named.filter((file) => !['src/', 'src/content/'].some((room) => fs.existsSync(ROOT + room + file)))).toEqual(
    [],
  );
});

test.each(PAGES)('the links of %s lead to files and headings that exist', (page) => {
  const prose = read(page)
    .replace(/^```.*?^```/gms, '')
    .replace(/`[^`\n]*`/g, 'code');
  for (const [, file, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
    const target = file ? path.join(path.dirname(page), file) : page;
    const headings = [...read(target).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
    if (anchor) expect(headings, target).toContain(anchor);
  }
});

test.each([
  ['README.md', [/^200 Über uns <!doctype html>.*Hello, &lt;world&gt;!\n$/is]],
  ['docs/library.md', [/^404 <!doctype html>.*irgendwo/is, /^200\n$/]],
])('the examples of %s run on the example site', async (page, outputs) => {
  const dir = folder();
  for (const part of ['templates', 'seeds']) fs.cpSync(ROOT + part, `${dir}/${part}`, { recursive: true });
  fs.mkdirSync(`${dir}/node_modules`);
  fs.symlinkSync(ROOT, `${dir}/node_modules/pagelookup`);
  fs.symlinkSync(`${ROOT}node_modules/fastify`, `${dir}/node_modules/fastify`);
  await cli('seed', '--site', dir);
  const printed = [];
  for (const code of blocks(page, 'js')) {
    const env = { ...process.env, NO_COLOR: '1', FORCE_COLOR: undefined };
    printed.push(
      (await promisify(execFile)(process.execPath, ['--input-type=module', '-e', code], { cwd: dir, env })).stdout,
    );
  }
  expect(printed).toEqual(outputs.map((output) => expect.stringMatching(output)));
});

test('the contact form of docs/extending.md works as printed', async () => {
  const files = {
    'pagelookup.config.mjs': blocks('docs/extending.md', 'js')[0],
    'templates/write.tmpl': blocks('docs/extending.md', 'html')[0],
  };
  const { app, get, dir } = await serveSite({ files });
  const post = (fields) =>
    app.inject({
      method: 'POST',
      url: '/write',
      payload: String(new URLSearchParams(fields)),
      headers: { 'content-type': 'application/x-www-form-urlencoded' },
    });
  expect((await get('/write')).body).toMatch(/^\s*<form method="post" action="\/write">(?!.*alert)/s);

  const refused = await post({ email: '"><b>', message: 'Hello & more' });
  expect(refused.statusCode).toBe(422);
  expect(refused.body).toMatch(/value="&quot;&gt;&lt;b&gt;".*not an email address.*>Hello &amp; more<(?!.*Please)/s);
  expect(fs.existsSync(`${dir}/messages.jsonl`)).toBe(false);

  const fields = { email: 'a@example.org', message: 'Hello' };
  expect(await post(fields)).toMatchObject({ statusCode: 303, headers: { location: '/write?sent=1' } });
  expect(JSON.parse(fs.readFileSync(`${dir}/messages.jsonl`, 'utf8'))).toEqual(fields);
  expect((await get('/write?sent=1')).body).toContain('Thank you');
});

test('the component of docs/extending.md prints what it says', async () => {
  const files = {
    'pagelookup.config.mjs': blocks('docs/extending.md', 'js')[1],
    'templates/page.tmpl': '<TMPL_VAR embed.price(12)>',
  };
  expect((await (await serveSite({ files })).get('/de')).body).toBe('12,00\u00a0€');
});
