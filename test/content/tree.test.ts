import fc from 'fast-check';
import { expect, test } from 'vitest';
import { movePage, swapPage } from '../../src/content/tree/move-page.js';
import { findNode } from '../../src/content/tree/nodes.js';
import { putPage } from '../../src/content/tree/put-page.js';
import { removeBranch } from '../../src/content/tree/remove-branch.js';
import { restoreBranch } from '../../src/content/tree/restore-branch.js';
import { describeDialects } from '../support/databases.js';
import { openSite, tree } from '../support/site.js';

async function openTree(dialect, pages) {
  const { site } = await openSite({ dialect, rows: tree(pages) });
  /** `work` gets the edit and the pages with these ids. */
  const write = (ids, work) =>
    site.content.write(async (edit) =>
      work(edit, ...(await Promise.all(ids.map((id) => findNode(edit.queries.db, id))))),
    );
  /** `lineage/rank pageId` by id. */
  const listing = async (lang = 'en') => {
    const rows = await (await site.snapshot()).queries.db
      .selectFrom('structure as s')
      .innerJoin('pages as p', 'p.internalId', 's.internalId')
      .select(['s.internalId', 's.lineage', 's.rank', 'p.pageId'])
      .where('p.lang', '=', lang)
      .execute();
    return Object.fromEntries(rows.map((row) => [row.internalId, `${row.lineage}/${row.rank} ${row.pageId}`]));
  };
  return { write, listing };
}

const PAGES = {
  1: { rank: 0, en: 'en/a', de: 'de/a' },
  2: { at: '0', rank: 0, en: 'en/a/b' },
  3: { at: '0,0', rank: 0, en: 'en/a/b/c', de: 'de/a/c' },
  4: { at: '0', rank: 1, en: 'own' },
  5: { at: '0,1', rank: 0, en: 'own/d' },
  6: { rank: 1, en: 'en/ab', de: 'de/e' },
};

describeDialects('the tree', (dialect) => {
  test('a rename reaches the descendants that follow their parent, in one language', async () => {
    const { write, listing } = await openTree(dialect, PAGES);
    const german = await listing('de');
    // The new pageId is one that its own child has until then.
    await write([1], (edit, page) => putPage(edit, page, 'en', { pageId: 'en/a/b' }));
    expect(Object.values(await listing())).toEqual([
      '/0 en/a/b',
      '0/0 en/a/b/b',
      '0,0/0 en/a/b/b/c',
      '0/1 own',
      '0,1/0 own/d',
      '/1 en/ab',
    ]);
    expect(await listing('de')).toEqual(german);
  });

  test('a move follows the nearest ancestor of each language', async () => {
    const { write, listing } = await openTree(dialect, PAGES);
    await write([2, 6], (edit, page, parent) => movePage(edit, page, { parent }));
    await write([4, 6], (edit, page, parent) => movePage(edit, page, { parent }));
    expect(await listing()).toMatchObject({ 2: '1/0 en/ab/b', 3: '1,0/0 en/ab/b/c', 4: '1/1 own', 5: '1,1/0 own/d' });
    expect(await listing('de')).toMatchObject({ 3: '1,0/0 de/e/c' });
  });

  test('a branch returns to its parent wherever that is, or else to the top', async () => {
    const { write, listing } = await openTree(dialect, PAGES);
    const { removed } = await write([2], removeBranch);
    await write([1, 6], (edit, page, parent) => movePage(edit, page, { parent }));
    await write([], (edit) => restoreBranch(edit, removed));
    expect(await listing()).toMatchObject({ 2: '1,0/0 en/ab/a/b', 3: '1,0,0/0 en/ab/a/b/c' });

    const again = await write([2], removeBranch);
    await write([1], removeBranch);
    await write([6], (edit) => edit.put('structure', [{ internalId: 6, rank: 0 }]));
    await write([], (edit) => restoreBranch(edit, again.removed));
    expect(await listing()).toEqual({ 2: '/1 en/b', 3: '1/0 en/b/c', 6: '/0 en/ab' });
  });
});

