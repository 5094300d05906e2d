import { findNode } from '../../content/tree/nodes.js';
import { putPage } from '../../content/tree/put-page.js';
import type { Edit } from '../../content/writing/edit.js';
import type { Action } from '../history/log.js';
import { keepVersion } from '../history/versions.js';
import type { Log } from '../history/write-logged.js';
import type { Visit } from '../requests/visit.js';
import { editorDb } from '../tables.js';
import { columnsOf, type PageValues, valuesOf } from './page-values.js';
import { refuseAddedHtml } from './refuse-added-html.js';
import { loadPage, type StoredPage } from './stored-page.js';

interface Saving {
  readonly stored: StoredPage;
  readonly changes: PageValues;
  /** The action to log. By default it follows from the changes. */
  readonly action?: Action;
}

/** Writes a page's changes, with its log entry and its version, and says whether anything changed. */
export async function savePage(visit: Visit, edit: Edit, log: Log, saving: Saving): Promise<boolean> {
  const { stored, action = actionOf(saving) } = saving;
  const { queries } = edit;
  const { node, language } = stored;
  const { internalId } = node;
  const { structure, page } = columnsOf(queries.schema, stored, saving.changes);
  refuseAddedHtml(visit, stored, page);
  const placed = await edit.put('structure', [{ ...(stored.planned ? node : { internalId }), ...structure }]);
  const changes = placed.concat(await putPage(edit, node, language.lang, page));
  if (changes.length === 0) return false;

  const saved = await loadPage(queries, (await findNode(queries.db, internalId)) ?? node, language);
  const where = { internalId, lang: language.lang, action };
  await log({ ...where, subject: String(saved.row?.title || saved.row?.pageId), changes });
  await keepVersion(editorDb(queries), {
    ...where,
    author: visit.user.name,
    before: stored.row && valuesOf(queries.schema, stored),
    after: valuesOf(queries.schema, saved),
  });
  return true;
}

function actionOf({ stored, changes }: Saving): Action {
  if (!stored.row) return stored.planned ? 'createPage' : 'translatePage';
  if (changes.status) return changes.status === 'draft' ? 'unpublishPage' : 'publishPage';
  return 'editPage';
}
