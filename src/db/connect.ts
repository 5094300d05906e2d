import path from 'node:path';
import { PageLookupError } from '../errors.js';
import type { Connection } from './connection.js';

export interface ConnectOptions {
  /** The folder that a relative SQLite path starts from. */
  readonly folder: string;
  /** Whether to make a SQLite file that does not exist. */
  readonly create?: boolean;
}

/** Opens `sqlite:FILE`, `postgres://…` or `mysql://…`, loading only that database's driver. */
export async function connect(url: string, { folder, create = false }: ConnectOptions): Promise<Connection> {
  const [, scheme = '', rest = ''] = /^([a-z]+):(.+)$/is.exec(url) ?? [];
  switch (scheme.toLowerCase()) {
    case 'sqlite': {
      const { SqliteConnection } = await import('./dialects/sqlite.js');
      return new SqliteConnection(path.resolve(folder, rest.replace(/^\/\//, '')), create);
    }
    case 'postgres':
    case 'postgresql':
      return (await import('./dialects/postgres.js')).connectPostgres(url);
    case 'mysql':
    case 'mariadb':
      return (await import('./dialects/mysql.js')).connectMysql(url);
    default:
      // The address is not repeated: there is no telling where in it a password is.
      throw new PageLookupError(
        'CONFIG_INVALID',
        'The database must be given as sqlite:FILE, postgres://USER:PASSWORD@HOST/NAME or mysql://USER:PASSWORD@HOST/NAME.',
      );
  }
}
