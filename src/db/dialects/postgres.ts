import { PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely';
import type { Client, CustomTypesConfig } from 'pg';
import { optionalPackage } from '../../config/optional-package.js';
import { codeOf } from '../../errors.js';
import type { Catalog, Connection } from '../connection.js';
import { parseAddress, wholeNumberOption } from '../servers/address.js';
import { postgresOptions } from '../servers/postgres-options.js';
import { CONNECT_TIMEOUT_MS, type Diagnosis, type Session } from '../servers/server.js';
import { ServerConnection } from '../servers/server-connection.js';
import { firstThatConnects } from '../servers/tls.js';
import { plainRow, wholeNumber } from './plain-row.js';

const catalog: Catalog = {
  columns: `select t.relname as owner, c.attname as name, format_type(c.atttypid, c.atttypmod) as type
    from pg_class t join pg_attribute c on c.attrelid = t.oid and c.attnum > 0 and not c.attisdropped
    where t.relkind in ('r', 'p', 'v', 'm', 'f') and t.relnamespace = any(array(
      select oid from pg_namespace where nspname = any(current_schemas(false)))) and pg_table_is_visible(t.oid)
    order by t.relname, c.attnum`,
  indexes: `select t.relname as owner, x.indexrelid::regclass::text as name, x.indisunique as "isUnique", c.attname as part
    from pg_index x join pg_class t on t.oid = x.indrelid
    cross join unnest(x.indkey) with ordinality as k(attnum, position)
    join pg_attribute c on c.attrelid = t.oid and c.attnum = k.attnum
    where x.indpred is null and x.indexprs is null and pg_table_is_visible(t.oid) order by 1, 2, k.position`,
  triggers: `select tgname as name from pg_trigger where tgenabled <> 'D' and pg_table_is_visible(tgrelid)`,
};

const NOT_UTF8 =
  'The database holds text that is not UTF-8, which the encoding SQL_ASCII allows. Correct that text, ' +
  'or load a dump into a UTF8 database after naming its real encoding in the line "SET client_encoding".';

export async function connectPostgres(url: string): Promise<Connection> {
  const address = parseAddress(url);
  const tries = postgresOptions(address);
  const connectTimeoutMs = 1000 * (wholeNumberOption(address, 'connect_timeout') ?? 0) || CONNECT_TIMEOUT_MS;
  const { default: pg } = await optionalPackage('pg', 'PostgreSQL', import('pg'));
  const { BOOL, BPCHAR, BYTEA, INT2, INT4, INT8, FLOAT4, FLOAT8 } = pg.types.builtins;
  const parsedByDriver = new Set([BOOL, BYTEA, INT2, INT4, FLOAT4, FLOAT8]);
  const types: CustomTypesConfig = {
    getTypeParser: (type: number) => {
      if (parsedByDriver.has(type)) return pg.types.getTypeParser(type);
      if (type === BPCHAR) return unpadded;
      return type === INT8 ? wholeNumber : String;
    },
  };
  const settings = { types, keepAlive: true, connectionTimeoutMillis: connectTimeoutMs };

  return new ServerConnection(address.label, {
    dialect: 'postgres',
    catalog,
    kysely: {
      createAdapter: () => new PostgresAdapter(),
      createQueryCompiler: () => new PostgresQueryCompiler(),
      createIntrospector: (db) => new PostgresIntrospector(db),
    },
    connectTimeoutMs,
    open: () => firstThatConnects(tries, (config) => openSession(new pg.Client({ ...config, ...settings }))),
    async begin(run, lock) {
      // At a stricter level, a writer would not see what was committed while it waited for the lock.
      await run('begin isolation level read committed', []);
      await run('set local statement_timeout = 0', []);
      if (lock !== undefined) await run('select pg_advisory_xact_lock(hashtext($1))', [lock]);
    },
    async cancel(run, start) {
      const running = `from pg_stat_activity where state = 'active' and position($1 in query) = 1`;
      await run(`select pg_cancel_backend(pid) ${running}`, [start]);
    },
    diagnose: (error) => (error instanceof pg.DatabaseError ? diagnose(codeOf(error) ?? '') : { kind: 'lost' }),
    mayMisfit: (parameter) => parameter !== null,
    // Parameters are converted before planning, and a WITH query that nothing uses is never planned.
    parameterCheck: (query) => `with unused as (${query}) select 1`,
  });
}

async function openSession(client: Client): Promise<Session> {
  // A connection that breaks fails its next query. Without a listener, its event would end the process.
  client.on('error', () => undefined);
  try {
    await client.connect();
    // Behind PgBouncer other clients get this server session next. DateStyle is one of the few settings that it keeps
    // apart for each client, so every other one must be SET LOCAL inside a transaction.
    await client.query('set datestyle = iso');
  } catch (error) {
    void client.end();
    throw error;
  }
  return {
    async run(sql, parameters) {
      const { rows, rowCount } = await client.query(sql, [...parameters]);
      return { rows: rows.map(plainRow), changed: rowCount ?? 0 };
    },
    close: () => client.end(),
    // The driver drops the connection if a query is running.
    destroy: () => void client.end(),
  };
}

/** SQLSTATE classes: 08 connection, 57P shut down, 53 out of resources, 57 cancelled, 22 invalid data. */
function diagnose(state: string): Diagnosis {
  if (/^(08|57P)/.test(state)) return { kind: 'lost' };
  if (/^(53|57)/.test(state)) return { kind: 'unreachable' };
  return { kind: state.startsWith('22') ? 'misfit' : 'failed', advice: state === '22021' ? NOT_UTF8 : undefined };
}

/** A `char(n)` comes filled up with spaces, which are no part of its value. */
function unpadded(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ') end--;
  return text.slice(0, end);
}
