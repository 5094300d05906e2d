import type { Row } from '../../db/tables.js';
import { FORMS } from '../table-forms.js';
import { type FilePage, isNotFoundPage, pageIdOf } from './page-tree.js';
import type { SeedRow } from './seed-row.js';

const NOT_FOUND_TEMPLATE = '404.tmpl';

/** The row of `structure` that a page's files stand for, but for its place. */
export function structureRow(page: FilePage, id: number, hasTemplate: (name: string) => boolean): SeedRow {
  const { row: said, places } = page.structure;
  const { defaults } = FORMS.structure;
  const notFound = isNotFoundPage(page);
  const hidden = page.steering.row.hidden ?? (notFound && (said.priority ?? null) === null);
  const row: Row = Object.assign({}, defaults, said);
  row.internalId = typeof said.internalId === 'string' ? said.internalId : id;
  row.template =
    said.template ?? (notFound && hasTemplate(NOT_FOUND_TEMPLATE) ? NOT_FOUND_TEMPLATE : String(defaults.template));
  row.priority = hidden ? null : (said.priority ?? Number(defaults.priority));
  return { row, file: page.file, line: 1, places };
}

/** Its rows of `pages`, one for each language. */
export function pageRows(page: FilePage, internalId: number): SeedRow[] {
  return [...page.versions].map(([lang, { source, pages, steering }]) => {
    const { slug } = steering.places;
    const places = slug ? { pageId: slug, ...pages.places } : pages.places;
    return {
      row: Object.assign({}, pages.row, { pageId: pageIdOf(page, lang), lang, internalId }),
      file: source.file,
      line: 1,
      places,
    };
  });
}
