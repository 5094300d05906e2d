import { type CompiledQuery, type RawBuilder, type SqlBool, sql } from 'kysely';
import { isIn } from '../../db/is-in.js';
import type { Db, Row, Value } from '../../db/tables.js';
import { batches, KEYS, keyOf, type TableName } from './keys.js';

/** These limits are below what any of the databases accepts in one statement. */
const MAX_PARAMETERS = 10_000;
const MAX_STATEMENT_CHARACTERS = 1_000_000;
/** With this limit most statements have the same length, so one prepared statement serves for all of them. */
const MAX_STATEMENT_ROWS = 50;

/** Reads the stored rows that have these keys. The result is keyed by `keyOf`. */
export async function selectRows(db: Db, table: TableName, keys: readonly Readonly<Row>[]): Promise<Map<string, Row>> {
  const found = new Map<string, Row>();
  for (const batch of batches(keys)) {
    // The query leaves out the sixth key column, a loop's `param`. An item has few of them, so they are filtered below.
    const near = KEYS[table].slice(0, 5).map((column) =>
      isAmong(
        column,
        batch.map((key) => key[column] ?? null),
      ),
    );
    const { rows } = await sql<Row>`select * from ${sql.table(table)} where ${sql.join(near, sql` and `)}`.execute(db);
    if (rows.length === 0) continue;
    const wanted = new Set(batch.map((key) => keyOf(table, key)));
    for (const row of rows) if (wanted.has(keyOf(table, row))) found.set(keyOf(table, row), row);
  }
  return found;
}

/** Inserts rows in bulk. A column that a row leaves out gets its default. */
export async function insertRows(db: Db, table: string, rows: readonly Readonly<Row>[]): Promise<void> {
  const shapes = new Map<string, Readonly<Row>[]>();
  for (const row of rows) {
    const shape = JSON.stringify(Object.keys(row));
    shapes.get(shape)?.push(row) ?? shapes.set(shape, [row]);
  }
  for (const alike of shapes.values()) {
    let statement: CompiledQuery | undefined;
    for (const batch of statementSized(alike)) {
      const parameters: Value[] = [];
      for (const row of batch) for (const column in row) parameters.push(row[column] ?? null);
      // Building the statement takes longer than running it, so one of the same length is used again.
      if (statement?.parameters.length !== parameters.length) {
        statement = db.withTables<Record<string, Row>>().insertInto(table).values(batch).compile();
      }
      await db.executeQuery({ ...statement, parameters });
    }
  }
}

export async function updateRow(db: Db, table: TableName, key: Readonly<Row>, changes: Readonly<Row>): Promise<void> {
  const assignments = Object.entries(changes).map(([column, value]) => sql`${sql.id(column)} = ${value}`);
  await sql`update ${sql.table(table)} set ${sql.join(assignments)} where ${hasKey(table, key)}`.execute(db);
}

export async function deleteRow(db: Db, table: TableName, key: Readonly<Row>): Promise<void> {
  await sql`delete from ${sql.table(table)} where ${hasKey(table, key)}`.execute(db);
}

/** The tables that name a page by its id: the content, the names of its files, and the editor's history. */
const TABLES_WITH_IDS = [
  'structure',
  'pages',
  'values',
  'loops',
  'redirects',
  'page_files',
  'editor_log',
  'editor_versions',
];

/**
 * Changes pages' ids. `moves` maps old to new. Each id first becomes a negative one, so that two pages can swap theirs.
 */
export async function renumberRows(db: Db, moves: ReadonlyMap<number, number>): Promise<void> {
  const steps = [...moves].map(([from, to]) => [from, -1 - to]).concat([...moves.values()].map((to) => [-1 - to, to]));
  const tables = db.withTables<Record<string, { internalId: number }>>();
  for (const table of TABLES_WITH_IDS) {
    for (const [from = 0, internalId] of steps) {
      await tables.updateTable(table).set({ internalId }).where('internalId', '=', from).execute();
    }
  }
}

function hasKey(table: TableName, key: Readonly<Row>): RawBuilder<unknown> {
  return sql.join(
    KEYS[table].map((column) => isAmong(column, [key[column] ?? null])),
    sql` and `,
  );
}

/** Builds an SQL `in` condition that also matches NULL. */
function isAmong(column: string, values: readonly Value[]): RawBuilder<SqlBool> {
  const present = [...new Set(values)].filter((value) => value !== null);
  const tests = present.length > 0 ? [isIn(sql.id(column), present)] : [];
  if (values.includes(null)) tests.push(sql`${sql.id(column)} is null`);
  return sql`(${sql.join(tests, sql` or `)})`;
}

function* statementSized(rows: readonly Readonly<Row>[]): Generator<Readonly<Row>[]> {
  let [start, parameters, characters] = [0, 0, 0];
  for (const [index, row] of rows.entries()) {
    for (const value of Object.values(row)) {
      parameters++;
      if (typeof value === 'string') characters += value.length;
    }
    const hasRoom =
      parameters < MAX_PARAMETERS && characters < MAX_STATEMENT_CHARACTERS && index + 1 - start < MAX_STATEMENT_ROWS;
    if (hasRoom && index < rows.length - 1) continue;
    yield rows.slice(start, index + 1);
    [start, parameters, characters] = [index + 1, 0, 0];
  }
}
