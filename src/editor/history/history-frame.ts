import { findNode } from '../../content/tree/nodes.js';
import { Refusal } from '../forms/refusal.js';
import { pageFrame } from '../pages/tree/page-summary.js';
import type { View } from '../requests/outcome.js';
import { type Visit, wholeNumber } from '../requests/visit.js';
import { editorDb } from '../tables.js';
import { readLog } from './log.js';
import { deletionOf } from './trash.js';

interface HistoryFrame extends Omit<View, 'view'> {
  readonly internalId: number;
  /** For a deleted page, the id of the log entry under which the trash keeps it. */
  readonly deletion?: number | undefined;
}

/** Like `pageFrame`, for the page that `:id` names, which may have been deleted. */
export async function historyFrame(visit: Visit): Promise<HistoryFrame> {
  const { snapshot, texts, urls, params } = visit;
  const db = editorDb(snapshot.queries);
  const gone = new Refusal(texts.say('problem.pageGone'), 404);
  const internalId = wholeNumber(params.id);
  if (internalId === undefined) throw gone;
  const node = await findNode(snapshot.queries.db, internalId);
  if (node) return { ...(await pageFrame(visit, node, 'history')), internalId };

  const [latest] = await readLog(db, { offset: 0, limit: 1 }, internalId);
  const deletion = await deletionOf(db, internalId);
  if (!latest && deletion === undefined) throw gone;
  const trail = [
    { label: texts.say('tree.top'), url: urls.to('') },
    { label: texts.say('trash.title'), url: urls.to('trash') },
  ];
  return { kind: 'view', section: 'pages', title: latest?.subject ?? `#${internalId}`, trail, internalId, deletion };
}
