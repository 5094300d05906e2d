import net from 'node:net';
import type { ConnectionOptions, SslOptions } from 'mysql2/promise';
import { type Address, choice, invalidOption, refuseUnknownOptions, wholeNumberOption } from './address.js';
import { readPem } from './tls.js';

/** The mysql client's spelling, and those of its connectors. */
const MODE_OPTIONS = ['ssl-mode', 'ssl_mode', 'sslmode', 'sslMode'];
const FILE_OPTIONS = ['ssl-ca', 'ssl-cert', 'ssl-key', 'ssl-crl'];
const TLS_OPTIONS = [...MODE_OPTIONS, ...FILE_OPTIONS, 'ssl', 'ssl-verify-server-cert'];
const OWN_OPTIONS = ['host', 'port', 'user', 'password', 'database', 'socket', 'socketPath', 'connectTimeout'];
/** The driver takes these as they are. */
const DRIVER_OPTIONS = [
  ...['password1', 'password2', 'password3', 'insecureAuth', 'enableCleartextPlugin', 'allowPublicKeyRetrieval'],
  ...['serverPublicKey', 'localAddress', 'compress', 'enableKeepAlive', 'keepAliveInitialDelay', 'connectAttributes'],
  ...['flags', 'maxAllowedPacket', 'disableEval', 'debug', 'trace'],
];
/** The driver knows these, so they are no mistake, but they change nothing here. */
const IDLE_OPTIONS = [
  ...['charset', 'charsetNumber', 'timezone', 'dateStrings', 'jsonStrings', 'supportBigNumbers', 'bigNumberStrings'],
  ...['decimalNumbers', 'typeCast', 'stringifyObjects', 'multipleStatements', 'namedPlaceholders', 'pipelining'],
  ...['maxPreparedStatements', 'connectionLimit', 'maxIdle', 'idleTimeout', 'queueLimit', 'waitForConnections'],
  ...['resetOnRelease', 'gracefulEnd', 'noBackslashEscapes'],
];

/** For each `ssl-mode`, from lax to strict: whether to use TLS on each try, and what to check of the server's certificate. */
const MODES = {
  DISABLED: { tries: [false], checks: 'nothing' },
  PREFERRED: { tries: [true, false], checks: 'nothing' },
  REQUIRED: { tries: [true], checks: 'nothing' },
  VERIFY_CA: { tries: [true], checks: 'issuer' },
  VERIFY_IDENTITY: { tries: [true], checks: 'issuer and name' },
} as const;

type Mode = (typeof MODES)[keyof typeof MODES];

const SWITCH = { true: true, 1: true, false: false, 0: false };

/** The driver's settings for each try to connect, in order. TLS options mean what they mean to the mysql client. */
export function mysqlOptions(address: Address): ConnectionOptions[] {
  const { options } = address;
  refuseUnknownOptions(address, [...TLS_OPTIONS, ...OWN_OPTIONS, ...DRIVER_OPTIONS, ...IDLE_OPTIONS]);
  const forDriver = [...options].filter(([name]) => DRIVER_OPTIONS.includes(name));
  const config: ConnectionOptions = {
    ...Object.fromEntries(forDriver.map(([name, value]) => [name, jsonOrText(value)])),
    host: address.host || options.get('host'),
    port: Number(address.port) || wholeNumberOption(address, 'port'),
    user: address.user || options.get('user'),
    password: address.password || options.get('password'),
    database: address.database || options.get('database'),
    socketPath: options.get('socket') ?? options.get('socketPath'),
  };

  // The driver's own forms of `ssl` are the name of a hosting service and an object in JSON.
  const ssl = jsonOrText(options.get('ssl') ?? '');
  if (ssl === 'Amazon RDS') {
    if (modeOf(address, true) !== MODES.VERIFY_IDENTITY && !FILE_OPTIONS.some((name) => options.has(name)))
      return [{ ...config, ssl }];
    const advice = 'Remove it, and name the file of Amazon\'s root certificates in "ssl-ca".';
    throw invalidOption('ssl', `cannot be "Amazon RDS" beside certificate files or a check of the name. ${advice}`);
  }
  if (typeof ssl === 'object' && ssl !== null)
    return [withTls(config, tlsOptions(address, modeOf(address, true), ssl))];

  const mode = modeOf(address, isOn(address, 'ssl'));
  if (mode === MODES.PREFERRED && config.socketPath) return [config];
  const tls = (): SslOptions => tlsOptions(address, mode, { rejectUnauthorized: false });
  return mode.tries.map((encrypted) => (encrypted ? withTls(config, tls()) : config));
}

/** Where options disagree, the strictest wins, so that no demand for TLS is dropped. */
function modeOf(address: Address, ssl: boolean | undefined): Mode {
  const { options } = address;
  const named = [...options].filter(([name]) => MODE_OPTIONS.includes(name));
  const asked = named.map(([name, value]) => choice<Mode>(name, value, MODES));
  if (ssl !== undefined) asked.push(ssl ? MODES.REQUIRED : MODES.DISABLED);
  if (isOn(address, 'ssl-verify-server-cert')) asked.push(MODES.VERIFY_IDENTITY);
  if (named.length === 0 && ssl !== false) {
    if (options.has('ssl-ca')) asked.push(MODES.VERIFY_CA);
    if (options.has('ssl-cert')) asked.push(MODES.REQUIRED);
  }
  return Object.values(MODES).findLast((mode) => asked.includes(mode)) ?? MODES.PREFERRED;
}

/** A switch that is named without a value is on. */
function isOn({ options }: Address, name: string): boolean | undefined {
  const value = options.get(name);
  return value === undefined ? undefined : choice(name, value || 'true', SWITCH);
}

/** Adds the address's files and the mode's checks to `base`, and takes none of its checks away. */
function tlsOptions({ options }: Address, { checks }: Mode, base: SslOptions): SslOptions {
  const [ca = base.ca, cert = base.cert, key = base.key, crl = base.crl] = FILE_OPTIONS.map((name) =>
    readPem(name, options.get(name)),
  );
  if (cert && !key) throw invalidOption('ssl-cert', 'needs "ssl-key" too.');
  const rejectUnauthorized = checks !== 'nothing' || base.rejectUnauthorized !== false;
  // Anyone can get a certificate from a public authority, so without an authority of one's own the name counts too.
  const verifyIdentity = checks === 'issuer and name' || (checks === 'issuer' && !ca) || base.verifyIdentity;
  return { ...base, ca, cert, key, crl, rejectUnauthorized, verifyIdentity };
}

/**
 * Given an IP address, the driver checks the certificate for the name "localhost". With a final dot, the address
 * passes for a name, which Node then compares with the certificate's IP addresses.
 */
function withTls(config: ConnectionOptions, ssl: SslOptions): ConnectionOptions {
  const { host = '', port = 3306, localAddress } = config;
  if (!ssl.verifyIdentity || !net.isIP(host) || config.socketPath) return { ...config, ssl };
  const stream = (): net.Socket => net.connect({ host, port, localAddress, noDelay: true, keepAlive: true });
  return { ...config, ssl, host: `${host}.`, stream };
}

function jsonOrText(value: string): unknown {
  try {
    return JSON.parse(value);
  } catch {
    return value;
  }
}
