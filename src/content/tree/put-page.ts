import type { Row } from '../../db/tables.js';
import type { Edit, RowChange } from '../writing/edit.js';
import { addressOf } from './addresses.js';
import { inSteps, putInSteps } from './in-steps.js';
import { branchesOf, type TreeNode } from './nodes.js';
import { followBases } from './renames.js';

/** Writes columns of a page in one language. If its pageId changes, those of its descendants follow in that language. */
export async function putPage(edit: Edit, node: TreeNode, lang: string, columns: Readonly<Row>): Promise<RowChange[]> {
  const changes = await edit.put('pages', [{ ...columns, lang, internalId: node.internalId }]);
  const [from, to] = [changes[0]?.before?.pageId, changes[0]?.after?.pageId];
  if (from === undefined || from === to) return changes;

  const { db } = edit.queries;
  const descendants = (await branchesOf(db, [node])).slice(1);
  const bases = { from: new Map([[lang, String(from)]]), to: new Map([[lang, String(to)]]) };
  // The rows are read through the edit. If this page took a descendant's pageId, the database holds a placeholder
  // there.
  const keys = descendants.map(({ internalId }) => ({ lang, internalId }));
  const addresses = await inSteps(keys, async (batch) => [...(await edit.get('pages', batch)).values()].map(addressOf));
  return changes.concat(await putInSteps(edit, 'pages', followBases(descendants, addresses, bases)));
}
