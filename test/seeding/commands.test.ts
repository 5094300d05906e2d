import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import { expect, test } from 'vitest';
import { prepareDatabase } from '../../src/seeding/prepare-database.js';
import { cli, ROOT } from '../support/cli.js';
import { describeDialects } from '../support/databases.js';
import { LANGUAGES, page, SEEDS, seeded, siteWith } from './seeded-site.js';

test('seed makes the database, which a dry run does not', async () => {
  const { dir, write } = await siteWith({ ...LANGUAGES, 'pages/a.en.md': page('A', ['prority: 1']) });
  expect(await cli('seed', '--site', dir, '--dry-run')).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Would add .* 1 page\n {2}en\/a\n/),
  });
  expect(fs.existsSync(`${dir}/site.db`)).toBe(false);
  expect(await cli('seed', '--site', dir)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^Added/),
    stderr: expect.stringMatching(/^Warning: .*prority/),
  });
  expect((await cli('seed', '--site', dir, '--dry-run')).stdout).toBe('Nothing to change.\n');
  write({ 'pages/b.fr.md': '' });
  expect(await cli('seed', '--site', dir)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^seeds\/pages\/b.fr.md:1: /),
  });
});

test('seed exits with 1 on a conflict, unless it is forced', async () => {
  const { dir, database, write } = await seeded();
  await database.sql(`update cgiapp_pages set title = 'Theirs' where pageId = 'en'`);
  write({ 'pages/index.en.md': page('Ours') });
  const args = ['seed', '--site', dir, '--database', database.url];
  expect([(await cli(...args)).code, (await cli(...args, '--force')).code]).toEqual([1, 0]);
});

test('dump says what it wrote', async () => {
  const { dir, database } = await seeded();
  const args = ['dump', '--site', dir, '--database', database.url, '--out', `${dir}/out`];
  expect((await cli(...args)).stdout).toBe(`Wrote 2 languages, 4 tree entries, 6 pages to ${dir}/out\n`);
  expect([(await cli(...args)).code, (await cli(...args, '--format', 'xml')).code]).toEqual([1, 2]);
  expect((await cli(...args, '--force')).stdout).toContain('The files that were there are now in');
});

/** Seeds in a process that kills itself once thousands of rows are written. */
const SEED_AND_DIE = `
  const { Site } = await import('./dist/src/site/site.js');
  const { Seeder } = await import('./dist/src/seeding/seeder.js');
  const site = await Site.open({ site: process.argv[1], database: process.argv[2] });
  await new Seeder(site).seed({ onProgress: ({ stage }) => stage === 'writing' && process.kill(process.pid, 'SIGKILL') });`;

describeDialects('a seed', (dialect) => {
  test('that is killed part-way leaves the old site whole', async () => {
    const site = await seeded(SEEDS, { dialect });
    const before = await site.contents();
    const rows = Array.from(
      { length: 2500 },
      (_, n) => `en,p${n},${'x'.repeat(dialect === 'sqlite' ? 15_000 : 100)}\n`,
    );
    site.write({ 'pages/index.en.md': page('New'), 'values.csv': `lang,param,value\n${rows.join('')}` });
    site.remove('pages/about');
    const child = spawn(process.execPath, ['--input-type=module', '-e', SEED_AND_DIE, site.dir, site.database.url], {
      cwd: ROOT,
    });
    expect(await once(child, 'exit')).toEqual([null, 'SIGKILL']);
    expect(await site.contents()).toEqual(before);
    expect((await site.seed()).added.count).toBe(2500);
  });

  test('at start-up is tried until it has worked once', async () => {
    const site = await siteWith({ ...SEEDS, 'pages/a.fr.md': '' }, { dialect });
    await expect(prepareDatabase(site.site)).rejects.toMatchObject({ code: 'SEED_INVALID' });
    site.remove('pages/a.fr.md');
    expect((await prepareDatabase(site.site)).notes).toEqual(['Seeded 2 languages, 4 tree entries, 6 pages']);
    await site.database.sql('delete from cgiapp_pages; delete from cgiapp_structure; delete from cgiapp_lang');
    expect(await prepareDatabase(site.site)).toEqual({ notes: [], warnings: [] });
    expect(await site.rows('pages')).toEqual([]);
  });

  test('at start-up leaves an adopted database alone', async () => {
    const { site } = await siteWith(SEEDS, { dialect, adopt: 'create table cgiapp_lang (lang varchar(2))' });
    await prepareDatabase(site);
    expect((await site.database.inspect()).schema.has('pages')).toBe(false);
  });
});
