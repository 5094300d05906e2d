import fs from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { describeDialects, emptyDatabase, plainSql } from '../support/databases.js';
import { ownPostgres } from '../support/own-postgres.js';
import { certificates, ownMariadb } from '../support/own-server.js';
import { ourConnection } from '../support/sql-session.js';

/** `TLS`, `plain`, or the message of the error. */
async function channel(url) {
  const query = url.startsWith('postgres')
    ? 'select ssl as encrypted from pg_stat_ssl where pid = pg_backend_pid()'
    : `select variable_value <> '' as encrypted from information_schema.session_status where variable_name = 'ssl_cipher'`;
  try {
    const { rows } = await (await ourConnection(url)).read(query, []);
    return rows[0].encrypted ? 'TLS' : 'plain';
  } catch (error) {
    return error.message;
  }
}

async function expectChannels(cases) {
  for (const [url, expected] of cases) expect(await channel(url), url).toMatch(expected);
}

const [TLS, PLAIN, UNTRUSTED, WRONG_NAME] = [/^TLS$/, /^plain$/, /self-signed|unable to verify/, /does not match/];

describeDialects('an address', () => {
  test('means what it means to psql', async () => {
    const pem = await certificates();
    const files = {
      ssl_cert_file: `${pem}/server.crt`,
      ssl_key_file: `${pem}/server.key`,
      ssl_ca_file: `${pem}/ca.crt`,
    };
    const rules = ['local all all trust', 'hostssl all member 127.0.0.1/32 cert', 'host all test 127.0.0.1/32 trust'];
    fs.writeFileSync(`${pem}/hba.conf`, rules.join('\n'));
    const { url, home, port } = await ownPostgres({ ssl: 'on', hba_file: `${pem}/hba.conf`, ...files });
    await plainSql(url, 'create user member');
    const [named, member] = [url.replace('127.0.0.1', 'localhost'), url.replace('test@', 'member@')];
    const [ca, own] = [`sslrootcert=${pem}/ca.crt`, `sslcert=${pem}/client.crt&sslkey=${pem}/client.key`];
    await expectChannels([
      [url, TLS],
      [`${url}?sslmode=disable`, PLAIN],
      [`${url}?sslmode=allow`, PLAIN],
      [`${url}?sslmode=require`, TLS],
      [`${url}?ssl=true`, UNTRUSTED],
      [`${url}?ssl=1&sslmode=`, UNTRUSTED],
      [`${url}?ssl=true&${ca}`, TLS],
      [`${named}?ssl=true&${ca}`, WRONG_NAME],
      [`${url}?sslmode=&ssl=&channel_binding=&gssencmode=&sslrootcert=&service=`, TLS],
      [`${url}?sslmode=no-verify`, TLS],
      [`${url}?sslmode=require&channel_binding=require&application_name=site&connect_timeout=10`, TLS],
      [`${url}?sslmode=require&sslrootcert=${pem}/other.crt`, UNTRUSTED],
      [`${url}?sslmode=verify-ca`, UNTRUSTED],
      [`${url}?sslmode=verify-full&sslrootcert=system`, UNTRUSTED],
      [`${named}?sslmode=verify-ca&${ca}`, TLS],
      [`${named}?sslmode=verify-full&${ca}`, WRONG_NAME],
      [`${url}?sslmode=verify-full&${ca}`, TLS],
      [`${member}?sslmode=require`, /requires a valid client certificate/],
      [`${member}?sslmode=allow&${own}`, TLS],
      [`postgres://test@/postgres?host=${home}&port=${port}`, PLAIN],
      [`postgres://test@:${port}/postgres?host=${home}&sslmode=require`, PLAIN],
      [`postgres://test@${encodeURIComponent(home)}:${port}/postgres`, PLAIN],
      [`postgres:///?host=${home}&port=${port}&user=test&dbname=postgres`, PLAIN],
    ]);
    onTestFinished(() => vi.unstubAllEnvs());
    vi.stubEnv('PGSSLMODE', 'verify-full');
    expect(await channel(url)).toMatch(UNTRUSTED);
    vi.stubEnv('PGSSLROOTCERT', `${pem}/ca.crt`);
    expect(await channel(url)).toMatch(TLS);
  });

  test('that requires TLS is refused by a server without it', async () => {
    const { url } = await ownPostgres();
    await expectChannels([
      [url, PLAIN],
      [`${url}?sslmode=require`, /does not support SSL/],
    ]);
  });
}, ['postgres']);

