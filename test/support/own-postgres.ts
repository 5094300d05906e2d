import { execFile } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import { folder } from './folder.js';

const NOBODY = 65534;

/** Runs one of PostgreSQL's programs, which refuse to be root. */
export function postgresTool(name, ...args) {
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  const bin = process.env.PAGELOOKUP_TEST_POSTGRES_BIN;
  return promisify(execFile)(bin ? `${bin}/${name}` : name, args, { cwd: '/', ...user });
}

/** A PostgreSQL server for one test alone, which may restart it. */
export async function ownPostgres() {
  const home = folder();
  fs.chmodSync(home, 0o777);
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');

  const options = `-h 127.0.0.1 -p ${port} -k ${home} -c fsync=off`;
  const control = (...args) =>
    postgresTool('pg_ctl', '-D', `${home}/data`, '-l', `${home}/log`, '-o', options, '-w', ...args);
  await postgresTool('initdb', '-D', `${home}/data`, '-U', 'test', '-A', 'trust', '-E', 'UTF8', '--no-sync');
  await control('start');
  onTestFinished(() => control('stop', '-m', 'immediate'));
  return {
    url: `postgres://test@127.0.0.1:${port}/postgres`,
    stop: () => control('stop', '-m', 'fast'),
    start: () => control('start'),
  };
}
