import type { RouteName } from '../../site/routes.js';
import type { Document } from './document.js';
import { healthDocument } from './health-document.js';
import { robotsDocument, sitemapDocument } from './sitemap-document.js';
import { uploadDocument } from './upload-document.js';

/** What answers each row of `site/routes.ts`. All share the pages' wildcard route, so a host app's own routes win. */
export const DOCUMENTS: Readonly<Record<RouteName, Document | undefined>> = {
  health: healthDocument,
  robots: robotsDocument,
  sitemap: sitemapDocument,
  search: async (asked) => (await import('./search-document.js')).searchDocument(asked),
  upload: uploadDocument,
  // `server/` gives these three Fastify routes of their own. A path that those leave unanswered is for a page.
  api: undefined,
  editor: undefined,
  watch: undefined,
};
