import net from 'node:net';
import type { ConnectionOptions, SslOptions } from 'mysql2/promise';
import { type Address, choice, invalidOption, refuseUnknownOptions, wholeNumberOption } from './address.js';
import { readPem } from './tls.js';

/** The mysql client's spelling, and those of its connectors. */
const MODE_OPTIONS = ['ssl-mode', 'ssl_mode', 'sslmode', 'sslMode'];
const TLS_OPTIONS = [...MODE_OPTIONS, 'ssl', 'ssl-ca', 'ssl-cert', 'ssl-key', 'ssl-crl', 'ssl-verify-server-cert'];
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

/** For each `ssl-mode`: whether to use TLS on each try, and what to check of the server's certificate. */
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

  // The driver's own forms of `ssl` are an object in JSON and the name of a hosting service.
  const ssl = options.get('ssl') ?? '';
  if (ssl === 'Amazon RDS') return [{ ...config, ssl }];
  const given = jsonOrText(ssl);
  if (typeof given === 'object' && given !== null) return [{ ...config, ssl: given }];

  const mode = modeOf(address);
  if (mode === MODES.PREFERRED && config.socketPath) return [config];
  return mode.tries.map((encrypted) => (encrypted ? withTls(config, tlsOptions(address, mode)) : config));
}

function modeOf({ options }: Address): Mode {
  const isOn = (name: string): boolean | undefined => {
    const value = options.get(name);
    return value === undefined ? undefined : choice(name, value || 'true', SWITCH);
  };
  const [ssl, verifies] = [isOn('ssl'), isOn('ssl-verify-server-cert')];
  const named = MODE_OPTIONS.find((name) => options.has(name));
  if (named) return choice(named, options.get(named) ?? '', MODES);
  if (ssl === false) return MODES.DISABLED;
  if (verifies) return MODES.VERIFY_IDENTITY;
  if (options.has('ssl-ca')) return MODES.VERIFY_CA;
  return ssl || options.has('ssl-cert') ? MODES.REQUIRED : MODES.PREFERRED;
}

function tlsOptions({ options }: Address, { checks }: Mode): SslOptions {
  const [ca, cert, key, crl] = ['ssl-ca', 'ssl-cert', 'ssl-key', 'ssl-crl'].map((name) =>
    readPem(name, options.get(name)),
  );
  if (cert && !key) throw invalidOption('ssl-cert', 'needs "ssl-key" too.');
  // Anyone can get a certificate from a public authority, so without an authority of one's own the name counts too.
  const verifyIdentity = checks === 'issuer and name' || (checks === 'issuer' && !ca);
  return { ca, cert, key, crl, rejectUnauthorized: checks !== 'nothing', verifyIdentity };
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
