import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import type { ClientConfig } from 'pg';
import { type Address, choice, invalidOption, refuseUnknownOptions, wholeNumberOption } from './address.js';
import { readPem } from './tls.js';

const TLS_OPTIONS = ['ssl', 'sslmode', 'sslrootcert', 'sslcert', 'sslkey', 'sslpassword', 'sslcrl', 'channel_binding'];
const OWN_OPTIONS = ['host', 'port', 'user', 'password', 'dbname', 'connect_timeout', 'gssencmode'];
/** The driver takes these as they are. */
const DRIVER_OPTIONS = [
  ...['options', 'application_name', 'fallback_application_name', 'sslnegotiation'],
  ...['statement_timeout', 'lock_timeout', 'idle_in_transaction_session_timeout', 'query_timeout'],
];
/** psql or the driver knows these, so they are no mistake, but they change nothing here. */
const IDLE_OPTIONS = [
  ...['keepalives', 'keepalives_idle', 'keepalives_interval', 'keepalives_count', 'tcp_user_timeout'],
  ...['client_encoding', 'target_session_attrs', 'load_balance_hosts', 'sslsni', 'sslcompression', 'uselibpqcompat'],
];
/** psql knows these, and to ignore one could mean another server, another login or weaker security. */
const UNSUPPORTED_OPTIONS = [
  ...['hostaddr', 'service', 'passfile', 'replication', 'require_auth', 'requirepeer', 'requiressl'],
  ...['ssl_min_protocol_version', 'ssl_max_protocol_version', 'sslcertmode', 'sslcrldir', 'sslkeylogfile'],
  ...['krbsrvname', 'gsslib', 'gssdelegation', 'min_protocol_version', 'max_protocol_version'],
  ...['scram_client_key', 'scram_server_key', 'oauth_issuer', 'oauth_client_id', 'oauth_client_secret', 'oauth_scope'],
];

/** For each `sslmode`: whether to use TLS on each try, and what to check of the server's certificate. */
const MODES = {
  disable: { tries: [false], checks: 'nothing' },
  allow: { tries: [false, true], checks: 'issuer if one is given' },
  prefer: { tries: [true, false], checks: 'issuer if one is given' },
  require: { tries: [true], checks: 'issuer if one is given' },
  'verify-ca': { tries: [true], checks: 'issuer' },
  'verify-full': { tries: [true], checks: 'issuer and name' },
  'no-verify': { tries: [true], checks: 'nothing' },
} as const;

type Mode = (typeof MODES)[keyof typeof MODES];

const { disable, require: required, 'verify-full': verified } = MODES;
/** `ssl` means what it means to the pg package, which verifies. To psql, `ssl=true` is only `require`. */
const SSL_VALUES = { true: verified, 1: verified, false: disable, 0: disable, 'no-verify': MODES['no-verify'] };

/** The driver's settings for each try to connect, in order. Options mean what they mean to psql. */
export function postgresOptions(address: Address): ClientConfig[] {
  const { options } = address;
  const unsupported = UNSUPPORTED_OPTIONS.find((name) => options.has(name));
  if (unsupported)
    throw invalidOption(unsupported, 'is not supported, though psql has it. Use the options in docs/database.md.');
  refuseUnknownOptions(address, [...TLS_OPTIONS, ...OWN_OPTIONS, ...DRIVER_OPTIONS, ...IDLE_OPTIONS]);
  choice('gssencmode', options.get('gssencmode') ?? 'disable', { disable: true, prefer: true });
  const binding = options.get('channel_binding') ?? 'disable';
  const config: ClientConfig = {
    ...Object.fromEntries([...options].filter(([name]) => DRIVER_OPTIONS.includes(name))),
    host: options.get('host') || address.host || process.env.PGHOST,
    port: wholeNumberOption(address, 'port') ?? (Number(address.port) || undefined),
    user: options.get('user') || address.user,
    password: options.get('password') || address.password,
    database: options.get('dbname') || address.database,
    enableChannelBinding: choice('channel_binding', binding, { disable: false, prefer: true, require: true }),
  };
  const mode = modeOf(address);
  // PostgreSQL has no TLS on a Unix socket.
  const tries = config.host?.startsWith('/') ? [false] : mode.tries;
  return tries.map((encrypted) => ({ ...config, ssl: encrypted && tlsOptions(address, mode) }));
}

function modeOf(address: Address): Mode {
  const { options } = address;
  const [ssl, mode] = [options.get('ssl'), options.get('sslmode')];
  if (mode !== undefined) return choice('sslmode', mode, MODES);
  if (ssl !== undefined) return choice<Mode>('ssl', ssl, SSL_VALUES);
  // An address that asks for any part of TLS never falls back to plain text.
  const wantsTls =
    ['sslrootcert', 'sslcert', 'sslkey'].some((name) => options.has(name)) ||
    options.get('sslnegotiation') === 'direct' ||
    options.get('channel_binding') === 'require';
  const fromEnvironment = choice('sslmode (set by PGSSLMODE)', process.env.PGSSLMODE || 'prefer', MODES);
  return wantsTls && fromEnvironment.tries.some((encrypted) => !encrypted) ? required : fromEnvironment;
}

function tlsOptions(address: Address, { checks }: Mode): ConnectionOptions {
  const root = fileOf(address, 'sslrootcert', 'root.crt');
  const ca = root === 'system' ? undefined : readPem('sslrootcert', root);
  const [cert, key] = [fileOf(address, 'sslcert', 'postgresql.crt'), fileOf(address, 'sslkey', 'postgresql.key')];
  if (cert && !key) throw invalidOption('sslcert', 'needs "sslkey" too.');
  const rejectUnauthorized = checks === 'issuer if one is given' ? root !== undefined : checks !== 'nothing';
  return {
    ca,
    cert: readPem('sslcert', cert),
    key: readPem('sslkey', key),
    crl: readPem('sslcrl', fileOf(address, 'sslcrl', 'root.crl')),
    passphrase: address.options.get('sslpassword'),
    rejectUnauthorized,
    // Anyone can get a certificate from a public authority, so without an authority of one's own the name counts too.
    ...(ca && checks !== 'issuer and name' && { checkServerIdentity: () => undefined }),
  };
}

/** Looks where psql does: in the option, then in its environment variable, then in ~/.postgresql/. */
function fileOf({ options }: Address, option: string, usualName: string): string | undefined {
  const usual = path.join(os.homedir(), '.postgresql', usualName);
  return options.get(option) || process.env[`PG${option.toUpperCase()}`] || (fs.existsSync(usual) ? usual : undefined);
}
