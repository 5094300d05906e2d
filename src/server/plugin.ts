import type { FastifyInstance } from 'fastify';
import type { SiteConfig } from '../site/site-config.js';

export interface PageLookupPluginOptions {
  /** The site's folder. The default is the working directory. */
  readonly site?: string;
  /** These keys override the site's config file. They are nested here because Fastify has its own option `prefix`. */
  readonly config?: SiteConfig;
}

/**
 * Serves a site inside your own Fastify app. Your routes win over its pages, and your hooks run for all of them.
 *
 * @example
 * await app.register(pageLookupPlugin, { site: '.', prefix: '/docs' });
 */
export async function pageLookupPlugin(app: FastifyInstance, options: PageLookupPluginOptions): Promise<void> {
  // Imported here so that a program which only renders templates loads no server.
  const { mountSite } = await import('./mount-site.js');
  await mountSite(app, { ...options.config, site: options.site });
}
