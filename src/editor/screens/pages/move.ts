import { liesWithin, movePage } from '../../../content/tree/move-page.js';
import { lineageUnder } from '../../../content/tree/nodes.js';
import { writeLogged } from '../../history/write-logged.js';
import { optionalNode, requestedNode } from '../../pages/requested.js';
import { browse } from '../../pages/tree/browse.js';
import { pageFrame, summaryOf, trailTo } from '../../pages/tree/page-summary.js';
import { treeUrl } from '../../pages/tree/tree-url.js';
import { type Outcome, redirect } from '../../requests/outcome.js';
import { pressed, type Screen } from '../../requests/visit.js';

/** Lets the user browse the tree and pick a page's new place: before another page, or last under one. */
export const move: Screen = {
  path: 'pages/:id/move',
  async show(visit): Promise<Outcome> {
    const { urls, path, query, params } = visit;
    const node = await requestedNode(visit, params.id);
    const parent = await optionalNode(visit, 'under');
    const { rows, ...found } = await browse(visit, parent);
    const levelUrl = (under?: number): string => urls.to(path, { under });
    return {
      ...(await pageFrame(visit, node, 'move')),
      view: 'pages/move',
      values: {
        ...found,
        here: urls.to(path, query),
        parentId: parent?.internalId,
        searchUrl: urls.to(path),
        levels: await trailTo(visit, lineageUnder(parent), levelUrl),
        pages: rows.map((page) => ({
          ...page,
          own: page.internalId === node.internalId || liesWithin(page.lineage, node),
          openUrl: levelUrl(page.internalId),
        })),
      },
    };
  },
  async submit(visit): Promise<Outcome> {
    const [where, id] = pressed(visit, ['before', 'under']);
    const { title, internalId } = await summaryOf(visit, await requestedNode(visit, visit.params.id));
    await writeLogged(visit, async (edit, log) => {
      const { queries } = edit;
      const other = id === '' ? undefined : await requestedNode(visit, id, queries);
      const destination = where === 'before' ? { before: other } : { parent: other };
      const changes = await movePage(edit, await requestedNode(visit, visit.params.id, queries), destination);
      await log({ action: 'movePage', subject: title, internalId, changes });
    });
    return redirect(await treeUrl(visit, internalId, 'moved'));
  },
};
