import { entryView } from '../../history/entry-view.js';
import { restorePage } from '../../history/restore-page.js';
import { listTrash } from '../../history/trash.js';
import { writeLogged } from '../../history/write-logged.js';
import { trailTo } from '../../pages/tree/page-summary.js';
import { treeUrl } from '../../pages/tree/tree-url.js';
import { type Outcome, redirect } from '../../requests/outcome.js';
import { paged } from '../../requests/paging.js';
import { pressed, type Screen, wholeNumber } from '../../requests/visit.js';
import { editorDb } from '../../tables.js';

/** The deleted pages, each with all that was deleted along with it. */
export const trash: Screen = {
  path: 'trash',
  async show(visit): Promise<Outcome> {
    const { texts, urls, snapshot } = visit;
    const { rows, pager } = await paged(visit, (slice) => listTrash(editorDb(snapshot.queries), slice));
    const deletions = rows.map((entry) => ({
      ...entry,
      ...entryView(visit, entry),
      url: urls.to(`pages/${entry.internalId}/history`),
    }));
    const frame = { section: 'pages', title: texts.say('trash.title'), trail: await trailTo(visit, '') };
    return { kind: 'view', view: 'history/trash', ...frame, values: { deletions, pager } };
  },
  async submit(visit): Promise<Outcome> {
    const deletion = wholeNumber(pressed(visit, ['restore'])[1]) ?? 0;
    const internalId = await writeLogged(visit, (edit, log) => restorePage(visit, edit, log, deletion));
    return redirect(await treeUrl(visit, internalId, 'restored'));
  },
};