test('a large branch is renamed in steps, between which pages are served as they were', async () => {
  const children = Array.from({ length: 1200 }, (_, at) => [at + 2, { at: '1', en: `a/${at}` }]);
  const { write, listing } = await openTree('sqlite', { 1: { en: 'a' }, ...Object.fromEntries(children) });
  const meanwhile = await write([1], async (edit, page) => {
    const seen = [];
    setImmediate(() => seen.push(listing()));
    await putPage(edit, page, 'en', { pageId: 'b' });
    return Promise.all(seen);
  });
  expect(meanwhile).toMatchObject([{ 1: '/1 a', 1201: '1/1201 a/1199' }]);
  expect(await listing()).toMatchObject({ 1: '/1 b', 1201: '1/1201 b/1199' });
});

test('a gap between ranks is used before any sibling is pushed', async () => {
  const { write, listing } = await openTree('sqlite', { 10: { en: 'a' }, 20: { en: 'b' }, 30: { en: 'c' } });
  expect(await write([30, 20], (edit, page, before) => movePage(edit, page, { before }))).toHaveLength(1);
  expect(await listing()).toEqual({ 10: '/10 a', 20: '/20 b', 30: '/19 c' });
});

test('a page without a rank takes no children, and gets a rank when it is moved', async () => {
  const { write, listing } = await openTree('sqlite', { 1: { en: 'a' }, 2: { rank: null, en: 'b' } });
  await expect(write([1, 2], (edit, page, parent) => movePage(edit, page, { parent }))).rejects.toThrow('has no rank');
  await write([2], (edit, page) => swapPage(edit, page, 'up'));
  expect(await listing()).toEqual({ 1: '/1 a', 2: '/2 b' });
});

test('any moves give the tree that the same moves give on nested lists', async () => {
  const ids = [1, 2, 3, 4, 5, 6, 7];
  const { write, listing } = await openTree(
    'sqlite',
    Object.fromEntries(ids.map((id) => [id, { rank: id - 1, en: `en/${id}` }])),
  );
  const children = new Map([[0, [...ids]], ...ids.map((id) => [id, []])]);
  const parentOf = (id) => [...children].find(([, list]) => list.includes(id))[0];
  const pathOf = (id) => (id === 0 ? [] : [...pathOf(parentOf(id)), id]);
  const inOrder = (id) => children.get(id).flatMap((child) => [`en/${pathOf(child).join('/')}`, ...inOrder(child)]);

  const id = fc.constantFrom(...ids);
  for (const [how, page, other] of fc.sample(fc.tuple(fc.constantFrom('before', 'parent', 'up', 'down'), id, id), {
    seed: 10,
    numRuns: 200,
  })) {
    const siblings = children.get(parentOf(page));
    const at = siblings.indexOf(page);
    if (how === 'up' || how === 'down') {
      await write([page], (edit, node) => swapPage(edit, node, how));
      siblings.splice(Math.max(0, at + (how === 'up' ? -1 : 1)), 0, ...siblings.splice(at, 1));
    } else {
      const parent = how === 'parent' ? other : parentOf(other);
      const moving = write([page, other], (edit, node, target) => movePage(edit, node, { [how]: target }));
      if (pathOf(parent).includes(page)) await expect(moving).rejects.toThrow('under itself');
      else if ((await moving) && page !== other) {
        siblings.splice(at, 1);
        const list = children.get(parent);
        list.splice(how === 'parent' ? list.length : list.indexOf(other), 0, page);
      }
    }
    const sortable = (line) =>
      line
        .replace(/^\//, '')
        .replace(/\d+(?=.* )/g, (rank) => rank.padStart(4, '0'))
        .replace('/', ',');
    const stored = Object.values(await listing()).sort((a, b) => (sortable(a) < sortable(b) ? -1 : 1));
    expect(stored.map((line) => line.split(' ')[1])).toEqual(inOrder(0));
  }
});
