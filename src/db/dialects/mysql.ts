import { MysqlAdapter, MysqlIntrospector, MysqlQueryCompiler } from 'kysely';
import type { Connection as Client, ConnectionOptions, ResultSetHeader, RowDataPacket } from 'mysql2/promise';
import { optionalPackage } from '../../config/optional-package.js';
import { codeOf } from '../../errors.js';
import type { Catalog, Connection } from '../connection.js';
import { parseAddress, wholeNumberOption } from '../servers/address.js';
import { diagnoseMysql, LockRefused, refuseIfTooLarge } from '../servers/mysql-errors.js';
import { mysqlOptions } from '../servers/mysql-options.js';
import { CONNECT_TIMEOUT_MS, type Session } from '../servers/server.js';
import { ServerConnection } from '../servers/server-connection.js';
import { firstThatConnects } from '../servers/tls.js';
import { plainRow } from './plain-row.js';

const catalog: Catalog = {
  columns: `select table_name as owner, column_name as name, column_type as type from information_schema.columns
    where table_schema = database() and extra not like '%invisible%' order by table_name, ordinal_position`,
  indexes: `select table_name as owner, index_name as name, non_unique = 0 as isUnique, column_name as part
    from information_schema.statistics where table_schema = database() order by 1, 2, seq_in_index`,
  triggers: 'select trigger_name as name from information_schema.triggers where trigger_schema = database()',
};

/**
 * mysql2 escapes values with backslashes, which a server set to NO_BACKSLASH_ESCAPES would misread. A lax server
 * would cut short a value that is too long, and one in safe-update mode would refuse some of our statements.
 */
const SESSION_SETTINGS = `set session sql_mode = 'STRICT_ALL_TABLES,NO_AUTO_VALUE_ON_ZERO', sql_safe_updates = 0`;

const PLAIN_VALUES: ConnectionOptions = {
  charset: 'utf8mb4',
  dateStrings: true,
  jsonStrings: true,
  supportBigNumbers: true,
  typeCast: (field, next) => (field.type === 'BIT' ? bits(field.buffer()) : next()),
};

export async function connectMysql(url: string): Promise<Connection> {
  const address = parseAddress(url);
  let tries = mysqlOptions(address);
  const connectTimeoutMs = wholeNumberOption(address, 'connectTimeout') || CONNECT_TIMEOUT_MS;
  const mysql = await optionalPackage('mysql2', 'MySQL or MariaDB', import('mysql2/promise'));
  const open = async (config: ConnectionOptions): Promise<Session> => {
    try {
      const settings = { ...config, ...PLAIN_VALUES, connectTimeout: connectTimeoutMs };
      return await openSession(await mysql.createConnection(settings));
    } catch (error) {
      // The server logs each try that is given up. Once it has said that it has no TLS, that try comes last.
      if (codeOf(error) === 'HANDSHAKE_NO_SSL_SUPPORT') tries = [...tries.filter((other) => other !== config), config];
      throw error;
    }
  };

  return new ServerConnection(address.label, {
    dialect: 'mysql',
    catalog,
    kysely: {
      createAdapter: () => new MysqlAdapter(),
      createQueryCompiler: () => new MysqlQueryCompiler(),
      createIntrospector: (db) => new MysqlIntrospector(db),
    },
    connectTimeoutMs,
    open: () => firstThatConnects(tries, open),
    async begin(run, lock) {
      if (lock !== undefined) {
        const { rows } = await run('select get_lock(md5(concat(database(), ?)), 86400) as granted', [lock]);
        if (rows[0]?.granted !== 1) throw new LockRefused();
      }
      // ALTER TABLE commits. Unlike BEGIN, this starts a new transaction after it.
      // The triggers count in the variable, and stop listing the rows of a transaction that writes very many.
      await run('set autocommit = 0, @pagelookup_logged = 0', []);
    },
    async reset(run) {
      await run('set autocommit = 1', []);
      await run('do release_all_locks()', []);
    },
    async cancel(run, start) {
      const { rows } = await run('select id from information_schema.processlist where locate(?, info) = 1', [start]);
      for (const row of rows) await run('kill ?', Object.values(row));
    },
    diagnose: diagnoseMysql,
    mayMisfit: (parameter) => typeof parameter === 'string' && /\P{ASCII}/u.test(parameter),
    parameterCheck: (query) => `explain ${query}`,
  });
}

async function openSession(client: Client): Promise<Session> {
  // A connection that breaks fails its next query. Without a listener, its event would end the process.
  client.on('error', () => undefined);
  const maxPacket = await setUp(client).catch((error) => {
    client.destroy();
    throw error;
  });
  return {
    async run(sql, parameters) {
      const statement = client.format(sql, [...parameters]);
      refuseIfTooLarge(statement, parameters, maxPacket);
      const [result] = await client.query<RowDataPacket[] | ResultSetHeader>(statement);
      return Array.isArray(result) ? { rows: result.map(plainRow) } : { rows: [], changed: result.affectedRows };
    },
    close: () => client.end(),
    destroy: () => client.destroy(),
  };
}

/** Sets the session up, and gives the size of the largest statement that the server takes. */
async function setUp(client: Client): Promise<number> {
  await client.query(SESSION_SETTINGS);
  const [[row]] = await client.query<RowDataPacket[]>('select @@max_allowed_packet as bytes');
  return Number(row?.bytes);
}

function bits(bytes: Buffer | null): bigint | null {
  return bytes && BigInt(`0x${bytes.toString('hex')}`);
}
