import cluster from 'node:cluster';
import closeWithGrace from 'close-with-grace';
import { type Command, Option } from 'commander';
import type { FastifyInstance } from 'fastify';
import { codeOf, messageOf, PageLookupError } from '../../errors.js';
import { createServer } from '../../server/create-server.js';
import { openForServing, originOf, settleBaseUrl } from '../../server/open-for-serving.js';
import { logger } from '../logger.js';
import { type SiteFlags, siteFlags, wholeNumber } from '../site-flags.js';
import { runWorkers, SHUTDOWN_MS } from '../workers.js';

/** How long the database gets to close after the time for requests has run out. */
const CLOSE_MS = 3000;

interface Flags extends SiteFlags {
  readonly port: number;
  readonly host: string;
  readonly workers: number;
  readonly watch?: boolean;
}

export function define(command: Command): void {
  siteFlags(command)
    .addOption(
      new Option('--port <n>', 'the port; 0 takes a free one')
        .default(3000)
        .env('PORT')
        .argParser(wholeNumber(0, 65535)),
    )
    .option('--host <address>', 'the address to listen on', '127.0.0.1')
    .addOption(
      new Option('--workers <n>', 'how many processes serve')
        .default(1)
        .argParser(wholeNumber(1, 256))
        .conflicts('watch'),
    )
    .option('--watch', 'seed again and reload the browser when a file changes')
    .action((flags: Flags) => (flags.workers > 1 && cluster.isPrimary ? runWorkers(flags.workers) : serve(flags)));
}

async function serve(flags: Flags): Promise<void> {
  try {
    const { site, announce } = await openForServing({ site: flags.site, database: flags.database });
    const app = await createServer(site, logger(flags.watch ?? false));
    app.addHook('onClose', () => site.close());
    // All workers would log the same start-up notes, so only the first does.
    const log = app.log.child({}, { level: (cluster.worker?.id ?? 1) === 1 ? 'info' : 'silent' });
    announce(log);
    if (flags.watch) await (await import('../../server/watching/watch-site.js')).watchSite(app, site);
    await listen(app, flags);

    const address = app.server.address();
    settleBaseUrl(site, address, log);
    if (address && typeof address === 'object')
      log.info(`Serving ${site.folder} at ${originOf(address)}${site.urls.base}/`);

    closeWithGrace(
      { delay: SHUTDOWN_MS + CLOSE_MS, logger: false, onSecondSignal: () => undefined },
      async ({ err }) => {
        if (err) app.log.fatal(err);
        await stop(app);
      },
    );
  } catch (error) {
    cluster.worker?.disconnect();
    throw error;
  }
}

/** Requests that outlast their time are cut off, so that the database is still closed. The stop then counts as failed. */
async function stop(app: FastifyInstance): Promise<void> {
  let overdue: Error | undefined;
  const timer = setTimeout(() => {
    overdue = new Error(`Requests that were not done after ${SHUTDOWN_MS / 1000} seconds were cut off.`);
    app.log.error(overdue.message);
    app.server.closeAllConnections();
  }, SHUTDOWN_MS);
  await app.close();
  clearTimeout(timer);
  if (overdue) throw overdue;
}

async function listen(app: FastifyInstance, { port, host }: Flags): Promise<void> {
  try {
    await app.listen({ port, host, listenTextResolver: () => '' });
  } catch (cause) {
    await app.close();
    const reason = codeOf(cause) === 'EADDRINUSE' ? 'it is in use. Choose another with --port' : messageOf(cause);
    throw new PageLookupError('LISTEN_FAILED', `Cannot listen on port ${port} of ${host}: ${reason}.`, { cause });
  }
}
