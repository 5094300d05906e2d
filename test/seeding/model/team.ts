import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { parse } from 'csv-parse/sync';
import { expect } from 'vitest';
import YAML from 'yaml';
import { migrate } from '../../../src/db/migrate.js';
import { dump } from '../../../src/seeding/dumping/dump.js';
import { editPageText } from '../../../src/seeding/pulling/page-text/edit-page-text.js';
import { hasChanges } from '../../../src/seeding/seed-report.js';
import { put } from '../../support/site.js';
import { editorOf, undated } from '../edits.js';
import { LANGUAGES, siteWith } from '../seeded-site.js';
import {
  baseAfterPull,
  baseAfterSeed,
  merge,
  pageFilesIn,
  recordsOfDatabase,
  recordsOfFiles,
} from './three-way-model.js';

/** So few words that an edit often goes back to an earlier one. */
const WORDS = ['one', 'two', 'three: 3'];
const pick = (items, n) => items[n % items.length];
const bodyOf = (key, lang) =>
  `The page ${key} in ${lang} has a text that is long enough to be known by when its file is renamed.`;
const fileOf = (key, lang) => `---\nkey: ${key}\ntitle: ${key}\nnote: one\ntags: [a, b]\n---\n${bodyOf(key, lang)}\n`;
/** The folder that the pages under a file's page are in. */
const folderOf = (name) => name.replace(/(\/index)?(\.(en|de))?\.md$/, '');
const parseValues = (files) =>
  files['values.csv'] ? parse(files['values.csv'], { columns: true }) : (YAML.parse(files['values.yaml'] ?? '') ?? []);

/** A developer, an editor and someone with SQL at work on one site. Each method is a step, and checks what it promises. */
export class Team {
  base = new Map();
  count = 0;
  /** The id of each page, and every address that each of its languages has had. */
  ids = new Map();
  addresses = new Map();
  /** The sides that have changed lists or places, which the model does not follow, since the last pull and seed. */
  unmodelled = new Set();

  static async start(dialect) {
    const team = new Team();
    const pages = ['a', 'b', 'b/c', 'b/d', 'e'].map((name) => [`pages/${name}.md`, fileOf(path.basename(name), 'en')]);
    const seeds = {
      'pages/index.md': fileOf('home', 'en'),
      'pages/b.de.md': fileOf('b', 'de'),
      ...Object.fromEntries(pages),
    };
    team.site = await siteWith({ ...LANGUAGES, ...seeds, 'values.csv': 'lang,param,value\nen,v0,one\n' }, { dialect });
    await migrate(team.site.site.database);
    team.editor = editorOf(team.site);
    team.git('init', '-b', 'main');
    await team.seed();
    await team.checkIdentity();
    return team;
  }

