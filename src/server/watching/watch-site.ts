import type { FastifyInstance } from 'fastify';
import { messageOf } from '../../errors.js';
import type { Site } from '../../site/site.js';
import { overlay } from './overlay.js';
import { Refresher } from './refresher.js';
import { Reloader } from './reloader.js';
import { type Part, watchFiles } from './watch-files.js';

/** `serve --watch`: keeps the site and its open pages in step with its files until the app closes. */
export async function watchSite(app: FastifyInstance, site: Site): Promise<void> {
  const reloader = new Reloader(app, site.urls.base);
  const refresher = new Refresher(site, app.log);
  site.templates.keepLastGood();
  site.preview = (html) => overlay(html, reloader.script, refresher.problems());

  const onChange = async (parts: ReadonlySet<Part>): Promise<void> => {
    if (!(await refresher.refresh(parts))) return;
    // Cached pages hold the old version and the old problems.
    site.content.expire();
    reloader.reload();
  };
  const stop = await watchFiles(site, { onChange, onError: (error) => app.log.error(messageOf(error)) });
  app.addHook('preClose', stop);
}
