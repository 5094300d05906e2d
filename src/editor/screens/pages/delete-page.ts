import { branchesOf, nodesAbove } from '../../../content/tree/nodes.js';
import { removeBranch } from '../../../content/tree/remove-branch.js';
import type { Edit } from '../../../content/writing/edit.js';
import type { Action } from '../../history/log.js';
import { putInTrash } from '../../history/trash.js';
import { keepVersion } from '../../history/versions.js';
import { writeLogged } from '../../history/write-logged.js';
import { valuesOf } from '../../pages/page-values.js';
import { requestedLanguage, requestedNode } from '../../pages/requested.js';
import { loadPage, type StoredPage } from '../../pages/stored-page.js';
import { pageFrame, summaryOf } from '../../pages/tree/page-summary.js';
import { type Outcome, redirect } from '../../requests/outcome.js';
import { pressed, type Screen, type Visit } from '../../requests/visit.js';
import { editorDb } from '../../tables.js';

/** Deletes one translation, or a page with all under it. Either can be restored. */
export const deletePage: Screen = {
  path: 'pages/:id/delete',
  async show(visit): Promise<Outcome> {
    const { texts, snapshot, urls, path } = visit;
    const node = await requestedNode(visit, visit.params.id);
    const frame = await pageFrame(visit, node, 'delete');
    const count = (await branchesOf(snapshot.queries.db, [node])).length - 1;
    const present = frame.page.states.filter(({ state }) => state !== 'missing');
    const values = {
      here: urls.to(path),
      below: count > 0 && texts.say(count === 1 ? 'delete.child' : 'delete.children', { count }),
      translations: present.length > 1 ? present : [],
    };
    return { ...frame, view: 'pages/delete', values };
  },
  submit(visit): Promise<Outcome> {
    const [what, lang] = pressed(visit, ['translation', 'page']);
    return what === 'page' ? deleteBranch(visit) : deleteTranslation(visit, lang);
  },
};

function deleteTranslation(visit: Visit, lang: string): Promise<Outcome> {
  return writeLogged(visit, async (edit, log) => {
    const node = await requestedNode(visit, visit.params.id, edit.queries);
    const stored = await loadPage(edit.queries, node, requestedLanguage(visit, lang));
    const key = { internalId: node.internalId, lang: stored.language.lang };
    await keepLast(visit, edit, stored, 'deleteTranslation');
    const subject = String(stored.row?.title || stored.row?.pageId);
    await log({ action: 'deleteTranslation', subject, ...key, changes: await edit.remove('pages', [key]) });
    return redirect(visit.urls.to(`pages/${node.internalId}/history`, { done: 'deleted' }));
  });
}

async function deleteBranch(visit: Visit): Promise<Outcome> {
  const { title } = await summaryOf(visit, await requestedNode(visit, visit.params.id));
  return writeLogged(visit, async (edit, log) => {
    const { queries } = edit;
    const node = await requestedNode(visit, visit.params.id, queries);
    for (const language of visit.snapshot.languages.all) {
      await keepLast(visit, edit, await loadPage(queries, node, language), 'deletePage');
    }
    const under = (await nodesAbove(queries.db, node.lineage)).at(-1)?.internalId;
    const { removed, changes } = await removeBranch(edit, node);
    const entry = await log({ action: 'deletePage', subject: title, internalId: node.internalId, changes });
    await putInTrash(edit, Number(entry), removed);
    return redirect(visit.urls.to('', { under, done: 'trashed' }));
  });
}

async function keepLast({ user }: Visit, { queries }: Edit, stored: StoredPage, action: Action): Promise<void> {
  if (!stored.row) return;
  const page = { internalId: stored.node.internalId, lang: stored.language.lang };
  const before = valuesOf(queries.schema, stored);
  await keepVersion(editorDb(queries), { ...page, author: user.name, action, before, after: undefined });
}
