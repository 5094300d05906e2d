import fs from 'node:fs';
import { expect, test } from 'vitest';
import { Seeder } from '../../src/seeding/seeder.js';
import { describeDialects } from '../support/databases.js';
import { writeFiles } from '../support/folder.js';
import { openEditor } from './client.js';

const page = (front, body = 'Seeded') => `---\n${front}\n---\n${body}\n`;
const files = {
  'seeds/lang.yaml': '- lang: en\n- lang: de\n',
  'seeds/pages/index.en.md': page('id: 1\ntitle: Home'),
  'seeds/pages/about/index.en.md': page('id: 2\ntitle: About'),
  'seeds/pages/about/team.en.md': page('id: 3\ntitle: Team'),
  'seeds/pages/contact.en.md': page('id: 4\ntitle: Contact'),
  'seeds/pages/old.en.md': page('id: 5\ntitle: Old'),
};

async function seededEditor(dialect) {
  const editor = await openEditor({ dialect, rows: {}, files });
  const seed = () => new Seeder(editor.site).seed();
  await seed();
  return { ...editor, seed };
}

describeDialects('the next seed', (dialect) => {
  test('keeps what was done in the editor, and brings in what changed in the files', async () => {
    const { ana, dir, seed, get, pageIds, rows } = await seededEditor(dialect);
    await ana.submit('/admin/pages/2/edit/en', { title: 'Us', slug: 'us' });
    await ana.submit('/admin/pages/2/edit/de', { title: 'Wir', status: 'published' });
    await ana.submit('/admin/pages/4/move', {}, 'under:2');
    await ana.submit('/admin/pages/5/delete', {}, 'page');
    await ana.submit('/admin/pages/new', { title: 'News' });
    const places = async () =>
      (await rows('structure')).map((row) => `${row.internalId} ${row.lineage}/${row.rank}`).sort();
    const before = await places();

    writeFiles(dir, { 'seeds/pages/about/index.en.md': page('id: 2\ntitle: About', 'From the file') });
    await seed();
    expect(await pageIds()).toEqual(['de/wir', 'en', 'en/news', 'en/us', 'en/us/contact', 'en/us/team']);
    expect(await places()).toEqual(before);
    expect((await get('/en/us')).body).toBe('<h1>Us</h1><p>From the file</p>\n');

    writeFiles(dir, { 'seeds/pages/about/index.en.md': page('id: 2\ntitle: Other', 'From the file') });
    await expect(seed()).rejects.toMatchObject({ code: 'SEED_CONFLICT' });
  });
});

test('neither seeding nor the editor reuses an id that the other has used', async () => {
  const { ana, dir, seed, rows } = await seededEditor('sqlite');
  const idOf = async (wanted) => (await rows('pages')).find(({ title }) => title === wanted).internalId;
  await ana.submit('/admin/pages/new', { title: 'A' });
  const ids = [await idOf('A')];
  await ana.submit(`/admin/pages/${ids[0]}/delete`, {}, 'page');
  writeFiles(dir, { 'seeds/pages/b.en.md': page('title: B') });
  await seed();
  ids.push(await idOf('B'));
  fs.rmSync(`${dir}/seeds/pages/b.en.md`);
  await seed();
  await ana.submit('/admin/pages/new', { title: 'C' });
  expect(new Set([...ids, await idOf('C')]).size).toBe(3);
});

test('an item of a seeded list takes its inner lists along, although the page has another list', async () => {
  const { ana, dir, seed, rows } = await seededEditor('sqlite');
  const front = 'id: 4\ntags: [x]\nauthors: [{name: A, links: [a, b]}, {name: B}]';
  writeFiles(dir, { 'seeds/pages/contact.en.md': page(front) });
  await seed();
  const authors = async () => {
    const all = (await rows('loops')).sort((a, b) => a.rank - b.rank);
    const under = (rank) => all.filter(({ lineage }) => lineage === String(rank));
    return all
      .filter(({ loopName }) => loopName === 'authors')
      .map((author) => [author, ...under(author.rank)].map(({ value }) => value).join(' '));
  };
  const url = '/admin/texts/loop?page=4&name=authors&lang=en';
  const rank = (await ana.open(url)).html.match(/value="down:(\d+)"/)[1];
  const moved = await ana.submit(url, {}, `down:${rank}`);
  expect(await authors()).toEqual(['B', 'A a b']);
  await moved.submit({}, `remove:${Number(rank) + 1}`);
  expect(await authors()).toEqual(['B']);
  expect((await rows('loops')).map(({ value }) => value).sort()).toEqual(['B', 'x']);
});

test('search follows an edit', async () => {
  const { ana, get } = await seededEditor('sqlite');
  await ana.submit('/admin/pages/3/edit/en', { body: 'Astronomers' });
  expect((await get('/api/search?q=astronomers&lang=en')).json().hits).toMatchObject([{ pageId: 'en/about/team' }]);
});
