import { UPLOAD_PATH } from '../../content/media/upload-path.js';
import type { Edit, RowChange } from '../../content/writing/edit.js';
import { hiddenBy } from '../../site/hidden-pages.js';
import { Refusal } from '../forms/refusal.js';
import type { Guest, Visit } from '../requests/visit.js';
import { editorDb } from '../tables.js';
import { appendToLog, type LogEvent } from './log.js';

/** Writes an event to the log, and returns the entry's id. */
export type Log = (event: LogEvent) => Promise<number | undefined>;

/**
 * Like `Content.write`, with a function that logs in the same transaction. An event with empty `changes` is not logged.
 */
export function writeLogged<T>(visit: Visit, work: (edit: Edit, log: Log) => Promise<T>): Promise<T> {
  return visit.site.content.write((edit) =>
    work(edit, async (event) => {
      if (event.changes?.length === 0) return undefined;
      for (const change of event.changes ?? []) refuseReserved(visit, change);
      return appendToLog(editorDb(edit.queries), visit.user.name, event);
    }),
  );
}

/** Whether something other than a page answers at this pageId. */
export function isReserved({ site }: Guest, pageId: string): boolean {
  return UPLOAD_PATH.test(pageId) || hiddenBy(site, pageId) !== undefined;
}

/** Refuses a reserved pageId. Every changed row is checked, because descendants get new pageIds along with a page. */
function refuseReserved(visit: Visit, { table, before, after }: RowChange): void {
  if (table !== 'pages' || !after || after.pageId === before?.pageId) return;
  const value = String(after.pageId);
  if (!isReserved(visit, value)) return;
  throw new Refusal([{ field: 'pageId', message: visit.texts.say('rule.urlReserved', { value }) }]);
}
