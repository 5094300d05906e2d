import { comparison } from '../../forms/comparison.js';
import { Refusal } from '../../forms/refusal.js';
import { entryView } from '../../history/entry-view.js';
import { CELLS_KEPT, findEntry, readLog } from '../../history/log.js';
import type { Outcome } from '../../requests/outcome.js';
import { paged } from '../../requests/paging.js';
import { type Screen, wholeNumber } from '../../requests/visit.js';
import { editorDb } from '../../tables.js';

/** Shows who changed what and when, on the whole site or on the page in the URL parameter `page`. */
export const log: Screen = {
  path: 'log',
  async show(visit): Promise<Outcome> {
    const { texts, urls, snapshot, query } = visit;
    const page = wholeNumber(query.get('page'));
    const { rows, pager } = await paged(visit, (slice) => readLog(editorDb(snapshot.queries), slice, page));
    const entries = rows.map((entry) => ({ ...entry, ...entryView(visit, entry), url: urls.to(`log/${entry.id}`) }));
    return {
      kind: 'view',
      view: 'history/log',
      section: 'log',
      title: texts.say('menu.log'),
      values: { entries, pager },
    };
  },
};

export const logEntry: Screen = {
  path: 'log/:entry',
  async show(visit): Promise<Outcome> {
    const { texts, urls, snapshot, params } = visit;
    const entry = await findEntry(editorDb(snapshot.queries), wholeNumber(params.entry) ?? 0);
    if (!entry) throw new Refusal(texts.say('problem.missing'), 404);
    const { cells, subject, internalId } = entry;
    const differences = cells.map((cell) => ({ ...cell, field: { label: cell.place } }));
    return {
      kind: 'view',
      view: 'history/log-entry',
      section: 'log',
      title: subject,
      trail: [{ label: texts.say('menu.log'), url: urls.to('log') }],
      values: {
        ...entryView(visit, entry),
        historyUrl: internalId !== null && urls.to(`pages/${internalId}/history`),
        comparison:
          cells.length > 0 && comparison(texts.say('history.earlier'), texts.say('history.later'), differences),
        cut: cells.length === CELLS_KEPT && texts.say('log.cut', { count: CELLS_KEPT }),
      },
    };
  },
};