  git(...args) {
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.org', ...args], {
      cwd: this.site.dir,
      stdio: 'pipe',
    });
  }

  pageFiles = () => pageFilesIn(this.site.files());
  /** The home page's file is never moved or removed, so that the site always has a page. */
  movableFiles = () => this.pageFiles().filter(({ keys }) => keys.key !== 'home');
  movableRows = async () => (await this.site.rows('pages')).filter(({ key }) => key !== 'home');
  state = async () => [recordsOfFiles(this.site.files(), parseValues), recordsOfDatabase(await this.site.contents())];
  newName = (n) => `${pick([...'amz'], n)}${this.count++}`;

  editFile(a, b) {
    const { name, text } = pick(this.pageFiles(), a);
    const [field, word] = [pick(['title', 'note', 'title', 'note', 'tags', 'rank', 'slug'], b), pick(WORDS, b >> 3)];
    const value = { tags: WORDS.slice(b % 3), rank: b % 5, slug: this.newName(b) }[field] ?? word;
    if (field === 'rank' && name.endsWith('.de.md')) return;
    if (!['title', 'note'].includes(field)) this.unmodelled.add('files');
    this.site.write({
      [name]: editPageText(text, { set: new Map([[field, value]]) }, { format: 'markdown', syntax: 'yaml' }),
    });
  }

  editValueFile(a) {
    const [name, text] = Object.entries(this.site.files()).find(([file]) => file.startsWith('values.'));
    this.site.write({ [name]: text.replace(/\b(one|two)\b/, pick(['one', 'two'], a)) });
  }

  addFile(a, b) {
    const [key, parent] = [this.newName(b), pick([undefined, ...this.movableFiles()], a)];
    this.site.write({ [`${parent ? folderOf(parent.name) : 'pages'}/${key}.md`]: fileOf(key, 'en') });
    this.unmodelled.add('files');
  }

  /** A file that a dumped `redirects.yaml` may lead to stays, because removing it is rightly a fault. */
  removeFile(a) {
    const file = pick(this.movableFiles(), a);
    if (!file) return;
    const isTarget = this.addresses.get(`${file.keys.key} ${file.lang}`)?.size !== 1;
    if (!(isTarget && this.site.files()['redirects.yaml'])) this.site.remove(file.name);
    this.unmodelled.add('files');
  }

  /** Gives a page a new name in the same or another folder. The pages under it go along. */
  renameFile(a, b) {
    const [file, target] = [pick(this.movableFiles(), a), pick([undefined, ...this.movableFiles()], b)];
    if (!file) return;
    const from = folderOf(file.name);
    const isOutside = target && !`${folderOf(target.name)}/`.startsWith(`${from}/`);
    const to = `${isOutside ? folderOf(target.name) : path.dirname(from)}/${this.newName(b)}`;
    for (const { name } of this.pageFiles()) {
      if (/^[./]/.test(name.slice(from.length)) && name.startsWith(from))
        this.site.rename(name, to + name.slice(from.length));
    }
    this.unmodelled.add('files');
  }

  async editPage(a, b) {
    const { internalId, lang, pageId, key } = pick(await this.site.rows('pages'), a);
    const field = pick(['title', 'note', 'title', 'note', 'body', 'pageId'], b);
    const body = `${bodyOf(key, lang)} ${pick(WORDS, b >> 3)}`;
    const value = { body, pageId: pageId.replace(/(\/[^/]*)?$/, `/${this.newName(b)}`) }[field] ?? pick(WORDS, b >> 3);
    if (field === 'pageId') this.unmodelled.add('database');
    await this.editor.set(internalId, lang, { [field]: value });
  }

  async addPage(a, b) {
    const [key, parent] = [this.newName(b), pick([undefined, ...(await this.site.rows('pages'))], a)];
    const lang = parent?.lang ?? 'en';
    const columns = { key, lang, title: key, body: bodyOf(key, lang), pageId: `${parent?.pageId ?? lang}/${key}` };
    await this.editor.add(parent?.internalId, columns);
    this.unmodelled.add('database');
  }

  async translatePage(a, b) {
    const rows = await this.site.rows('pages');
    const { internalId, key } = pick(rows, a);
    if (rows.some((row) => row.internalId === internalId && row.lang === 'de')) return;
    const pageId = `de/${this.newName(b)}`;
    await this.editor.set(internalId, 'de', {
      key,
      pageId,
      title: key,
      body: bodyOf(key, 'de'),
      bodyFormat: 'markdown',
    });
    this.unmodelled.add('database');
  }

  async movePage(a, b) {
    const [page, target] = [
      pick(await this.movableRows(), a),
      pick([undefined, ...(await this.site.rows('pages'))], b),
    ];
    if (!page) return;
    await this.editor.move(page.internalId, { [b & 64 ? 'parent' : 'before']: target?.internalId }).catch((error) => {
      expect(error.message).toMatch(/cannot be moved under itself|already has the URL/);
    });
    this.unmodelled.add('database');
  }

  async removePage(a) {
    const page = pick(await this.movableRows(), a);
    if (!page) return;
    const { removed } = await this.editor.remove(page.internalId);
    for (const { key, lang } of removed.flatMap(({ rows }) => rows.pages)) this.addresses.delete(`${key} ${lang}`);
    this.unmodelled.add('database');
  }

  async editValue(a, b) {
    await put(this.site.site, {
      values: [{ lang: pick(['en', 'de'], b), internalId: null, param: `v${a % 2}`, value: pick(WORDS, b) }],
    });
  }

  async runSql(a, b) {
    const { internalId } = pick(await this.site.rows('pages'), a);
    const statements = [
      `update cgiapp_pages set note = '${pick(WORDS, b >> 3)}'`,
      `update cgiapp_pages set note = null, draft = 1 - draft`,
      `update cgiapp_structure set priority = ${pick(['null', 0.5, 1], b >> 3)}`,
      `delete from cgiapp_loops where "rank" = 0 and lang = 'en'`,
    ];
    const statement = pick(statements, b);
    if (!statement.includes("note = '")) this.unmodelled.add('database');
    await this.site.database.sql(
      `${statement} ${statement.includes('where') ? 'and' : 'where'} internalId = ${internalId}`,
    );
  }

  /** Runs `seed` or `pull`. If it reports a conflict it must have changed nothing, and the files are then forced to win. */
  async attempt(command) {
    const [files, database] = await this.state();
    const { merged, conflicts } = merge(this.base, files, database);
    const before = [this.site.files(), await this.site.contents()];
    const error = await this.site[command]().then(
      () => undefined,
      (thrown) => thrown,
    );
    if (!error) {
      expect(conflicts).toEqual([]);
      // A page whose file is gone also stays for an edit that the model does not follow, such as a new address.
      const outcome = (await this.state())[command === 'pull' ? 0 : 1];
      for (const [name, record] of this.unmodelled.has('database') ? database : []) {
        if (!files.has(name) && outcome.has(name)) merged.set(name, record);
      }
      return { files, database, merged };
    }
    if (error.code !== 'SEED_CONFLICT' || (conflicts.length === 0 && this.unmodelled.size < 2)) throw error;
    expect([this.site.files(), await this.site.contents()]).toEqual(before);
    await this.site.seed({ force: true });
    const forced = (await this.state())[1];
    for (const name of conflicts)
      expect(forced.get(name)).toEqual(merge(this.base, files, database, { force: true }).merged.get(name));
    this.base = baseAfterSeed(this.base, files, database, forced);
    return this.attempt(command);
  }

  async seed() {
    const { files, database, merged } = await this.attempt('seed');
    expect(await this.state()).toEqual([files, merged]);
    this.base = baseAfterSeed(this.base, files, database, merged);
  }

  async pull() {
    const { files, database, merged } = await this.attempt('pull');
    expect(await this.state()).toEqual([merged, database]);
    this.base = baseAfterPull(this.base, files, merged);
  }

  async dump() {
    await dump(this.site.site, { out: `${this.site.dir}/seeds`, force: true });
    const [files, database] = await this.state();
    expect(files).toEqual(database);
    this.base = files;
  }

  /** Once the files' own changes are seeded too, nothing is left to do in either direction, and a clone is the same site. */
  async clone() {
    await this.pull();
    await this.seed();
    const report = await this.site.seed();
    expect([hasChanges(report), (await this.site.pull()).files]).toEqual([false, []]);
    const clone = await this.site.clone();
    const withoutFolderSettings = ({ structure, ...rest }) => ({
      ...rest,
      structure: structure.map((row) =>
        rest.pages.some((page) => page.internalId === row.internalId) ? row : [row.lineage, row.rank],
      ),
    });
    expect(withoutFolderSettings(await undated(clone))).toEqual(withoutFolderSettings(await undated(this.site)));
    await clone.site.close();
    this.unmodelled.clear();
  }

  /** Works on a branch, goes back to main and adds a page there, and merges. The editor goes on working meanwhile. */
  async branch(a, b) {
    const commit = async () => {
      await this.seed();
      await this.checkIdentity();
      this.git('add', '-A');
      this.git('commit', '--allow-empty', '-m', 'Work');
    };
    await commit();
    this.git('checkout', '-B', 'topic');
    this.addFile(0, b);
    this[pick(['renameFile', 'removeFile', 'editFile'], b)](a, b);
    await commit();
    await this.editPage(b, a);
    this.git('checkout', 'main');
    this.addFile(0, a);
    await commit();
    this.git('merge', '--no-edit', 'topic');
    await commit();
  }

  /** No page ever gets another id, and every address that a page has had still leads somewhere. */
  async checkIdentity() {
    const { pages, redirects } = await this.site.contents();
    const served = new Set([...pages.map(({ pageId }) => pageId), ...redirects.map((redirect) => redirect.path)]);
    for (const { key, lang, internalId, pageId } of pages) {
      expect([key, internalId]).toEqual([key, this.ids.get(key) ?? internalId]);
      this.ids.set(key, internalId);
      const addresses = (this.addresses.get(`${key} ${lang}`) ?? new Set()).add(pageId);
      this.addresses.set(`${key} ${lang}`, addresses);
      expect([...addresses].filter((address) => !served.has(address))).toEqual([]);
    }
  }
}
