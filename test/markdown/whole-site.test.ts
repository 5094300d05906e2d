import fs from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { PageLookup } from '../../src/site/page-lookup.js';
import { cli } from '../support/cli.js';
import { folder } from '../support/folder.js';

const page = (front, body = '') => `---\n${front}\n---\n${body}\n`;

test('a link to a file follows its page to a new name and place, in an export under a sub-path', async () => {
  const dir = folder({
    'pagelookup.config.json': JSON.stringify({ baseUrl: 'https://example.org/docs' }),
    'templates/page.tmpl': '<meta charset="utf-8"><TMPL_VAR body>',
    'seeds/lang.yaml': '- { lang: en }\n- { lang: de }\n',
    'seeds/pages/index.en.md': page('title: Home', '[a](team.md#board)'),
    'seeds/pages/index.de.md': page('title: Start', '[a](team.en.md#board)'),
    'seeds/pages/about/index.en.md': page('title: About'),
    'seeds/pages/team.en.md': page('id: 11\ntitle: Team'),
  });
  const out = path.join(folder(), 'out');
  const exported = async () => {
    expect(await cli('seed', '--site', dir)).toMatchObject({ code: 0 });
    expect(await cli('export', '--site', dir, '--out', out)).toMatchObject({ code: 0 });
    return fs.readFileSync(`${out}/de/index.html`, 'utf8');
  };
  expect(await exported()).toContain('href="/docs/en/team#board"');
  fs.renameSync(`${dir}/seeds/pages/team.en.md`, `${dir}/seeds/pages/about/people.en.md`);
  expect(await exported()).toContain('href="/docs/en/about/people#board"');
});

test('search shows what a reader sees, and follows a change of markdown.html', async () => {
  const dir = folder({
    'templates/page.tmpl': '<TMPL_VAR body>',
    'seeds/lang.yaml': '- { lang: ja }\n',
    'seeds/pages/index.ja.md': page('title: 家', '東京の\n天文台<!-- private -->'),
  });
  await cli('seed', '--site', dir);
  const snippets = async (html, keywords) => {
    const site = await PageLookup.open({ site: dir, markdown: { html } });
    const { hits } = await site.search(keywords).finally(() => site.close());
    return hits.map(({ snippet }) => snippet);
  };
  expect(await snippets('text', 'private')).toHaveLength(1);
  expect(await snippets('safe', 'private')).toEqual([]);
  expect(await snippets('safe', '天文台')).toEqual(['東京の<strong>天文台</strong>']);
});
