import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { onTestFinished } from 'vitest';
import { freePort, serverFolder, UNPRIVILEGED } from './own-server.js';

/** Runs one of PostgreSQL's programs. */
export function postgresTool(name, ...args) {
  const bin = process.env.PAGELOOKUP_TEST_POSTGRES_BIN;
  return promisify(execFile)(bin ? `${bin}/${name}` : name, args, { cwd: '/', ...UNPRIVILEGED });
}

/** A PostgreSQL server for one test alone, which may restart it. Its socket is in `home`. */
export async function ownPostgres(settings = {}) {
  const [home, port] = [serverFolder(), await freePort()];
  const flags = Object.entries({ fsync: 'off', ...settings }).map(([name, value]) => `-c ${name}=${value}`);
  const options = `-h 127.0.0.1 -p ${port} -k ${home} ${flags.join(' ')}`;
  const control = (...args) =>
    postgresTool('pg_ctl', '-D', `${home}/data`, '-l', `${home}/log`, '-o', options, '-w', ...args);
  await postgresTool('initdb', '-D', `${home}/data`, '-U', 'test', '-A', 'trust', '-E', 'UTF8', '--no-sync');
  await control('start');
  onTestFinished(() => control('stop', '-m', 'immediate'));
  return {
    home,
    port,
    url: `postgres://test@127.0.0.1:${port}/postgres`,
    stop: () => control('stop', '-m', 'fast'),
    start: () => control('start'),
  };
}
