import { randomUUID } from 'node:crypto';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { describe, onTestFinished, test } from 'vitest';
import { folder } from './folder.js';
import { SERVERS } from './servers.js';

/** Declares the same tests for each dialect. A server that the environment does not name is skipped, but not in CI. */
export function describeDialects(title, declare, dialects = ['sqlite', 'postgres', 'mysql']) {
  for (const dialect of dialects) {
    const variable = SERVERS[dialect];
    describe(`${title} on ${dialect}`, () => {
      if (!variable || process.env[variable]) return declare(dialect);
      test.skipIf(!process.env.CI)(`needs a server in ${variable}`, () => {
        throw new Error(`${variable} is not set`);
      });
    });
  }
}

/** A new, empty database, gone when the test ends. `sql` runs plain SQL over a connection of its own. */
export async function emptyDatabase(dialect = 'sqlite') {
  if (dialect === 'sqlite') {
    const file = path.join(folder(), 'site.db');
    return { dialect, file, url: `sqlite:${file}`, sql: (text) => plainSql(`sqlite:${file}`, text) };
  }
  const server = process.env[SERVERS[dialect]];
  const name = `test_${randomUUID().replaceAll('-', '')}`;
  const url = Object.assign(new URL(server), { pathname: name }).href;
  await plainSql(server, `create database ${name}`);
  onTestFinished(() => plainSql(server, `drop database ${name}${dialect === 'postgres' ? ' with (force)' : ''}`));
  return { dialect, name, url, sql: (text) => plainSql(url, text) };
}

/** Several statements may be given. Names are quoted with `"` in every dialect. Gives the rows of a lone SELECT. */
export async function plainSql(url, text) {
  if (url.startsWith('sqlite:')) {
    const db = new Sqlite(url.slice('sqlite:'.length));
    try {
      return /^\s*select/i.test(text) ? db.prepare(text).all() : db.exec(text) && [];
    } finally {
      db.close();
    }
  }
  if (url.startsWith('postgres')) {
    const client = new pg.Client(url);
    await client.connect();
    const result = await client.query(text).finally(() => client.end());
    return result.rows;
  }
  const connection = await mysql.createConnection({ uri: url, multipleStatements: true, dateStrings: true });
  await connection.query(`set sql_mode = concat(@@sql_mode, ',ANSI_QUOTES')`);
  const [rows] = await connection.query(text).finally(() => connection.end());
  return rows;
}
