import type { Language } from '../../content/languages/language.js';
import { baseIn, basesAt } from '../../content/tree/addresses.js';
import { lineageUnder, nextRank, type TreeNode } from '../../content/tree/nodes.js';
import type { Queries } from '../../db/queries.js';
import type { Row } from '../../db/tables.js';

/** A page in one language as the database has it, whether it is published or a draft. */
export interface StoredPage {
  readonly node: TreeNode & Readonly<Row>;
  readonly language: Language;
  /** Its row of `pages`, unless it is not translated. */
  readonly row: Readonly<Row> | undefined;
  /** The pageId to which its slug is appended. */
  readonly base: string;
  /** Whether it is the missing translation of another language's home page. */
  readonly home?: boolean;
  /** Whether it is a new page, of which not even `node` is stored yet. */
  readonly planned?: boolean;
}

export async function loadPage({ db }: Queries, node: StoredPage['node'], language: Language): Promise<StoredPage> {
  const { lang } = language;
  const versions = db.selectFrom('pages').where('internalId', '=', node.internalId);
  const row = await versions.selectAll().where('lang', '=', lang).executeTakeFirst();
  const others = row ? [] : await versions.select(['lang', 'pageId']).execute();
  const home = others.some((other) => other.pageId === other.lang);
  return { node, language, row, home, base: baseIn(await basesAt(db, node.lineage), lang) };
}

/**
 * Prepares a new page that comes last under `parent`. Unless it is at the top level, it gets its previous sibling's
 * template.
 */
export async function planPage(
  queries: Queries,
  wanted: { internalId: number; parent: TreeNode | undefined; language: Language; template: string },
): Promise<StoredPage> {
  const { internalId, parent, language } = wanted;
  const { db } = queries;
  const lineage = lineageUnder(parent);
  const rank = await nextRank(db, lineage);
  const before = db
    .selectFrom('structure')
    .select('template')
    .where('lineage', '=', lineage)
    .where('rank', '=', rank - 1);
  const { template } = (parent && (await before.executeTakeFirst())) ?? wanted;
  const node = { internalId, lineage, rank, template, changefreq: null, priority: 0.5 };
  return { ...(await loadPage(queries, node, language)), planned: true };
}
