import mysql from 'mysql2/promise';
import pg from 'pg';
import { onTestFinished } from 'vitest';
import { connect } from '../../src/db/connect.js';

/** Another program's connection to a server, as a function from SQL to rows. It fails if it has to wait for a lock. */
export async function sqlSession(url) {
  if (url.startsWith('postgres')) {
    const client = new pg.Client(url).on('error', () => {});
    await client.connect();
    onTestFinished(() => client.end());
    await client.query(`set lock_timeout = '5s'`);
    return async (text) => (await client.query(text)).rows;
  }
  const client = await mysql.createConnection({ uri: url, multipleStatements: true });
  onTestFinished(() => client.destroy());
  await client.query(`set sql_mode = concat(@@sql_mode, ',ANSI_QUOTES'), innodb_lock_wait_timeout = 5`);
  return async (text) => (await client.query(text))[0];
}

/** Our own connection to this URL, closed when the test ends. */
export async function ourConnection(url) {
  const connection = await connect(url, { folder: '/' });
  onTestFinished(() => connection.close());
  return connection;
}
