import { encodePath } from '../../../content/page-id.js';
import { batches, keyOf, type TableName } from '../../../content/writing/keys.js';
import type { Row } from '../../../db/tables.js';
import type { Site } from '../../../site/site.js';
import { SeedFolder } from '../../files/seed-folder.js';
import { newReview, refuseFaults } from '../../findings.js';
import { loopsOfPages } from '../../lists/page-loops.js';
import type { LockedParent } from '../../lock/lock.js';
import { namesOf } from '../../lock/page-names.js';
import { aliasPath } from '../../planning/pages/alias-rows.js';
import { readVersion } from '../../planning/pages/front-matter.js';
import { pageFiles } from '../../planning/pages/page-files.js';
import { pageRows, structureRow } from '../../planning/pages/page-rows.js';
import { type FilePage, isNotFoundPage, pageIdOf, pageTree } from '../../planning/pages/page-tree.js';
import { ranksById } from '../../planning/pages/ranks-by-id.js';
import { TemplateCheck } from '../../planning/template-check.js';
import { byTable } from '../../table-forms.js';
import type { DraftFolder } from '../draft-folder.js';
import { asSeeded } from '../stored-content.js';
import type { Arrangement } from './move-files.js';
import { PageEdit } from './page-edit.js';
import { writeLists } from './page-lists.js';
import { rankLikeDatabase } from './rank-like-database.js';
import { PageKeys, writePageKeys } from './write-page-keys.js';
import { writeVersion } from './write-version.js';

/** Writes the database's content into page files that are in their places already. */
export class PageWriter {
  /** The keys of the rows that the page files hold, by table. */
  readonly written: Record<TableName, Set<string>> = byTable(() => new Set());
  /** The edits of each page's files, with that of the default language first. */
  private readonly edits = new Map<number, PageEdit[]>();
  private readonly ids: ReadonlyMap<FilePage, number>;

  private constructor(
    private readonly site: Site,
    private readonly arrangement: Arrangement,
    private readonly pages: ReadonlyMap<number, FilePage>,
  ) {
    this.ids = new Map([...pages].map(([id, page]) => [page, id]));
    const isMain = (edit: PageEdit): number => Number(edit.version.source.lang === site.settings.defaultLang);
    for (const [id, { versions }] of pages) {
      const edits = [...versions.values()].map((version) => new PageEdit(version));
      this.edits.set(
        id,
        edits.sort((a, b) => isMain(b) - isMain(a)),
      );
    }
  }

  /** Reads the page files again, because moving them has changed what they say. */
  static async open(site: Site, draft: DraftFolder, arrangement: Arrangement): Promise<PageWriter> {
    const { plan, placements, languages } = arrangement;
    const review = newReview();
    const seeds = await new SeedFolder(site.folder).read(review, draft.files());
    const files = pageFiles(seeds, { languages, defaultLang: site.settings.defaultLang }, review);
    const tree = pageTree(
      files.map((file) => readVersion(file, plan.columns, review)),
      review.faults,
    );
    refuseFaults(review);
    const bySource = new Map(tree.map((page) => [page.source, page]));
    const pages = [...placements].flatMap(([id, { source }]): [number, FilePage][] => {
      const page = bySource.get(source);
      return page ? [[id, page]] : [];
    });
    return new PageWriter(site, arrangement, new Map(pages));
  }

  async writeTo(draft: DraftFolder): Promise<void> {
    const { plan, stored } = this.arrangement;
    plan.lock.rename(new Map([...this.pages].map(([id, page]) => [id, namesOf(page)])));
    for (const ids of batches(this.pages.keys())) await this.writeVersions(ids);
    const { has } = new TemplateCheck(this.site, newReview());
    for (const [internalId, page] of this.pages) {
      const row = asSeeded('structure', stored.site.structure.get(internalId) ?? {});
      writePageKeys(this.keysOf(internalId), page, structureRow(page, internalId, has).row, row);
      this.written.structure.add(keyOf('structure', { internalId }));
    }
    for (const parent of ['' as const, ...this.pages.keys()]) this.writePlaces(parent);
    await this.writeAliases();
    for (const edits of this.edits.values()) for (const edit of edits) edit.writeTo(draft);
  }

  private keysOf(id: number): PageKeys {
    return new PageKeys(this.edits.get(id) ?? []);
  }

