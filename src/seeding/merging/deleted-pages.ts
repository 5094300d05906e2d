import { keyOf, type TableName } from '../../content/writing/keys.js';
import type { Row } from '../../db/tables.js';
import { loopRows, pageRows } from '../planning/pages/page-rows.js';
import type { Plan } from '../planning/planner.js';
import type { StoredSite } from '../planning/stored-site.js';
import { fingerprintsOf } from './fingerprints.js';
import type { Merge } from './merge.js';

/**
 * Keeps a page that the database has deleted from being published again just because its file was away for a while,
 * as on another branch. Call it before the merge. A file that returns with another title or body is a new page.
 */
export async function keepDeletedPages({ edit, memory }: Merge, plan: Plan, stored: StoredSite): Promise<void> {
  const leaving = [...memory.without('pages', plan.origins.pages)];
  const present = await edit.get('pages', leaving);
  for (const key of leaving.map((row) => keyOf('pages', row))) {
    const { title = null, body = null } = memory.get('pages', key)?.fields ?? {};
    if (!present.has(key)) memory.set('deleted', key, { fields: { title, body } });
  }

  const asIfSeeded = (table: TableName, row: Readonly<Row>): void =>
    memory.set(table, keyOf(table, row), { fields: fingerprintsOf(table, row) });
  const stayingDeleted = new Set<string>();
  const returning = memory.keys('deleted').filter((key) => plan.origins.pages.has(key));
  for (const [internalId, page] of returning.length > 0 ? plan.pages : []) {
    const keys = [...page.versions.keys()].map((lang) => keyOf('pages', { lang, internalId }));
    if (!keys.some((key) => memory.get('deleted', key))) continue;
    for (const { row } of pageRows(page, internalId, plan.columns)) {
      const [was, is] = [memory.get('deleted', keyOf('pages', row))?.fields, fingerprintsOf('pages', row)];
      if (!was || was.title !== (is.title ?? null) || was.body !== (is.body ?? null)) continue;
      if ((await edit.get('pages', [row])).size > 0) continue;
      asIfSeeded('pages', row);
      stayingDeleted.add(keyOf('pages', row));
    }
    const node = plan.tree.get(internalId);
    if (!node || stored.structure.has(internalId) || !keys.every((key) => stayingDeleted.has(key))) continue;
    const { given, place } = node;
    memory.set('structure', keyOf('structure', given.row), { fields: fingerprintsOf('structure', given.row), place });
    for (const { row } of loopRows(page, internalId)) asIfSeeded('loops', row);
  }
  for (const key of returning) memory.forget('deleted', key);
  if (stayingDeleted.size === 0) return;
  for await (const { row } of plan.rows('redirects'))
    if (stayingDeleted.has(keyOf('pages', row))) asIfSeeded('redirects', row);
}
