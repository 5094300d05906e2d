import fs from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { KEYS, keyOf } from '../../src/content/writing/keys.js';
import { pull } from '../../src/seeding/pulling/pull.js';
import { Seeder } from '../../src/seeding/seeder.js';
import { createServer } from '../../src/server/create-server.js';
import { Site } from '../../src/site/site.js';
import { emptyDatabase } from '../support/databases.js';
import { folder, writeFiles } from '../support/folder.js';
import { TEMPLATES } from '../support/site.js';

export const LANGUAGES = { 'lang.yaml': '- lang: en\n- lang: de\n' };

/** A page file. Each entry of `keys` is a line of its front matter. */
export const page = (title, keys = [], body = `About ${title}.`) =>
  ['---', `title: ${title}`, ...keys, '---', body, ''].join('\n');

export const SEEDS = {
  ...LANGUAGES,
  'pages/index.en.md': page('Home'),
  'pages/about/index.en.md': page('About'),
  'pages/about/index.de.md': page('Über uns', ['slug: über-uns']),
  'pages/about/team.en.md': page('Team'),
  'pages/about/team.de.md': page('Leute'),
  'pages/contact.en.md': page('Contact'),
};

/** A site with these files in `seeds/` and an empty database, or one made by the SQL in `adopt`. */
export async function siteWith(seeds, { dialect = 'sqlite', config = {}, files = {}, adopt = '' } = {}) {
  const database = await emptyDatabase(dialect);
  if (adopt) await database.sql(adopt);
  const dir = folder({ ...TEMPLATES, ...files });
  const inSeeds = (name) => path.join(dir, 'seeds', name);
  writeFiles(inSeeds(''), seeds);
  const site = await Site.open({ site: dir, database: database.url, ...config }, { create: true });
  onTestFinished(() => site.close());
  const seeder = new Seeder(site);

  const rows = async (table) => {
    const all = await (await site.database.inspect()).db.selectFrom(table).selectAll().execute();
    return all.sort((a, b) => (keyOf(table, a) < keyOf(table, b) ? -1 : 1));
  };
  const pageAt = async (pageId) => {
    const found = (await rows('pages')).find((row) => row.pageId === pageId);
    return found && { ...(await rows('structure')).find((row) => row.internalId === found.internalId), ...found };
  };
  return {
    site,
    dir,
    database,
    rows,
    pageAt,
    seed: (options = {}) => seeder.seed(options),
    /** The error of a seed that must fail. */
    refusal: (options = {}) =>
      seeder.seed(options).then(
        () => Promise.reject(new Error('The seed went through.')),
        (error) => error,
      ),
    write: (changed) => writeFiles(inSeeds(''), changed),
    read: (name) => fs.readFileSync(inSeeds(name), 'utf8'),
    /** The text of every file in `seeds/` that is not hidden, by name. */
    files: () => filesIn(inSeeds('')),
    pull: (options = {}) => pull(site, options),
    /** A new site from a copy of these seed files, seeded into an empty database. */
    clone: () => seeded(filesIn(inSeeds(''), null), { dialect, config, files }),
    remove(...names) {
      for (const name of names) fs.rmSync(inSeeds(name), { recursive: true });
    },
    rename(from, to) {
      fs.mkdirSync(path.dirname(inSeeds(to)), { recursive: true });
      fs.renameSync(inSeeds(from), inSeeds(to));
    },
    idOf: async (pageId) => (await pageAt(pageId)).internalId,
    /** Every row of every table. */
    async contents() {
      const all = {};
      for (const table of Object.keys(KEYS)) all[table] = await rows(table);
      return all;
    },
    /** The place of each English page, such as `{ 'en/about/team': '1,0' }`. */
    async places() {
      const structure = await rows('structure');
      const english = (await rows('pages')).filter(({ lang }) => lang === 'en');
      return Object.fromEntries(
        english.map(({ pageId, internalId }) => {
          const { lineage, rank } = structure.find((row) => row.internalId === internalId);
          return [pageId, lineage ? `${lineage},${rank}` : `${rank}`];
        }),
      );
    },
    async get(url) {
      const app = await createServer(site, { level: 'silent' });
      return app.inject(encodeURI(url)).finally(() => app.close());
    },
  };
}

function filesIn(dir, encoding = 'utf8') {
  const names = fs.existsSync(dir) ? fs.readdirSync(dir, { recursive: true }).sort() : [];
  const files = names.filter((name) => !/(^|\/)\./.test(name) && fs.statSync(path.join(dir, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(path.join(dir, name), encoding)]));
}

/** `siteWith`, seeded once. */
export async function seeded(seeds = SEEDS, options = {}) {
  const made = await siteWith(seeds, options);
  return { ...made, report: await made.seed() };
}
