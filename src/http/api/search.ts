import { z } from 'zod';
import { endpoint } from './endpoint.js';

export const search = endpoint({
  path: '/search',
  summary: 'The pages that match a query, the best first',
  queue: 'search',
  input: z.object({
    q: z.string().default('').describe('Words, "phrases", -unwanted words and prefix*'),
    lang: z.string().optional().describe('Without it, all languages are searched'),
    page: z.coerce.number().int().min(1).default(1),
  }),
  result: z.object({
    total: z.int(),
    hits: z.array(
      z.object({
        pageId: z.string(),
        url: z.string(),
        title: z.string().describe('Plain text'),
        snippet: z.string().describe('HTML: escaped text with the matches highlighted'),
      }),
    ),
  }),

  async run({ q, lang, page }, { site, request }) {
    const { filtersIn, inBrief, search } = await import('../../search/search.js');
    const filters = filtersIn(request?.query ?? {}, site.config.search);
    return inBrief(await search({ site, snapshot: await site.reachable(), request }, q, { lang, page, filters }));
  },
});
