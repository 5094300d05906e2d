import type { Database } from './database.js';
import type { Schema } from './schema.js';
import { CONTENT_TABLES } from './tables.js';

const WITHOUT_TRANSACTIONS = `select t.table_name as name, t.engine as engine from information_schema.tables t
  join information_schema.engines e on e.engine = t.engine
  where t.table_schema = database() and e.transactions <> 'YES' order by 1`;

/** A warning for each MySQL content table that cannot roll a write back, with the statement that converts it. */
export async function nonAtomicTables({ connection }: Database, schema: Schema): Promise<string[]> {
  if (connection.dialect !== 'mysql') return [];
  const content = CONTENT_TABLES.map((table) => schema.storedTable(table));
  const { rows } = await connection.read(WITHOUT_TRANSACTIONS, []);
  return rows
    .filter(({ name }) => content.includes(String(name)))
    .map(
      ({ name, engine }) =>
        `${name} is a ${engine} table, so writes are not atomic: a seed or an edit that fails stays half done. ` +
        `Convert it with: ALTER TABLE \`${name}\` ENGINE = InnoDB;`,
    );
}
