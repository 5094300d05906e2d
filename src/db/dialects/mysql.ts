import { MysqlAdapter, MysqlIntrospector, MysqlQueryCompiler } from 'kysely';
import type { ResultSetHeader, RowDataPacket } from 'mysql2/promise';
import { optionalPackage } from '../../config/optional-package.js';
import { codeOf } from '../../errors.js';
import type { Catalog, Connection } from '../connection.js';
import { plainRow } from './plain-row.js';
import { CONNECT_TIMEOUT_MS, POOL_SIZE, parseAddress, ServerConnection, type Session } from './server-connection.js';

const catalog: Catalog = {
  columns: `select table_name as owner, column_name as name, column_type as type from information_schema.columns
    where table_schema = database() and extra not like '%invisible%' order by table_name, ordinal_position`,
  indexes: `select table_name as owner, index_name as name, non_unique = 0 as isUnique, column_name as part
    from information_schema.statistics where table_schema = database() order by 1, 2, seq_in_index`,
  triggers: 'select trigger_name as name from information_schema.triggers where trigger_schema = database()',
};

/**
 * mysql2 escapes values with backslashes, which a server set to NO_BACKSLASH_ESCAPES would misread,
 * and a lax server would cut short a value that is too long.
 */
const SQL_MODE = `set session sql_mode = 'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO'`;

const AWAY = /^ER_(SERVER_SHUTDOWN|CONNECTION_KILLED|QUERY_INTERRUPTED|CON_COUNT_ERROR|LOCK_WAIT_TIMEOUT)$/;
/** Text that a column's character set cannot hold was compared with it. */
const MISFIT = /^ER_(CANT_AGGREGATE_(2|3|N)COLLATIONS|IMPOSSIBLE_STRING_CONVERSION)$/;

export async function connectMysql(url: string): Promise<Connection> {
  const address = parseAddress(url);
  const mysql = await optionalPackage('mysql2', 'MySQL or MariaDB', import('mysql2/promise'));
  const pool = mysql.createPool({
    uri: url,
    charset: 'utf8mb4',
    connectionLimit: POOL_SIZE,
    connectTimeout: CONNECT_TIMEOUT_MS,
    dateStrings: true,
    jsonStrings: true,
    supportBigNumbers: true,
    typeCast: (field, next) => (field.type === 'BIT' ? bits(field.buffer()) : next()),
  });
  const prepared = new WeakSet<object>();

  return new ServerConnection(address, {
    dialect: 'mysql',
    catalog,
    kysely: {
      createAdapter: () => new MysqlAdapter(),
      createQueryCompiler: () => new MysqlQueryCompiler(),
      createIntrospector: (db) => new MysqlIntrospector(db),
    },
    async acquire(): Promise<Session> {
      const client = await pool.getConnection();
      return {
        async run(sql, parameters) {
          if (!prepared.has(client.connection)) {
            await client.query(SQL_MODE);
            prepared.add(client.connection);
          }
          const [result] = await client.query<RowDataPacket[] | ResultSetHeader>(sql, [...parameters]);
          return Array.isArray(result) ? { rows: result.map(plainRow) } : { rows: [], changed: result.affectedRows };
        },
        release: () => client.release(),
        destroy: () => client.destroy(),
      };
    },
    async begin(run, lock) {
      if (lock !== undefined) await run('select get_lock(md5(concat(database(), ?)), 86400)', [lock]);
      // ALTER TABLE commits. Unlike BEGIN, this starts a new transaction after it.
      await run('set autocommit = 0', []);
    },
    async reset(run) {
      await run('set autocommit = 1', []);
      await run('do release_all_locks()', []);
    },
    diagnose(error) {
      const code = codeOf(error) ?? '';
      if (MISFIT.test(code)) return 'misfit';
      const answered = error instanceof Error && 'sqlState' in error && Boolean(error.sqlState);
      return answered && !AWAY.test(code) ? 'failed' : 'away';
    },
    end: () => pool.end(),
  });
}

function bits(bytes: Buffer | null): bigint | null {
  return bytes && BigInt(`0x${bytes.toString('hex')}`);
}
