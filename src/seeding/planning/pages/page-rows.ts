import type { Row } from '../../../db/tables.js';
import { listRows } from '../../lists/list-rows.js';
import { FORMS } from '../../table-forms.js';
import type { Columns } from '../cells/columns.js';
import type { SeedRow } from '../seed-row.js';
import { type FilePage, hasLastmodByLanguage, isNotFoundPage, pageIdOf } from './page-tree.js';

const NOT_FOUND_TEMPLATE = '404.tmpl';

/** Builds a page's row of `structure` from its files, without its lineage and rank. */
export function structureRow(page: FilePage, id: number, hasTemplate: (name: string) => boolean): SeedRow {
  const { row: said, places } = page.structure;
  const { defaults } = FORMS.structure;
  const notFound = isNotFoundPage(page);
  const hidden = page.steering.row.hidden ?? (notFound && (said.priority ?? null) === null);
  const row: Row = Object.assign({}, defaults, said);
  row.internalId = typeof said.internalId === 'string' ? said.internalId : id;
  row.template =
    said.template ?? (notFound && hasTemplate(NOT_FOUND_TEMPLATE) ? NOT_FOUND_TEMPLATE : String(defaults.template));
  if (page.versions.size === 0) row.lastmod = null;
  row.priority = hidden ? null : (said.priority ?? Number(defaults.priority));
  return { row, file: page.file, line: 1, places };
}

/** The page's rows of `pages`, one for each language. */
export function pageRows(page: FilePage, internalId: number, columns: Columns): SeedRow[] {
  const dateColumn = hasLastmodByLanguage(page) && columns.custom('pages', 'lastmod', { file: page.file }, []);
  return [...page.versions].map(([lang, { source, pages, structure, steering }]) => {
    const { slug } = steering.places;
    const places = slug ? { pageId: slug, ...pages.places } : pages.places;
    const row: Row = Object.assign({}, pages.row, { pageId: pageIdOf(page, lang), lang, internalId });
    if (dateColumn) row[dateColumn] ??= structure.row.lastmod ?? null;
    return { row, file: source.file, line: 1, places };
  });
}

/** The rows of `loops` that the lists and maps in the page's files stand for. */
export function loopRows({ versions }: FilePage, internalId: number): SeedRow[] {
  return [...versions].flatMap(([lang, { lists }]) => {
    const rows = listRows(new Map([...lists].map(([name, { list }]) => [name, list])));
    return [...lists].flatMap(([name, { place }]) =>
      (rows.get(name) ?? []).map((row) => ({ row: { lang, internalId, ...row }, ...place })),
    );
  });
}
