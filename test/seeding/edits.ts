import { movePage } from '../../src/content/tree/move-page.js';
import { findNode, lineageUnder, nextRank } from '../../src/content/tree/nodes.js';
import { putPage } from '../../src/content/tree/put-page.js';
import { removeBranch } from '../../src/content/tree/remove-branch.js';
import { newInternalId } from '../../src/editor/pages/new-internal-id.js';

/** Changes a site's database through the same functions as the editor. Pages are named by id or by pageId. */
export function editorOf({ site, idOf }) {
  const write = async (page, work) => {
    const id = typeof page === 'string' ? await idOf(page) : page;
    return site.content.write(async (edit) => work(edit, id === undefined ? id : await findNode(edit.queries.db, id)));
  };
  const nodeOf = async (edit, page) =>
    page && findNode(edit.queries.db, typeof page === 'string' ? await idOf(page) : page);
  return {
    set: (page, lang, columns) =>
      write(page, async (edit, node) => {
        await edit.addColumns('pages', Object.keys(columns));
        return putPage(edit, node, lang, columns);
      }),
    add: (parent, columns) =>
      write(parent, async (edit, node) => {
        const [internalId, lineage] = [await newInternalId(site, edit.queries), lineageUnder(node)];
        const rank = await nextRank(edit.queries.db, lineage);
        await edit.put('structure', [{ internalId, lineage, rank, template: 'page.tmpl', priority: 0.5 }]);
        await edit.put('pages', [{ lang: 'en', bodyFormat: 'markdown', internalId, ...columns }]);
        return internalId;
      }),
    move: (page, { parent, before }) =>
      write(page, async (edit, node) =>
        movePage(edit, node, { parent: await nodeOf(edit, parent), before: await nodeOf(edit, before) }),
      ),
    remove: (page) => write(page, removeBranch),
  };
}

/** Every row of a site but for `lastmod`, which is the day of seeding wherever no file states it. */
export async function undated(site) {
  const { structure, pages, ...rest } = await site.contents();
  const filled = (row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value !== null));
  return { ...rest, pages: pages.map(filled), structure: structure.map(({ lastmod, ...row }) => filled(row)) };
}
