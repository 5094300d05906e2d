import { type RawBuilder, sql } from 'kysely';
import { columnType, type MigrationPlan } from '../src/db/migration-plan.js';

/** The tables that may lack a primary key: `values` and `loops` always do, and the others if they were adopted. */
const TABLES = ['lang', 'structure', 'pages', 'values', 'loops', 'redirects'];

/**
 * Lets replication tell the rows of every table apart, without a column that plain SQL would see. The key of `values`
 * and `loops` may hold NULL, so it cannot be a primary key.
 *
 * This migration is newer than 005. It has the lowest number because a MySQL server that requires primary keys would
 * refuse the statements of 001. So it creates these two tables itself, with the columns that 001 gives them.
 */
export function up(plan: MigrationPlan): void {
  if (plan.dialect === 'sqlite') return;
  plan.lockTables(TABLES);

  const key = (length: number): RawBuilder<unknown> => sql`${columnType(plan.dialect, `key(${length})`)} not null`;
  const owner = { lang: key(35), internalId: sql`integer` };
  const place = { loopName: key(100), lineage: sql`${key(255)} default ''`, rank: sql`integer not null default 0` };
  const text = { param: key(100), value: columnType(plan.dialect, 'text') };
  create(plan, 'values', { ...owner, ...text });
  create(plan, 'loops', { ...owner, ...place, ...text });

  for (const table of TABLES) {
    if (plan.dialect === 'postgres') identifyByAllColumns(plan, table);
    else if (plan.schema.has(table)) addHiddenKey(plan, table);
  }
}

/** It is not AUTO_INCREMENT, which would change what LAST_INSERT_ID() gives to other programs. */
const HIDDEN_KEY = sql`pagelookup_row bigint unsigned not null default (uuid_short()) invisible`;

function create(plan: MigrationPlan, table: string, columns: Record<string, RawBuilder<unknown>>): void {
  if (plan.schema.has(table)) return;
  const list = sql.join(Object.entries(columns).map(([name, type]) => sql`${sql.id(name)} ${type}`));
  plan.add(
    plan.dialect === 'mysql'
      ? sql`create table ${sql.table(table)} (${list}, ${HIDDEN_KEY}, primary key (pagelookup_row)) engine = InnoDB`
      : sql`create table ${sql.table(table)} (${list})`,
  );
}

/** MySQL with a binary log refuses to fill a new column from uuid_short(), so the present rows are numbered first. */
function addHiddenKey(plan: MigrationPlan, table: string): void {
  const alter = sql`alter table ${sql.table(table)}`;
  const warning = `No primary key was added to ${plan.schema.storedTable(table)}`;
  const primary = plan.indexesOf(table).find(({ name }) => name === 'PRIMARY');
  if (primary && !primary.columns.includes('pagelookup_row')) return;
  if (!primary)
    plan.add(sql`${alter} add pagelookup_row bigint unsigned auto_increment invisible primary key`, warning);
  plan.add(sql`${alter} modify ${HIDDEN_KEY}`, warning);
}

/** PostgreSQL has no hidden columns, but it can publish a row's old values in the place of a key. */
function identifyByAllColumns(plan: MigrationPlan, table: string): void {
  const name = sql.lit(`"${plan.schema.storedTable(table)}"`);
  plan.add(sql`do $$ begin
    if exists (select from pg_class where oid = to_regclass(${name}) and relkind = 'r' and relreplident = 'd')
      and not exists (select from pg_index where indrelid = to_regclass(${name}) and indisprimary)
    then alter table ${sql.table(table)} replica identity full; end if; end $$`);
}
