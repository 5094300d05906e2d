import { z } from 'zod';
import { Sitemap } from '../../sitemap/sitemap.js';
import { endpoint } from './endpoint.js';

export const sitemap = endpoint({
  path: '/sitemap',
  summary: 'The entries of the sitemap, by falling priority',
  queue: 'sitemap',
  input: z.object({
    page: z.coerce.number().int().min(1).default(1),
    perPage: z.coerce.number().int().min(1).max(1000).default(100),
  }),
  result: z.object({
    total: z.int(),
    page: z.int(),
    perPage: z.int(),
    urls: z.array(
      z.object({
        pageId: z.string(),
        lang: z.string(),
        loc: z.string(),
        lastmod: z.string().optional(),
        changefreq: z.string().optional(),
        priority: z.number().optional(),
        alternates: z.array(z.object({ hreflang: z.string(), href: z.string() })).readonly(),
      }),
    ),
  }),

  async run({ page, perPage }, { site, settings }) {
    const all = await Sitemap.of({ snapshot: await site.reachable(), urls: site.urls, settings });
    return { total: all.total, page, perPage, urls: await all.entries((page - 1) * perPage, perPage) };
  },
});
