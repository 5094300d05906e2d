import { UPLOAD_PATH } from '../../content/uploads.js';
import type { Edit, RowChange } from '../../content/writing/edit.js';
import { hiddenBy } from '../../site/hidden-pages.js';
import { Refusal } from '../forms/refusal.js';
import type { Guest, Visit } from '../requests/visit.js';
import { editorDb } from '../tables.js';
import { appendToLog, type Deed } from './log.js';

/** Writes an event to the log, and returns the entry's id. */
export type Log = (deed: Deed) => Promise<number | undefined>;

/**
 * Like `Content.write`, with a function that logs in the same transaction. An event with empty `changes` is not logged.
 */
export function writeLogged<T>(visit: Visit, work: (edit: Edit, log: Log) => Promise<T>): Promise<T> {
  return visit.site.content.write((edit) =>
    work(edit, async (deed) => {
      if (deed.changes?.length === 0) return undefined;
      for (const change of deed.changes ?? []) refuseHidden(visit, change);
      return appendToLog(editorDb(edit.queries), visit.user.name, deed);
    }),
  );
}

/** Whether something other than a page answers at this pageId. */
export function isReserved({ site }: Guest, pageId: string): boolean {
  return UPLOAD_PATH.test(pageId) || hiddenBy(site, pageId) !== undefined;
}

/** Refuses a reserved pageId. Every changed row is checked, because descendants get new pageIds along with a page. */
function refuseHidden(visit: Visit, { table, before, after }: RowChange): void {
  if (table !== 'pages' || !after || after.pageId === before?.pageId) return;
  const value = String(after.pageId);
  if (!isReserved(visit, value)) return;
  throw new Refusal([{ field: 'pageId', message: visit.texts.say('rule.urlReserved', { value }) }]);
}
