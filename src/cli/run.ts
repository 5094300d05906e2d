import { createRequire } from 'node:module';
import { Command, CommanderError } from 'commander';
import { PageLookupError } from '../errors.js';

/** Each command is a file in `commands/`, whose function `define` adds its flags and its action. */
const COMMANDS = {
  serve: 'serve the site, making and seeding its database if there is none',
  init: 'write a small new site',
  migrate: 'make the tables, or upgrade them in place',
  seed: 'bring the database in line with the files in seeds/',
  pull: 'write what was changed in the database back into the seed files',
  dump: 'write the database out as seed files',
  backup: 'write the SQLite database to one file, also while it is served',
  restore: 'bring back a backup, also while the site is served',
  check: 'report broken templates, links and translations',
  export: 'write the site out as static files',
  render: 'fill one template and print it',
  user: 'manage who may use the editor',
};

/** Runs a command line. The exit code is 0, 1 for a fault in the site, or 2 for wrong usage. */
export async function run(args: readonly string[]): Promise<number> {
  const program = new Command('pagelookup')
    .version(version())
    .showHelpAfterError('(--help shows the usage)')
    .exitOverride();
  const wanted = args.find((word) => word !== 'help');
  for (const [name, description] of Object.entries(COMMANDS)) {
    const command = program.command(name).description(description);
    // Only the command that runs is loaded.
    if (name === wanted) (await import(new URL(`commands/${name}.js`, import.meta.url).href)).define(command);
  }

  try {
    await program.parseAsync(args, { from: 'user' });
    return Number(process.exitCode ?? 0);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
    console.error(error instanceof PageLookupError ? error.message : error);
    return 1;
  }
}

function version(): string {
  return createRequire(import.meta.url)('pagelookup/package.json').version;
}
