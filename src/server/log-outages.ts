import type { FastifyBaseLogger } from 'fastify';
import { messageOf } from '../errors.js';
import type { Site } from '../site/site.js';

const CHECK_MS = 1000;

/**
 * Logs when the database goes down and comes back. Without this, an outage would go unnoticed while pages are cached.
 */
export function logOutages(site: Site, log: Pick<FastifyBaseLogger, 'info' | 'warn'>): void {
  let wasAway = false;
  const timer = setInterval(() => {
    const { outage } = site.content;
    if (outage && !wasAway) log.warn(`Only cached pages are served until the database is back. ${messageOf(outage)}`);
    if (!outage && wasAway) log.info('The database is back.');
    wasAway = Boolean(outage);
  }, CHECK_MS).unref();
  site.onClose(async () => clearInterval(timer));
}