describeDialects('an address', () => {
  test('means what it means to the mysql client', async () => {
    const pem = await certificates();
    const files = { 'ssl-cert': `${pem}/server.crt`, 'ssl-key': `${pem}/server.key`, 'ssl-ca': `${pem}/ca.crt` };
    const { url, socket } = await ownMariadb(files);
    await plainSql(url, 'create user member@localhost require x509; grant select on site.* to member@localhost');
    const [named, member] = [url.replace('127.0.0.1', 'localhost'), url.replace('root@', 'member@')];
    const ca = `ssl-ca=${pem}/ca.crt`;
    await expectChannels([
      [url, TLS],
      [`${url}?ssl-mode=DISABLED`, PLAIN],
      [`${url}?ssl=false`, PLAIN],
      [`${url}?ssl-mode=REQUIRED`, TLS],
      [`${url}?sslmode=required`, TLS],
      [`${url}?ssl=true`, TLS],
      [`${url}?ssl={"rejectUnauthorized":false}&charset=utf8mb4&connectionLimit=5`, TLS],
      [`${url}?ssl={}`, UNTRUSTED],
      [`${url}?ssl={}&ssl-mode=REQUIRED`, UNTRUSTED],
      [`${url}?ssl={}&${ca}`, TLS],
      [`${url}?ssl={"rejectUnauthorized":false}&ssl-mode=VERIFY_IDENTITY&ssl-ca=${pem}/other.crt`, UNTRUSTED],
      [`${named}?ssl={"rejectUnauthorized":false}&ssl-mode=VERIFY_IDENTITY&${ca}`, WRONG_NAME],
      [`${url}?ssl-mode=PREFERRED&ssl-verify-server-cert=true`, UNTRUSTED],
      [`${url}?ssl=false&ssl-verify-server-cert=true`, UNTRUSTED],
      [`${url}?ssl-mode=DISABLED&sslMode=VERIFY_CA`, UNTRUSTED],
      [`${url}?ssl-mode=DISABLED&ssl=true`, TLS],
      [`${url}?ssl-mode=&ssl-ca=&ssl-verify-server-cert=`, TLS],
      [`${url}?ssl-mode=VERIFY_CA`, UNTRUSTED],
      [`${url}?ssl-ca=${pem}/other.crt`, UNTRUSTED],
      [`${named}?ssl-mode=VERIFY_CA&${ca}`, TLS],
      [`${named}?ssl-mode=VERIFY_IDENTITY&${ca}`, WRONG_NAME],
      [`${named}?ssl-verify-server-cert&${ca}`, WRONG_NAME],
      [`${url}?ssl-mode=VERIFY_IDENTITY&${ca}`, TLS],
      [`${member}?ssl-mode=REQUIRED`, /Access denied/],
      [`${member}?ssl-cert=${pem}/client.crt&ssl-key=${pem}/client.key`, TLS],
      [`mysql://root@/site?socket=${socket}`, PLAIN],
      [`mysql://root@localhost/site?socketPath=${socket}`, PLAIN],
    ]);
  });

  test('that requires TLS never connects without it', async () => {
    const { url } = await emptyDatabase('mysql');
    const [{ hasTls }] = await plainSql(url, `select @@have_ssl = 'YES' as hasTls`);
    await expectChannels([
      [url, hasTls ? TLS : PLAIN],
      [`${url}?ssl-mode=REQUIRED`, hasTls ? TLS : /does not support secure connection/],
    ]);
  });
}, ['mysql']);

test.each([
  ['postgres', 'sslmod=require', '"sslmod" in the database address is unknown. Did you mean "sslmode"?'],
  ['postgres', 'sslmode=yes', 'must be one of: disable, allow, prefer, require, verify-ca, verify-full'],
  ['postgres', 'gssencmode=require', 'must be one of: disable, prefer'],
  ['postgres', 'port=x', 'must be a whole number'],
  ['postgres', 'sslrootcert=/no/such.crt', '"sslrootcert" in the database address names a file that cannot be read'],
  ['postgres', 'passfile=/a', '"passfile" in the database address is not supported'],
  ['postgres', 'ssl_min_protocol_version=TLSv1.3', 'is not supported'],
  ['mysql', 'ssl=Amazon RDS&ssl-mode=VERIFY_IDENTITY', 'cannot be "Amazon RDS" beside'],
  ['mysql', 'useSSL=true', '"useSSL" in the database address is unknown'],
  ['mysql', 'ssl-mode=on', 'must be one of: DISABLED, PREFERRED, REQUIRED, VERIFY_CA, VERIFY_IDENTITY'],
  ['mysql', 'ssl=maybe', '"ssl" in the database address must be one of'],
])('%s refuses %s before it connects', async (scheme, option, message) => {
  await expect(ourConnection(`${scheme}://user@127.0.0.1/site?${option}`)).rejects.toMatchObject({
    code: 'CONFIG_INVALID',
    message: expect.stringContaining(message),
  });
});
