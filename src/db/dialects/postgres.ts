import { PostgresAdapter, PostgresIntrospector, PostgresQueryCompiler } from 'kysely';
import type { PoolClient } from 'pg';
import { optionalPackage } from '../../config/optional-package.js';
import { codeOf } from '../../errors.js';
import type { Catalog, Connection } from '../connection.js';
import { plainRow, wholeNumber } from './plain-row.js';
import {
  CONNECT_TIMEOUT_MS,
  POOL_SIZE,
  parseAddress,
  READ_TIMEOUT_MS,
  ServerConnection,
  type Session,
} from './server-connection.js';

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

export async function connectPostgres(url: string): Promise<Connection> {
  const address = parseAddress(url);
  const { default: pg } = await optionalPackage('pg', 'PostgreSQL', import('pg'));
  const { BOOL, BPCHAR, BYTEA, INT2, INT4, INT8, FLOAT4, FLOAT8 } = pg.types.builtins;
  const parsedByDriver = new Set([BOOL, BYTEA, INT2, INT4, FLOAT4, FLOAT8]);
  const pool = new pg.Pool({
    connectionString: url,
    max: POOL_SIZE,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    keepAlive: true,
    types: {
      getTypeParser: (type: number) => {
        if (parsedByDriver.has(type)) return pg.types.getTypeParser(type);
        if (type === BPCHAR) return unpadded;
        return type === INT8 ? wholeNumber : String;
      },
    },
  });
  // A connection that breaks fails its next query. Unheard, its event would end the process.
  pool.on('error', () => undefined).on('connect', (client) => client.on('error', () => undefined));
  const prepared = new WeakSet<PoolClient>();

  return new ServerConnection(address, {
    dialect: 'postgres',
    catalog,
    kysely: {
      createAdapter: () => new PostgresAdapter(),
      createQueryCompiler: () => new PostgresQueryCompiler(),
      createIntrospector: (db) => new PostgresIntrospector(db),
    },
    async acquire(): Promise<Session> {
      const client = await pool.connect();
      return {
        async run(sql, parameters) {
          if (!prepared.has(client)) {
            await client.query(`set datestyle = iso; set statement_timeout = ${READ_TIMEOUT_MS}`);
            prepared.add(client);
          }
          const { rows, rowCount } = await client.query(sql, [...parameters]);
          return { rows: rows.map(plainRow), changed: rowCount ?? 0 };
        },
        release: () => client.release(),
        destroy: () => client.release(true),
      };
    },
    async begin(run, lock) {
      await run('begin', []);
      await run('set local statement_timeout = 0', []);
      if (lock !== undefined) await run('select pg_advisory_xact_lock(hashtext($1))', [lock]);
    },
    diagnose(error) {
      // SQLSTATE classes: 08 connection, 53 resources, 57 shut down or timed out, 22 a value that does not fit.
      if (!(error instanceof pg.DatabaseError) || /^(08|53|57)/.test(codeOf(error) ?? '')) return 'away';
      return codeOf(error)?.startsWith('22') ? 'misfit' : 'failed';
    },
    end: () => pool.end(),
  });
}

/** A `char(n)` comes filled up with spaces, which are no part of its value. */
function unpadded(text: string): string {
  let end = text.length;
  while (text[end - 1] === ' ') end--;
  return text.slice(0, end);
}
