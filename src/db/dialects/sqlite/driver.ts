import { createRequire } from 'node:module';
import type BetterSqlite3 from 'better-sqlite3';

const require = createRequire(import.meta.url);

/**
 * better-sqlite3 13 crashes Node 20, and 12 can abort Node 24 (nodejs/node#65446). So 13 is an optional dependency under
 * another name, and is used wherever it runs.
 */
function packageName(): string {
  if (Number.parseInt(process.versions.node, 10) < 22) return 'better-sqlite3';
  try {
    return require.resolve('better-sqlite3-13');
  } catch {
    // It was installed by Node 20, or without optional packages.
    return 'better-sqlite3';
  }
}

/** Read-only folders need `file:` URIs. The driver accepts them if this variable is set when it opens its first database. */
function load(): typeof BetterSqlite3 {
  const driver: typeof BetterSqlite3 = require(packageName());
  if (process.env.SQLITE_USE_URI !== undefined) return driver;
  process.env.SQLITE_USE_URI = '1';
  try {
    new driver(':memory:').close();
  } finally {
    delete process.env.SQLITE_USE_URI;
  }
  return driver;
}

const Sqlite: typeof BetterSqlite3 = load();
export default Sqlite;
