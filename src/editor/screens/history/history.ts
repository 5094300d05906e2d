import { entryView } from '../../history/entry-view.js';
import { historyFrame } from '../../history/history-frame.js';
import { listVersions } from '../../history/versions.js';
import type { Outcome } from '../../requests/outcome.js';
import { paged } from '../../requests/paging.js';
import type { Screen } from '../../requests/visit.js';
import { editorDb } from '../../tables.js';

/** The versions of a page in all its languages. */
export const history: Screen = {
  path: 'pages/:id/history',
  async show(visit): Promise<Outcome> {
    const { urls, path, snapshot } = visit;
    const { internalId, deletion, ...frame } = await historyFrame(visit);
    const { rows, pager } = await paged(visit, (slice) => listVersions(editorDb(snapshot.queries), internalId, slice));
    const versions = rows.map((version) => ({ ...entryView(visit, version), url: urls.to(`${path}/${version.id}`) }));
    const logUrl = urls.to('log', { page: internalId });
    return { ...frame, view: 'history/history', values: { versions, pager, deletion, logUrl } };
  },
};
