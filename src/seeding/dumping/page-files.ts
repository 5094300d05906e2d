import { lineageBelow } from '../../content/lineage.js';
import type { Row } from '../../db/tables.js';
import type { Settings } from '../../lookup/settings.js';
import { pageFileText } from './page-file-text.js';
import type { SiteRows } from './site-rows.js';

/** Deeper pages are written as rows, so that no path grows too long for a file system. */
const MAX_DEPTH = 12;
const MAX_NAME_LENGTH = 40;
/** Names that mean something else to `seed`, or to Windows. */
const RESERVED = /^(index|404|__macosx|con|prn|aux|nul|(com|lpt)\d)$|___jb_/;

/** A page that has pages under it, or the top of the tree. */
interface Folder {
  readonly path: string;
  readonly names: Set<string>;
  /** What the pageIds of its children start with. */
  above(lang: string): string;
}

/** The part of a site that page files can express: pages that have a text and a rank, under parents that do. */
export class PageFiles {
  /** Parents first. */
  readonly ids = new Set<number>();
  private readonly parents = new Set<string>();
  private readonly folders = new Map<string, Folder>([
    ['', { path: 'pages', names: new Set(), above: (lang) => lang }],
  ]);
  private first = true;

  constructor(
    private readonly rows: SiteRows,
    withText: ReadonlySet<number>,
    private readonly settings: Settings,
  ) {
    const positions = new Set(['']);
    const byDepth = [...rows.tree].sort(([, a], [, b]) => String(a.lineage).length - String(b.lineage).length);
    for (const [id, row] of byDepth) {
      const lineage = String(row.lineage);
      if (!withText.has(id) || row.rank === null || !positions.has(lineage) || lineage.split(',').length >= MAX_DEPTH)
        continue;
      this.ids.add(id);
      this.parents.add(lineage);
      positions.add(positionOf(row));
    }
  }

  async *files(): AsyncGenerator<{ path: string; text: string }> {
    for await (const { ids, rows } of this.rows.pagesOf(this.ids)) {
      for (const id of ids) {
        const structure = this.rows.tree.get(id);
        if (structure)
          yield* this.filesOf(
            structure,
            rows.filter(({ internalId }) => internalId === id),
          );
      }
    }
  }

  private *filesOf(structure: Readonly<Row>, versions: readonly Row[]): Generator<{ path: string; text: string }> {
    const folder = this.folders.get(String(structure.lineage));
    const main = versions.find(({ lang }) => lang === this.settings.defaultLang) ?? versions[0];
    if (!folder || !main) return;
    const isParent = this.parents.has(positionOf(structure));
    const name = this.name(structure, main, folder, isParent);
    folder.names.add(name);
    const stem = `${folder.path}/${isParent ? `${name}/index` : name || 'index'}`;
    if (isParent) {
      const pageIds = new Map(versions.map(({ lang, pageId }) => [lang, String(pageId).replace(/\/$/, '')]));
      const above = (lang: string): string => pageIds.get(lang) ?? `${folder.above(lang)}/${name}`;
      this.folders.set(positionOf(structure), { path: `${folder.path}/${name}`, names: new Set(), above });
    }
    for (const page of versions) {
      const lang = String(page.lang);
      const speaks = page === main;
      const parts = {
        page,
        structure: speaks ? structure : undefined,
        above: folder.above(lang),
        name,
        whole: speaks && this.first,
      };
      const { format, text } = pageFileText(parts);
      yield { path: `${stem}.${lang.replace(/[^\w-]/g, '-')}.${format === 'html' ? 'html' : 'md'}`, text };
    }
    this.first = false;
  }

  /** After its slug, as far as every file system allows. Empty for the home page. */
  private name(
    { internalId, lineage }: Readonly<Row>,
    { pageId, lang }: Readonly<Row>,
    { names }: Folder,
    isParent: boolean,
  ): string {
    if (lineage === '' && internalId === this.settings.status404) return '404';
    if (lineage === '' && pageId === lang && !isParent && !names.has('')) return '';
    const slug = pageId === lang ? 'home' : (String(pageId).split('/').findLast(Boolean) ?? '');
    const letters = [...slug.toLowerCase().replace(/[^\p{L}\p{M}\p{N}_-]+/gu, '-')];
    let name = letters
      .slice(0, MAX_NAME_LENGTH)
      .join('')
      .replace(/^-+|-+$/g, '')
      .normalize();
    if (name === '' || RESERVED.test(name)) name = `page-${internalId}`;
    while (names.has(name)) name += `-${internalId}`;
    return name;
  }
}

function positionOf({ lineage, rank }: Readonly<Row>): string {
  return lineageBelow({ lineage: String(lineage), rank: Number(rank) });
}
