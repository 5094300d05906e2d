import { languageTagAdvice } from '../../content/languages/language-tag-advice.js';
import { keyOf, type TableName } from '../../content/writing/keys.js';
import { newRowFaults } from '../../content/writing/row-rules.js';
import type { Schema } from '../../db/schema.js';
import { formatPlace } from '../../errors.js';
import type { Site } from '../../site/site.js';
import type { Seeds } from '../files/seed-folder.js';
import type { Review } from '../findings.js';
import type { Lock } from '../lock/lock.js';
import { namesOf } from '../lock/page-names.js';
import type { Memory } from '../merging/memory.js';
import type { Progress } from '../progress.js';
import { byTable } from '../table-forms.js';
import { Columns } from './cells/columns.js';
import { HiddenCheck } from './hidden-check.js';
import { LanguageList } from './language-list.js';
import { PageIndex } from './page-index.js';
import { aliasRows } from './pages/alias-rows.js';
import { assignIds } from './pages/assign-ids.js';
import { fileTree, type TreeNode } from './pages/file-tree.js';
import { readVersion } from './pages/front-matter.js';
import { pageFiles } from './pages/page-files.js';
import { loopRows, pageRows, structureRow } from './pages/page-rows.js';
import { type FilePage, pageTree, warnOfUntranslatedParent } from './pages/page-tree.js';
import { type Prospect, resolveReferences } from './references.js';
import { type Origin, placeOf, type SeedRow } from './seed-row.js';
import type { StoredSite } from './stored-site.js';
import { tableRows } from './table-rows.js';
import { TemplateCheck } from './template-check.js';
import { checkUnreadTables } from './unread-tables.js';

/** These tables can have too many rows to hold in memory, so their rows are streamed. */
export const STREAMED = ['pages', 'values', 'loops', 'redirects'] as const;
export type Streamed = (typeof STREAMED)[number];

/** The checked content of the seed files. */
export interface Plan {
  readonly columns: Columns;
  readonly renumbered: ReadonlyMap<number, number>;
  /** Where each row is given, by `keyOf`. */
  readonly origins: Readonly<Record<TableName, ReadonlyMap<string, Origin>>>;
  readonly languages: readonly SeedRow[];
  readonly tree: ReadonlyMap<number, TreeNode>;
  /** The pages that are given as page files, by id, each after its parent. */
  readonly pages: ReadonlyMap<number, FilePage>;
  /** What the lock file says, with the ids and names that the pages have now. */
  readonly lock: Lock;
  /** Reads the table's files once more. */
  rows(table: Streamed): AsyncIterable<SeedRow>;
}

export interface PlanContext {
  readonly site: Site;
  readonly schema: Schema;
  readonly stored: StoredSite;
  readonly memory: Memory;
  readonly review: Review;
  readonly progress: Progress;
}

/** Reads every file and notes every fault. It keeps the rows' keys and URLs, but never a CSV file's texts. */
export class Planner {
  private readonly columns: Columns;
  private readonly hidden: HiddenCheck;
  private readonly origins = byTable(() => new Map<string, Origin>());
  /** The tables with a file that could not be read to its end. Rows that seem to be missing from them may exist. */
  private readonly broken = new Set<TableName>();

  constructor(
    private readonly seeds: Seeds,
    private readonly context: PlanContext,
  ) {
    this.columns = new Columns(context.schema, context.review);
    this.hidden = new HiddenCheck(context.site);
  }

  async plan(): Promise<Plan> {
    const { site, stored, memory, review, progress } = this.context;
    const { columns, origins } = this;
    const languageRows = [...this.listed('lang')].filter((given) => this.admit('lang', given));
    const languages = this.languageList(languageRows);
    const lock = this.seeds.lockFile.read();
    const { tree, pages, renumbered } = await this.planTree(languages, lock);
    const filed = {
      pages: [...pages].flatMap(([id, page]) => pageRows(page, id, columns)),
      values: [],
      loops: [...pages].flatMap(([id, page]) => loopRows(page, id)),
      redirects: aliasRows(pages, review.warnings),
    };

    const formerIds = new Map([...renumbered].map(([from, to]) => [to, from]));
    const prospect: Prospect = {
      languages,
      pages: new PageIndex(stored, renumbered, lock, review),
      defaultLang: site.settings.defaultLang,
      origin: URL.parse(site.config.baseUrl ?? '')?.origin ?? '',
      hasId: (id) => this.broken.has('structure') || tree.has(id) || stored.structure.has(id),
      hasPage: async (page) =>
        origins.pages.has(keyOf('pages', { ...page })) ||
        stored.hasPage(page.lang, formerIds.get(page.internalId) ?? page.internalId),
    };
    const rows = (table: Streamed): AsyncIterable<SeedRow> => this.resolved(table, filed[table], prospect);
    for (const table of STREAMED) {
      for await (const given of rows(table)) {
        this.check(table, given, prospect);
        if (progress.tick('checking')) await progress.pause();
      }
    }
    // A folder with no rows at all changes nothing, so it cannot lose any.
    const isEmpty = Object.values(origins).every(({ size }) => size === 0);
    if (!isEmpty) checkUnreadTables(this.seeds.tableFiles, origins, memory, review.faults);
    return { columns, renumbered, origins, languages: languageRows, tree, pages, lock, rows };
  }

