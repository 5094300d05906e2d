import type { Edit } from '../../content/writing/edit.js';
import { Refusal } from '../forms/refusal.js';
import { valuesOf } from '../pages/page-values.js';
import { requestedNode } from '../pages/requested.js';
import { loadPage } from '../pages/stored-page.js';
import type { Visit } from '../requests/visit.js';
import { editorDb } from '../tables.js';
import { findEntry } from './log.js';
import { takeFromTrash } from './trash.js';
import { keepVersion } from './versions.js';
import type { Log } from './write-logged.js';

/** Undoes the deletion that this log entry records, and returns the id of the topmost restored page. */
export async function restorePage(visit: Visit, edit: Edit, log: Log, deletion: number): Promise<number> {
  const { queries } = edit;
  const db = editorDb(queries);
  const [entry, changes] = [await findEntry(db, deletion), await takeFromTrash(edit, deletion)];
  if (!entry || changes.length === 0) throw new Refusal(visit.texts.say('trash.gone'));
  const node = await requestedNode(visit, String(entry.internalId), queries);
  const done = { action: 'restorePage', internalId: node.internalId } as const;
  await log({ ...done, subject: entry.subject, changes });
  for (const language of visit.snapshot.languages.all) {
    const stored = await loadPage(queries, node, language);
    if (!stored.row) continue;
    const after = valuesOf(queries.schema, stored);
    await keepVersion(db, { ...done, lang: language.lang, author: visit.user.name, before: undefined, after });
  }
  return node.internalId;
}
