import path from 'node:path';
import { PageLookupError } from '../errors.js';
import { loadConfig } from '../site/load-config.js';
import type { SiteFlags } from './site-flags.js';

const OWN_TOOLS = {
  postgres: 'This site is on PostgreSQL: back it up with "pg_dump -Fc", and restore it with "pg_restore".',
  mysql:
    'This site is on MariaDB or MySQL: back it up with "mariadb-dump --single-transaction", and restore it with "mariadb".',
};

/** The path of the site's SQLite file, for `backup` and `restore`. The file is not opened, and need not exist. */
export async function databaseFile({ site, database }: SiteFlags): Promise<string> {
  const url = (await loadConfig(path.resolve(site), { database })).database;
  const file = /^sqlite:(?:\/\/)?(.+)$/is.exec(url)?.[1];
  if (file) return path.resolve(site, file);
  let advice = 'Give the database as sqlite:FILE.';
  if (/^postgres(ql)?:/i.test(url)) advice = OWN_TOOLS.postgres;
  if (/^(mysql|mariadb):/i.test(url)) advice = OWN_TOOLS.mysql;
  throw new PageLookupError('CONFIG_INVALID', `The commands backup and restore work on SQLite only. ${advice}`);
}
