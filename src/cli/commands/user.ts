import { createInterface } from 'node:readline';
import { Writable } from 'node:stream';
import type { Command } from 'commander';
import { foldName, Users } from '../../editor/accounts/users.js';
import { PageLookupError } from '../../errors.js';
import { prepareDatabase } from '../../seeding/prepare-database.js';
import type { Site } from '../../site/site.js';
import { decodeText } from '../../text/decode-text.js';
import { printWarnings } from '../print.js';
import { type SiteFlags, siteFlags, withSite } from '../site-flags.js';

export function define(command: Command): void {
  // The flags belong to `user` itself, so that they may stand before or after the subcommand.
  siteFlags(command).configureHelp({ showGlobalOptions: true });
  const act = (work: (users: Users, name: string, site: Site) => Promise<void>, create = false) => {
    return (name: string): Promise<void> =>
      withSite(command.opts<SiteFlags>(), async (site) => work(await usersOf(site), name, site), { create });
  };
  const password = 'the password is asked for, or read from standard input';
  command.command('add <name>').description(`let someone use the editor; ${password}`).action(act(add, true));
  command.command('passwd <name>').description(`change a password; ${password}`).action(act(passwd));
  command.command('remove <name>').description('remove a user and end their sessions').action(act(remove));
  command.command('list').description('print the names of all users').action(act(list));
}

async function add(users: Users, name: string, { config, urls }: Site): Promise<void> {
  await users.expect(name, 'new');
  await users.add(name, await readPassword());
  const where = config.editor === false ? 'turned off in the config' : `at ${urls.base}/admin`;
  console.log(`Added ${foldName(name)}. The editor is ${where}.`);
}

async function passwd(users: Users, name: string): Promise<void> {
  await users.expect(name, 'present');
  await users.setPassword(name, await readPassword());
  console.log(`Changed the password of ${foldName(name)}, and ended their sessions.`);
}

async function remove(users: Users, name: string): Promise<void> {
  await users.remove(name);
  const last = (await users.names()).length === 0;
  console.log(`Removed ${foldName(name)}.${last ? ' With no user left, the editor is off.' : ''}`);
}

async function list(users: Users): Promise<void> {
  const names = await users.names();
  if (names.length > 0) console.log(names.join('\n'));
  else console.error('There are no users. Add one with: pagelookup user add NAME');
}

/** Like `serve`, this creates the database if it does not exist yet, and leaves an adopted one unchanged. */
async function usersOf(site: Site): Promise<Users> {
  const { warnings } = await prepareDatabase(site);
  printWarnings(warnings);
  if ((await site.snapshot()).queries.schema.origin === 'ours') return new Users(site);
  const message = `${site.database.connection.label} is adopted, so it has no users. Upgrade it with: pagelookup migrate`;
  throw new PageLookupError('DATABASE_SCHEMA', message);
}

async function readPassword(): Promise<string> {
  const { stdin } = process;
  if (!stdin.isTTY) return decodeText(await startOf(stdin), { file: 'standard input' }).split(/\r?\n/)[0] ?? '';

  // The terminal's echo goes to a stream that drops it, so the password is not shown.
  const output = new Writable({ write: (_text, _encoding, done) => done() });
  const terminal = createInterface({ input: stdin, output, terminal: true, historySize: 0 });
  const lines = terminal[Symbol.asyncIterator]();
  const ask = async (prompt: string): Promise<string> => {
    process.stderr.write(prompt);
    const line = await lines.next();
    process.stderr.write('\n');
    if (line.done) throw new PageLookupError('USER_INVALID', 'No password was given. Nothing was changed.');
    return line.value;
  };
  try {
    const password = await ask('Password: ');
    if (password === (await ask('Password again: '))) return password;
    throw new PageLookupError('USER_INVALID', 'The two passwords differ. Nothing was changed.');
  } finally {
    terminal.close();
  }
}

/** Reads about the first 64 KB, which is far more than a password may have. */
async function startOf(input: AsyncIterable<Buffer>): Promise<Buffer> {
  let start = Buffer.alloc(0);
  for await (const chunk of input) {
    start = Buffer.concat([start, Buffer.from(chunk)]);
    if (start.length >= 2 ** 16) break;
  }
  return start;
}
