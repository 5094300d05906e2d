import { swapPage } from '../../../content/tree/move-page.js';
import { writeLogged } from '../../history/write-logged.js';
import { languagesInOrder, optionalNode, requestedNode } from '../../pages/requested.js';
import { browse } from '../../pages/tree/browse.js';
import { summaryOf, trailTo } from '../../pages/tree/page-summary.js';
import { treeUrl } from '../../pages/tree/tree-url.js';
import { type Outcome, redirect } from '../../requests/outcome.js';
import { pressed, type Screen } from '../../requests/visit.js';

/** One level of the tree with a column for each language, or the pages that a search finds. */
export const tree: Screen = {
  path: '',
  async show(visit): Promise<Outcome> {
    const { texts, urls, query } = visit;
    const node = await optionalNode(visit, 'under');
    const parent = node && (await summaryOf(visit, node));
    const { rows, pager, words, more } = await browse(visit, node);
    return {
      kind: 'view',
      view: 'pages/tree',
      section: 'pages',
      title: words ? texts.say('tree.found', { words }) : (parent?.title ?? texts.say('menu.pages')),
      trail: node || words ? await trailTo(visit, node?.lineage ?? '') : [],
      values: {
        ...{ pager, words, more },
        here: urls.to('', query),
        parentUrl: parent?.url,
        newUrl: urls.to('pages/new', { under: node?.internalId }),
        columns: languagesInOrder(visit).map(({ tag }) => ({ name: texts.languageName(tag) })),
        pages: rows.map((page, index) => ({
          ...page,
          first: index === 0 && !pager?.previous,
          last: index === rows.length - 1 && !pager?.next,
          childrenUrl: urls.to('', { under: page.internalId }),
          addUrl: urls.to('pages/new', { under: page.internalId }),
        })),
      },
    };
  },
  async submit(visit): Promise<Outcome> {
    const [direction, id] = pressed(visit, ['up', 'down']);
    const { title, internalId } = await summaryOf(visit, await requestedNode(visit, id));
    await writeLogged(visit, async (edit, log) => {
      const node = await requestedNode(visit, id, edit.queries);
      const changes = await swapPage(edit, node, direction);
      await log({ action: 'movePage', subject: title, internalId, changes });
    });
    return redirect(await treeUrl(visit, internalId));
  },
};