  /** The files' languages, and those of the database that no file is taking away. */
  private languageList(rows: readonly SeedRow[]): LanguageList {
    const { stored, memory, review } = this.context;
    const own = stored.languages.filter((row) => !memory.get('lang', keyOf('lang', row)));
    const languages = new LanguageList([
      ...new Set([...own, ...rows.map(({ row }) => row)].map(({ lang }) => String(lang))),
    ]);
    for (const given of rows) {
      const { lang, fallback } = given.row;
      const advice = languageTagAdvice(String(lang));
      if (advice) review.warnings.add(placeOf(given, 'lang'), advice, `tag ${lang}`);
      if (typeof fallback !== 'string') continue;
      given.row.fallback = languages.spell(fallback);
      if (!languages.find(fallback)) review.faults.add(placeOf(given, 'fallback'), languages.unknown(fallback));
    }
    return languages;
  }

  private async planTree(languages: LanguageList, lock: Lock): Promise<Pick<Plan, 'tree' | 'pages' | 'renumbered'>> {
    const { site, stored, memory, review } = this.context;
    const { status404, defaultLang } = site.settings;
    const templates = new TemplateCheck(site, review);
    const admit = (given: SeedRow, hasText: boolean): boolean => {
      if (hasText) templates.check(String(given.row.template), placeOf(given, 'template'));
      return this.admit('structure', given);
    };
    const listed = [...this.listed('structure')].filter((given) => admit(given, true));
    const files = pageFiles(this.seeds, { languages, defaultLang, isIncomplete: this.broken.has('lang') }, review);
    if (files.some(({ text }) => !text)) this.broken.add('structure');
    const versions = files.map((file) => readVersion(file, this.columns, review));
    const pages = pageTree(versions, review.faults);
    const listedIds = new Set(listed.map(({ row }) => row.internalId));
    const { ids, renumbered } = await assignIds(pages, { stored, memory, lock, status404, listed: listedIds, review });

    const structure = new Map([...ids].map(([page, id]) => [page, structureRow(page, id, templates.has)]));
    const admitted = new Set(
      [...structure].filter(([page, given]) => admit(given, page.versions.size > 0)).map(([page]) => page),
    );
    if ([...structure.values()].some(({ row }) => typeof row.internalId !== 'number')) this.broken.add('structure');
    const storedParent = (lineage: string): number | undefined => {
      const id = stored.parentAt(lineage);
      return typeof id === 'number' && !memory.get('structure', keyOf('structure', { internalId: id }))
        ? id
        : undefined;
    };
    const { collections } = site.config;
    const tree = fileTree({ listed, pages: structure, pins: lock.pins, collections, storedParent }, review);
    const placed = new Map(pages.filter((page) => admitted.has(page)).map((page) => [Number(ids.get(page)), page]));
    lock.rename(new Map([...placed].map(([id, page]) => [id, namesOf(page)])));
    for (const page of pages) warnOfUntranslatedParent(page, review.warnings);
    return { tree, pages: placed, renumbered };
  }

  private *listed(table: TableName): Generator<SeedRow> {
    const { faults } = this.context.review;
    for (const source of this.seeds.tableFiles.filter((file) => file.table === table)) {
      try {
        yield* tableRows(source, this.columns, faults);
      } catch (error) {
        faults.caught(error);
        this.broken.add(table);
      }
    }
  }

  private async *resolved(table: Streamed, filed: readonly SeedRow[], prospect: Prospect): AsyncGenerator<SeedRow> {
    yield* filed;
    for (const given of this.listed(table)) {
      if (await resolveReferences(table, given, prospect, this.context.review.faults)) yield given;
    }
  }

  /** Checks a row on its own and records its origin. Returns false if another row has the same key. */
  private admit(table: TableName, given: SeedRow): boolean {
    const { faults } = this.context.review;
    const { row, file, line, places } = given;
    for (const { column, message } of newRowFaults(table, row)) faults.add(placeOf(given, column), message);
    const key = keyOf(table, row);
    const twin = this.origins[table].get(key);
    if (!twin) {
      // The rows of `structure` stay in memory anyway. Of other rows only the place is kept, so that their text is
      // freed.
      this.origins[table].set(key, table === 'structure' ? given : { file, line, places });
      return true;
    }
    const [what, column] =
      table === 'structure' ? [`The id ${row.internalId}`, 'internalId'] : [`This row of ${table}`, ''];
    faults.add(placeOf(given, column), `${what} is given twice: also at ${formatPlace(placeOf(twin, column))}`);
    return false;
  }

  private check(table: Streamed, given: SeedRow, { languages, pages, hasId }: Prospect): void {
    const { review } = this.context;
    const { lang, internalId, pageId } = given.row;
    if (!this.admit(table, given)) return;
    if (typeof lang === 'string' && !languages.find(lang) && !this.broken.has('lang')) {
      review.faults.add(placeOf(given, 'lang'), languages.unknown(lang), `language ${lang}`);
    }
    if (typeof internalId === 'number' && !hasId(internalId)) {
      review.faults.add(
        placeOf(given, 'internalId'),
        `There is no page with the id ${internalId}: no page file states it, and structure has no such row.`,
      );
    }
    if (table !== 'pages' || !pageId) return;
    pages.add(given);
    const hider = this.hidden.by(String(pageId));
    if (hider) review.warnings.add(placeOf(given, 'pageId'), `The page "${pageId}" is hidden by ${hider}.`);
  }
}
