import { calendarDay } from '../../content/dates/calendar-day.js';
import { lineageBelow } from '../../content/lineage.js';
import { keyOf } from '../../content/writing/keys.js';
import type { Row } from '../../db/tables.js';
import type { Settings } from '../../lookup/settings.js';
import { fileNameFor, MAX_FOLDER_DEPTH } from '../file-name-for.js';
import type { Nested } from '../files/pages/front-matter.js';
import { frontMatterLists } from '../lists/stored-lists.js';
import type { Lock } from '../lock/lock.js';
import { fingerprintsOf } from '../merging/fingerprints.js';
import { pageFileText } from './page-file-text.js';
import type { SiteRows } from './site-rows.js';

/** A page that has pages under it, or the top of the tree. */
interface Folder {
  readonly id: number | '';
  /** Its path under `pages/`, with a slash at the end unless it is the top. */
  readonly path: string;
  readonly names: Set<string>;
  /** What the pageIds of its children start with. */
  above(lang: string): string;
}

/** The part of a site that page files can express: the pages that have a rank and a text, and the folders above them. */
export class PageFiles {
  /** Parents come first. */
  readonly ids = new Set<number>();
  /** The keys of the rows of `loops` that have been written as front matter. */
  readonly loopKeys = new Set<string>();
  /** The name that each page's files have been given. */
  readonly names = new Map<number, string[]>();
  private readonly parents = new Set<string>();
  private readonly folders = new Map<string, Folder>([
    ['', { id: '', path: '', names: new Set(), above: (lang) => lang }],
  ]);
  private first = true;

  /** A folder with no page has no file to state its id and its rank, so those are added to `lock`. */
  constructor(
    private readonly rows: SiteRows,
    withText: ReadonlySet<number>,
    private readonly settings: Settings,
    private readonly lock: Lock,
    /** Other pages get a folder of their own if a page is under them. */
    private readonly inOwnFolder: ReadonlyMap<number, boolean>,
  ) {
    const positions = new Set(['']);
    const byDepth = [...rows.tree].sort(([, a], [, b]) => String(a.lineage).length - String(b.lineage).length);
    const fitting = byDepth.filter(([id, row]) => {
      const lineage = String(row.lineage);
      const isPlaced = row.rank !== null && positions.has(lineage) && lineage.split(',').length < MAX_FOLDER_DEPTH;
      const isPlainFolder = (): boolean =>
        id !== settings.status404 && row.lastmod === null && Object.keys(fingerprintsOf('structure', row)).length === 0;
      return isPlaced && (withText.has(id) || isPlainFolder()) && positions.add(positionOf(row));
    });
    const isWritten = ([id, row]: [number, Row]): boolean => withText.has(id) || this.parents.has(positionOf(row));
    for (const entry of fitting.toReversed()) if (isWritten(entry)) this.parents.add(String(entry[1].lineage));
    for (const [id] of fitting.filter(isWritten)) this.ids.add(id);
  }

  async *files(): AsyncGenerator<{ path: string; text: string }> {
    for await (const { ids, rows } of this.rows.pagesOf(this.ids)) {
      const loops = await this.rows.loopsOf(ids);
      for (const id of ids) {
        const structure = this.rows.tree.get(id);
        const isOwn = ({ internalId }: Row): boolean => internalId === id;
        if (structure) yield* this.filesOf(structure, rows.filter(isOwn), loops.filter(isOwn));
      }
    }
  }

  private *filesOf(
    structure: Readonly<Row>,
    versions: readonly Row[],
    loops: readonly Row[],
  ): Generator<{ path: string; text: string }> {
    const folder = this.folders.get(String(structure.lineage));
    if (!folder) return;
    const id = Number(structure.internalId);
    const main = versions.find(({ lang }) => lang === this.settings.defaultLang) ?? versions[0];
    const isParent = this.parents.has(positionOf(structure));
    const name = this.name(id, main, folder, isParent || this.inOwnFolder.get(id) === true);
    const stem = folder.path + ((this.inOwnFolder.get(id) ?? isParent) ? `${name}/index` : name || 'index');
    folder.names.add(name.toLowerCase());
    this.names.set(id, [stem]);
    if (isParent) {
      const pageIds = new Map(versions.map(({ lang, pageId }) => [lang, String(pageId).replace(/\/$/, '')]));
      const above = (lang: string): string => pageIds.get(lang) ?? `${folder.above(lang)}/${name}`;
      this.folders.set(positionOf(structure), { id, path: `${folder.path}${name}/`, names: new Set(), above });
    }
    if (!main) this.lock.pins.push({ parent: folder.id, rank: Number(structure.rank), id });

    for (const page of versions) {
      const lang = String(page.lang);
      const { format, text } = pageFileText({
        page,
        structure: page === main ? structure : undefined,
        above: folder.above(lang),
        name,
        lists: this.lists(page, loops),
        datedByLanguage: isDatedByLanguage(structure, versions),
        whole: page === main && this.first,
      });
      yield { path: `pages/${stem}.${lang.replace(/[^\w-]/g, '-')}.${format === 'html' ? 'html' : 'md'}`, text };
    }
    this.first &&= !main;
  }

  private lists(page: Readonly<Row>, loops: readonly Row[]): Map<string, Nested> {
    const lists = [
      ...frontMatterLists(
        loops.filter(({ lang }) => lang === page.lang),
        () => false,
      ),
    ];
    for (const [, { rows }] of lists) for (const row of rows) this.loopKeys.add(keyOf('loops', row));
    return new Map(lists.map(([name, { list }]) => [name, list]));
  }

  /** A page is named after its slug. The home page's name is empty. */
  private name(id: number, main: Readonly<Row> | undefined, { path, names }: Folder, isParent: boolean): string {
    const isHome = main !== undefined && main.pageId === main.lang;
    if (path === '' && id === this.settings.status404) return '404';
    if (path === '' && isHome && !isParent && !names.has('')) return '';
    const [known] = [...(this.lock.names.get(id) ?? [])].find(([, isPresent]) => isPresent) ?? [];
    const had = known?.replace(/\/index$/, '').replace(/.*\//s, '') ?? '';
    const slug = isHome ? 'home' : (main?.pageId?.toString().replace(/.*\//s, '') ?? had);
    const isTaken = (name: string): boolean => names.has(name.toLowerCase());
    // A name such as "v1.0" has served as a file's before, so it need not become "v1-0".
    const keepsName = had === slug && /^[\p{L}\p{N}-]+(\.\d[\w-]*)+$/u.test(had) && !isTaken(had);
    return keepsName ? had : fileNameFor(isHome || !main ? slug : String(main.pageId), id, isTaken);
  }
}

/** Whether a `lastmod` in each file reads back as these rows. */
function isDatedByLanguage(structure: Readonly<Row>, versions: readonly Row[]): boolean {
  const days = [...new Set(versions.flatMap(({ lastmod }) => lastmod ?? []))].sort();
  return days.length > 1 && days.every((day) => calendarDay(day) === day) && days.at(-1) === structure.lastmod;
}

function positionOf({ lineage, rank }: Readonly<Row>): string {
  return lineageBelow({ lineage: String(lineage), rank: Number(rank) });
}
