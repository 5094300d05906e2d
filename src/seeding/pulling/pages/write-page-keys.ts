import type { Row } from '../../../db/tables.js';
import { type FilePage, hasLastmodByLanguage } from '../../planning/pages/page-tree.js';
import { FORMS } from '../../table-forms.js';
import type { FrontMatterValue } from '../page-text/edit-page-text.js';
import { changedFields } from '../stored-content.js';
import type { PageEdit } from './page-edit.js';

/** The keys that are about a whole page. Each is changed in every file that has it, or else added to the main file. */
export class PageKeys {
  /** The main file comes first in `edits`. */
  constructor(private readonly edits: readonly PageEdit[]) {}

  set(key: string, name: string, value: FrontMatterValue): void {
    const saying = this.edits.filter((edit) => edit.has(key));
    for (const edit of saying.length > 0 ? saying : this.edits.slice(0, 1)) edit.set(key, name, value);
  }

  remove(key: string): void {
    for (const edit of this.edits) edit.remove(key);
  }
}

/** Makes a page's files say what its row of `structure` does, but for its place. `given` is what they say now. */
export function writePageKeys(keys: PageKeys, page: FilePage, given: Readonly<Row>, stored: Readonly<Row>): void {
  for (const column of changedFields('structure', given, stored)) {
    const value = stored[column] ?? null;
    const name = FORMS.structure.columns.includes(column) ? column : `structure.${column}`;
    if (column === 'priority') writePriority(keys, page, given.priority === null, value);
    else if (value === null) keys.remove(`structure.${column}`);
    else keys.set(`structure.${column}`, name, value);
  }
  if (statesLastmod(page) && given.lastmod !== stored.lastmod)
    keys.set('structure.lastmod', 'lastmod', stored.lastmod ?? '');
}

/** A page that states no date gets the day on which it is seeded, so `pull` adds none. */
export function statesLastmod(page: FilePage): boolean {
  return 'lastmod' in page.structure.row && !hasLastmodByLanguage(page);
}

function writePriority(keys: PageKeys, page: FilePage, wasHidden: boolean, priority: Row[string]): void {
  if (priority === null || wasHidden) keys.set('steering.hidden', 'hidden', priority === null);
  const stated = page.structure.row.priority ?? FORMS.structure.defaults.priority;
  if (priority !== null && priority !== stated) keys.set('structure.priority', 'priority', priority);
}
