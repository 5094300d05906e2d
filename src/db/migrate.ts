import fs from 'node:fs';
import { sql } from 'kysely';
import { codeOf, messageOf, PageLookupError } from '../errors.js';
import type { Run } from './connection.js';
import type { Database } from './database.js';
import { MigrationPlan, type NewKey, type Step } from './migration-plan.js';
import { nonAtomicTables } from './non-atomic-tables.js';
import type { Queries } from './queries.js';
import { COLLATION_COLLISION } from './servers/mysql-errors.js';
import type { Row } from './tables.js';

const FOLDER = new URL('../../migrations/', import.meta.url);
const ROWS_SHOWN = 20;

export interface Migrated {
  readonly name: string;
  readonly statements: readonly string[];
  readonly warnings: readonly string[];
}

/** The migrations that this database lacks. Refuses a database that a newer release has migrated. */
export async function pendingMigrations(database: Database, { db, schema }: Queries): Promise<string[]> {
  const known = fs.readdirSync(FOLDER).flatMap((file) => /^(\d+-[\w-]+)\.[jt]s$/.exec(file)?.[1] ?? []);
  const rows = schema.origin === 'ours' ? await db.selectFrom('pagelookup_migrations').select('name').execute() : [];
  const applied = rows.map(({ name }) => name);
  const unknown = applied.find((name) => !known.includes(name));
  if (unknown) {
    const cause = `${database.connection.label} was made by a newer pagelookup (it has the migration ${unknown})`;
    throw new PageLookupError('DATABASE_TOO_NEW', `${cause}. Upgrade pagelookup; the database is untouched.`);
  }
  return known.filter((name) => !applied.includes(name)).sort();
}

/** Brings an empty, adopted or older database up to date. Nodes that start together take turns. */
export async function migrate(database: Database, { dryRun = false } = {}): Promise<Migrated[]> {
  const { read } = database.connection;
  const queries = await database.inspect();
  // Everything is planned, and refused if need be, before the first transaction,
  // because opening a SQLite file for writing changes it.
  const planned: Migrated[] = [];
  for (const name of await pendingMigrations(database, queries)) {
    const steps = await plan(database, read, name);
    planned.push({ name, statements: steps.map(({ query }) => query.sql), warnings: [] });
  }
  if (dryRun || planned.length === 0) return planned;

  return database.exclusively(async (locked, run) => {
    const done: Migrated[] = [];
    const pending = await pendingMigrations(database, locked);
    const ledger = new MigrationPlan(locked, await database.indexes(run), new Set());
    ledger.table('pagelookup_migrations', { name: { type: 'key(100)', required: true } }, ['name']);
    await apply(ledger.steps, run);
    const warned = new Set<string>();
    for (const name of pending) {
      const steps = await plan(database, run, name);
      const warnings = await apply(steps, run, warned);
      if (name === pending.at(-1)) warnings.push(...(await nonAtomicTables(database, locked.schema)));
      await locked.db.insertInto('pagelookup_migrations').values({ name }).execute();
      done.push({ name, statements: steps.map(({ query }) => query.sql), warnings });
    }
    return done;
  });
}

async function plan(database: Database, run: Run, name: string): Promise<Step[]> {
  const queries = await database.inspect(undefined, run);
  const planned = new MigrationPlan(queries, await database.indexes(run), await database.triggers(run));
  const migration: { up(plan: MigrationPlan): void } = await import(new URL(`${name}.js`, FOLDER).href);
  migration.up(planned);

  const offences: string[] = [];
  for (const key of planned.newKeys) offences.push(...(await duplicates(queries, key)));
  if (offences.length > 0) {
    const advice = 'Rows share a key that must be unique. Change or delete them, then migrate again. Nothing was done.';
    if (planned.dialect === 'mysql') offences.push(COLLATION_COLLISION);
    throw new PageLookupError('MIGRATION_REFUSED', advice, { excerpt: [...new Set(offences)].join('\n') });
  }
  return planned.steps;
}

async function duplicates({ db, schema }: Queries, { table, columns }: NewKey): Promise<string[]> {
  const key = sql.join(columns.map((name) => sql.id(name)));
  // Rows without a rank have no place in the tree, so they cannot collide.
  const ranked = columns.includes('rank') ? sql`where ${sql.id('rank')} is not null` : sql``;
  const { rows } = await sql<Row>`select ${key}, count(*) as copies from ${sql.table(table)} ${ranked}
    group by ${key} having count(*) > 1 limit ${sql.lit(ROWS_SHOWN)}`.execute(db);
  return rows.map((row) => {
    const shared = columns.map((name) => `${name} = ${JSON.stringify(row[name])}`).join(', ');
    return `  ${schema.storedTable(table)}: ${row.copies} rows have ${shared}`;
  });
}

/** Runs the steps, and gives a warning for each optional kind that was denied, unless it is in `warned` already. */
async function apply(steps: readonly Step[], run: Run, warned = new Set<string>()): Promise<string[]> {
  const warnings: string[] = [];
  for (const { query, ifDenied } of steps) {
    try {
      await run(query.sql, query.parameters);
    } catch (error) {
      if (!ifDenied || codeOf(error) !== 'DATABASE_FAILED') throw error;
      if (!warned.has(ifDenied)) warnings.push(`${ifDenied} (${messageOf(error)})`);
      warned.add(ifDenied);
    }
  }
  return warnings;
}
