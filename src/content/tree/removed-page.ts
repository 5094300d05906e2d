import { z } from 'zod';

/** The tables that hold a page's rows. */
export const PAGE_TABLES = ['structure', 'pages', 'values', 'loops', 'redirects'] as const;

const rows = z.array(z.record(z.string(), z.union([z.string(), z.number(), z.null()])));

/** All rows of a deleted page, in a form that can be stored as JSON. */
export const removedPage = z.object({
  node: z.object({ internalId: z.number(), lineage: z.string(), rank: z.number().nullable() }),
  rows: z.record(z.enum(PAGE_TABLES), rows),
  /** Only the topmost page of a deleted branch has this: its former parent, and the bases of its pageIds. */
  origin: z.object({ parentId: z.number().optional(), bases: z.array(z.tuple([z.string(), z.string()])) }).optional(),
});

export type RemovedPage = z.infer<typeof removedPage>;
