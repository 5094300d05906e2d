import { PageLookupError } from '../../errors.js';
import { didYouMean } from '../../text/nearest.js';

/** The URL of a database server, decoded. A part that it leaves out is empty. */
export interface Address {
  /** The URL without its password and options, fit to print. */
  readonly label: string;
  readonly user: string;
  readonly password: string;
  readonly host: string;
  readonly port: string;
  readonly database: string;
  readonly options: ReadonlyMap<string, string>;
}

/** `URL` refuses a user or a port without a host, which is how a socket is named. This stands in for the host. */
const NO_HOST = 'no-host.invalid';

export function parseAddress(text: string): Address {
  const url = URL.parse(text) ?? URL.parse(text.replace(/^([^/]*\/\/(?:[^/]*@)?)(?=(:\d+)?([/?]|$))/, `$1${NO_HOST}`));
  // An unescaped "/", "?" or "#" in a password ends the host early and leaves the "@" behind it.
  if (!url || `${url.pathname}${url.hash}`.includes('@') || /^[^=]*@/.test(url.search)) throw notAUrl();
  return {
    label: `${url.protocol}//${url.username && `${url.username}@`}${url.host.replace(NO_HOST, '')}${url.pathname}`,
    user: decode(url.username),
    password: decode(url.password),
    host: decode(url.hostname.replace(NO_HOST, '').replace(/^\[(.*)\]$/, '$1')),
    port: url.port,
    database: decode(url.pathname.slice(1)),
    options: optionsOf(url),
  };
}

/** An option with nothing after its "=", as an unset shell variable leaves it, counts as absent. */
function optionsOf({ search }: URL): Map<string, string> {
  const pairs = search.slice(1).split('&');
  return new Map(new URLSearchParams(pairs.filter((pair) => !/^[^=]*=$/.test(pair)).join('&')));
}

/** A misspelled option is refused because it may be the one that was meant to turn TLS on. */
export function refuseUnknownOptions({ options }: Address, known: readonly string[]): void {
  for (const [name, value] of options) {
    if (known.includes(name)) continue;
    // What follows an unescaped "?" in a password looks like an option.
    if (`${name}${value}`.includes('@')) throw notAUrl();
    const advice = didYouMean(name, known) || ' Remove it. The options are listed in docs/database.md.';
    throw invalidOption(name, `is unknown.${advice}`);
  }
}

/** The meaning of an option's value, which may be written in any case. */
export function choice<T>(name: string, value: string, meanings: Readonly<Record<string, T>>): T {
  const found = Object.entries(meanings).find(([word]) => word.toLowerCase() === value.toLowerCase());
  if (!found) throw invalidOption(name, `must be one of: ${Object.keys(meanings).join(', ')}.`);
  return found[1];
}

export function wholeNumberOption({ options }: Address, name: string): number | undefined {
  const value = options.get(name);
  if (value && !/^\d+$/.test(value)) throw invalidOption(name, 'must be a whole number.');
  return value ? Number(value) : undefined;
}

export function invalidOption(name: string, fault: string): PageLookupError {
  return new PageLookupError('CONFIG_INVALID', `The option "${name}" in the database address ${fault}`);
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw notAUrl();
  }
}

function notAUrl(): PageLookupError {
  const message = 'The database address is not a URL. Percent-encode any of / ? # % in its password.';
  return new PageLookupError('CONFIG_INVALID', message);
}
