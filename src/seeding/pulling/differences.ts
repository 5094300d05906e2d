import { keyOf, type TableName } from '../../content/writing/keys.js';
import type { Row } from '../../db/tables.js';
import { inBatches } from '../merging/apply-plan.js';
import { hasLastmodByLanguage } from '../planning/pages/page-tree.js';
import type { Plan } from '../planning/planner.js';
import type { SeedRow } from '../planning/seed-row.js';
import { Progress } from '../progress.js';
import { changedFields, type StoredContent } from './stored-content.js';

/** A row of the files beside the database's row with the same key. */
export interface Difference {
  readonly given: SeedRow;
  /** It is missing if the database has no such row. */
  readonly row: Row | undefined;
  /** The columns in which the two differ. */
  readonly columns: readonly string[];
}

/** Compares each row that the files give for a table, and that is `wanted`, with the database. */
export async function* differences(
  plan: Plan,
  stored: StoredContent,
  table: TableName,
  wanted: (given: SeedRow) => boolean = () => true,
): AsyncGenerator<Difference> {
  for await (const batch of inBatches(givenRows(plan, table), new Progress())) {
    const chosen = batch.filter(wanted);
    const rows = await stored.rows(
      table,
      chosen.map(({ row }) => row),
    );
    for (const given of chosen) {
      const row = rows.get(keyOf(table, given.row));
      const columns = row ? changedFields(table, given.row, row) : [];
      if (row && table === 'structure') columns.push(...changedPlace(plan, stored, given, row));
      yield { given, row, columns };
    }
  }
}

async function* givenRows(plan: Plan, table: TableName): AsyncGenerator<SeedRow> {
  if (table === 'lang') yield* plan.languages;
  else if (table === 'structure') for (const { given } of plan.tree.values()) yield given;
  else yield* plan.rows(table);
}

/** The columns of `structure` that the merge does not compare as fields. */
function changedPlace(plan: Plan, stored: StoredContent, { row: given }: SeedRow, row: Readonly<Row>): string[] {
  const id = Number(row.internalId);
  const [place, page] = [plan.tree.get(id)?.place, plan.pages.get(id)];
  const lineage = String(row.lineage ?? '');
  const differs = {
    lineage: page ? place?.parent !== stored.site.parentAt(lineage) : given.lineage !== lineage,
    rank: place?.rank !== row.rank,
    lastmod: 'lastmod' in given && !(page && hasLastmodByLanguage(page)) && given.lastmod !== row.lastmod,
  };
  return Object.entries(differs).flatMap(([column, isDifferent]) => (isDifferent ? column : []));
}