  private async writeVersions(ids: readonly number[]): Promise<void> {
    const { plan, stored, placements } = this.arrangement;
    const given = ids.flatMap((id) => {
      const page = this.pages.get(id);
      return page ? pageRows(page, id, plan.columns).map(({ row }) => ({ id, page, row })) : [];
    });
    const rows = await stored.rows(
      'pages',
      given.map(({ row }) => row),
    );
    const loops = await loopsOfPages(stored.queries.db, ids, plan);
    for (const { id, page, row } of given) {
      const [key, lang] = [keyOf('pages', row), String(row.lang)];
      const [edit, wanted] = [this.edits.get(id)?.find(({ version }) => version.source.lang === lang), rows.get(key)];
      if (!edit || !wanted) continue;
      writeVersion(edit, row, wanted, {
        above: this.addressOf(placements.get(id)?.parent ?? '', lang),
        name: page.name,
      });
      this.written.pages.add(key);
      for (const loopRow of writeLists(edit, loops.get(key), wanted)) this.written.loops.add(keyOf('loops', loopRow));
    }
  }

  /** The address that the slugs of a page's children are added to. A page that lacks the language lends its name. */
  private addressOf(id: LockedParent, lang: string): string {
    const { stored, placements } = this.arrangement;
    const page = id === '' ? undefined : this.pages.get(id);
    if (id === '' || !page) return lang;
    const own = page.versions.has(lang) ? stored.addressesOf(id).get(lang) : undefined;
    return own?.replace(/\/$/, '') ?? `${this.addressOf(placements.get(id)?.parent ?? '', lang)}/${page.name}`;
  }

  /** Writes the ids and the ranks of one parent's children, as far as the files are to state them. */
  private writePlaces(parent: LockedParent): void {
    const { plan, stored } = this.arrangement;
    const [ids, ranks, listed] = [new Map<FilePage, number>(), new Map<FilePage, number>(), new Set<number>()];
    for (const id of stored.children.get(parent) ?? []) {
      const [page, rank] = [this.pages.get(id), stored.site.structure.get(id)?.rank];
      if (typeof rank !== 'number') continue;
      if (page) ids.set(page, id);
      if (page) ranks.set(page, rank);
      else listed.add(rank);
    }
    if (ids.size === 0) return;

    const isNew = (page: FilePage): boolean => !plan.pages.has(ids.get(page) ?? -1);
    const statesId = (page: FilePage): boolean =>
      isNotFoundPage(page) || typeof page.structure.row.internalId === 'number';
    const others = [...ids.keys()].filter((page) => !isNew(page) && !isNotFoundPage(page));
    const allStateIds = others.length > 0 && others.every(statesId);
    for (const [page, id] of ids) {
      const needsId = id === this.site.settings.status404 || (isNew(page) && allStateIds);
      if (needsId && !statesId(page)) this.keysOf(id).set('structure.internalId', 'id', id);
    }

    const before = plan.lock.pins.filter((pin) => pin.parent === parent);
    const idOf = (folder: FilePage): number | undefined => this.ids.get(folder);
    const byId = ranksById(parent === '' ? undefined : this.pages.get(parent), idOf, this.site.config.collections);
    const { restated, pins } = rankLikeDatabase({ parent, ids, ranks, listed, byId, isNew }, before);
    for (const page of restated)
      this.keysOf(ids.get(page) ?? -1).set('structure.rank', 'rank', ranks.get(page) ?? null);
    if (pins !== before) plan.lock.pins = [...plan.lock.pins.filter((pin) => pin.parent !== parent), ...pins];
  }

  /** An alias stays for as long as the database's redirect still leads to the page that had it. */
  private async writeAliases(): Promise<void> {
    const { plan, stored } = this.arrangement;
    const given = new Map<string, Row>();
    for await (const { row, index } of plan.rows('redirects'))
      if (index === undefined) given.set(String(row.path), row);
    const rows = await stored.rows('redirects', [...given.values()]);
    for (const [path, row] of given) {
      const { lang, internalId } = rows.get(keyOf('redirects', row)) ?? {};
      const holds = lang === row.lang && internalId === row.internalId && this.written.pages.has(keyOf('pages', row));
      if (holds) this.written.redirects.add(keyOf('redirects', { path }));
    }

    for (const [id, edits] of this.edits) {
      for (const edit of edits) {
        const { aliases, source } = edit.version;
        const page = plan.pages.get(id);
        if (!page || aliases.length === 0) continue;
        const paths = aliases.flatMap(({ path: typed }) => {
          const path = aliasPath(typed, pageIdOf(page, source.lang));
          if (given.has(path) && !this.written.redirects.has(keyOf('redirects', { path }))) return [];
          // A relative alias would move along with its page.
          return aliasPath(typed, stored.addressesOf(id).get(source.lang) ?? '') === path
            ? typed
            : `/${encodePath(path)}`;
        });
        if (String(paths) !== String(aliases.map(({ path }) => path))) edit.set('aliases', 'aliases', paths);
      }
    }
  }
}
