import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { promisify } from 'node:util';
import { onTestFinished, vi } from 'vitest';
import { plainSql } from './databases.js';
import { folder } from './folder.js';

const NOBODY = 65534;
/** Options for starting a server's programs, which refuse to run as root. */
export const UNPRIVILEGED = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
const AS_SERVER = { cwd: '/', env: { ...process.env, PATH: `${process.env.PATH}:/usr/sbin` }, ...UNPRIVILEGED };

const run = (program, args, options = {}) => promisify(execFile)(program, args, { ...AS_SERVER, ...options });

export function serverFolder(files = {}) {
  const home = folder(files);
  fs.chmodSync(home, 0o777);
  return home;
}

export async function freePort() {
  const probe = net.createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  return port;
}

/** Runs a server until the test ends, and waits until it answers at `url`. */
async function start(program, args, url) {
  const server = spawn(program, args, { ...AS_SERVER, stdio: 'ignore' });
  await once(server, 'spawn');
  const exit = once(server, 'exit');
  onTestFinished(async () => {
    server.kill('SIGKILL');
    await exit;
  });
  await vi.waitFor(() => plainSql(url, 'select 1'), { timeout: 50_000, interval: 200 });
}

/** A MariaDB server for one test alone, with an empty database. */
export async function ownMariadb(settings = {}) {
  const [home, port] = [serverFolder(), await freePort()];
  const data = ['--no-defaults', `--datadir=${home}/data`, '--innodb-log-file-size=8M', '--debug-no-sync'];
  await run('mariadb-install-db', [...data, '--auth-root-authentication-method=normal', '--skip-test-db']);
  const all = { socket: `${home}/socket`, 'bind-address': '127.0.0.1', port, ...settings };
  const server = `mysql://root@127.0.0.1:${port}`;
  await start('mariadbd', [...data, ...Object.entries(all).map(([name, value]) => `--${name}=${value}`)], server);
  await plainSql(server, 'create database site');
  return { url: `${server}/site`, socket: all.socket };
}

/** The URL of a PgBouncer in transaction mode, whose clients share `size` connections to this database. */
export async function pgBouncer(database, size) {
  const { hostname, port, username, password, pathname } = new URL(database);
  const url = Object.assign(new URL(database), { host: `127.0.0.1:${await freePort()}` });
  const login = `user=${username} ${password && `password=${decodeURIComponent(password)}`}`;
  const home = serverFolder({
    'pgbouncer.ini': `[databases]\n${pathname.slice(1)} = host=${hostname} port=${port || 5432} ${login}
[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${url.port}\nunix_socket_dir =\nauth_type = any
pool_mode = transaction\ndefault_pool_size = ${size}\n`,
  });
  await start('pgbouncer', [`${home}/pgbouncer.ini`], url.href);
  return url.href;
}

/**
 * A folder with the certificate (`.crt`) and key (`.key`) of `ca`, of an unrelated authority `other`, and of a `server`
 * and a `client` that `ca` has signed. The server's is for the address 127.0.0.1, and not for the name localhost.
 */
export async function certificates() {
  const cwd = serverFolder();
  const make = (name, subject, ...more) => {
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:P-256', '-nodes', '-keyout', `${name}.key`];
    return run('openssl', ['req', '-x509', ...key, '-subj', `/CN=${subject}`, '-out', `${name}.crt`, ...more], { cwd });
  };
  const signed = ['-CA', 'ca.crt', '-CAkey', 'ca.key', '-addext', 'basicConstraints=CA:FALSE'];
  await make('ca', 'Test authority');
  await make('other', 'Other authority');
  await make('server', 'Test server', ...signed, '-addext', 'subjectAltName=IP:127.0.0.1');
  await make('client', 'member', ...signed);
  return cwd;
}
