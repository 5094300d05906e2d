import type { AddressInfo } from 'node:net';
import type { FastifyBaseLogger } from 'fastify';
import { missingIndexes } from '../db/missing-indexes.js';
import { nonAtomicTables } from '../db/non-atomic-tables.js';
import { BackgroundIndexer } from '../search/indexing/background-indexer.js';
import { absentFields, MIGRATE_HINT } from '../search/searchable.js';
import { prepareDatabase } from '../seeding/prepare-database.js';
import { hiddenPages } from '../site/hidden-pages.js';
import { Site, type SiteOptions } from '../site/site.js';
import { logOutages } from './log-outages.js';

export type Log = Pick<FastifyBaseLogger, 'info' | 'warn'>;

/** Opens a site, making and seeding its database if there is none. An adopted database is only read. */
export async function openForServing(options: SiteOptions): Promise<{ site: Site; announce(log: Log): void }> {
  const site = await Site.open(options, { create: true });
  try {
    const { notes, warnings } = await prepareDatabase(site);
    await site.requireTables();
    const { queries } = await site.snapshot();
    if (queries.schema.origin === 'adopted') {
      notes.push(`${site.database.connection.label} is adopted: it is served as it is, and never written to.`);
      if (site.config.search) notes.push(MIGRATE_HINT);
      warnings.push(...(await missingIndexes(site.database, queries)));
    } else {
      warnings.push(...absentFields(site, queries.schema), ...(await nonAtomicTables(site.database, queries.schema)));
    }
    warnings.push(...(await hiddenPages(site)));
    const indexer = await startIndexer(site);
    const announce = (log: Log): void => {
      if (indexer) {
        indexer.onFailure = (message) => log.warn(message);
        indexer.onProgress = (message) => log.info(message);
      }
      for (const note of notes) log.info(note);
      for (const warning of new Set(warnings)) log.warn(warning);
      logOutages(site, log);
    };
    return { site, announce };
  } catch (error) {
    await site.close();
    throw error;
  }
}

async function startIndexer(site: Site): Promise<BackgroundIndexer | undefined> {
  if (!site.config.search) return undefined;
  const indexer = new BackgroundIndexer(site.database, site.config.search);
  site.onClose(() => indexer.stop());
  await indexer.start();
  return indexer;
}

export function originOf({ address, family, port }: AddressInfo): string {
  if (address === '0.0.0.0' || address === '::') return `http://localhost:${port}`;
  return `http://${family === 'IPv6' ? `[${address}]` : address}:${port}`;
}

/** Without `baseUrl`, absolute URLs name the address that the server listens on. The Host header is never trusted. */
export function settleBaseUrl(site: Site, address: AddressInfo | string | null, log: Log): void {
  if (site.config.baseUrl) return;
  if (address && typeof address === 'object') site.moveTo(originOf(address) + site.urls.base);
  log.warn(`The config has no baseUrl, so the sitemap and canonical links say ${site.urls.absolute('')}`);
}
