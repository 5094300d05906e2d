import { z } from 'zod';
import { keys } from './validate.js';

const MAX_PER_PAGE = 500;
const FIELD = /^[\p{L}\p{N}_][\p{L}\p{M}\p{N}_-]*$/u;

const groupField = z
  .string()
  .regex(FIELD, 'expected the name of a list or a field, such as tags')
  .refine((name) => name.toLowerCase() !== 'page', 'expected another name, because "page" numbers the screens in URLs');

const collection = keys({
  under: z.union([z.int(), z.string().min(1)], "expected the section's pageId, such as en/news, or its internalId"),
  sort: z
    .string()
    .refine((sort) => FIELD.test(sort.replace(/^-/, '')), 'expected one field, such as title, or -date for falling')
    .default('-date'),
  perPage: z.int().min(1).max(MAX_PER_PAGE).default(10),
  groupBy: z.array(groupField).default([]),
});

export const collectionsConfig = z.record(z.string(), collection).superRefine((collections, context) => {
  for (const name of Object.keys(collections).filter((one) => !FIELD.test(one))) {
    context.addIssue({ code: 'custom', path: [name], message: 'expected a name of letters and digits, such as news' });
  }
});

export type CollectionConfig = z.output<typeof collection>;
export type CollectionsConfig = Readonly<Record<string, CollectionConfig>>;

/** The field that a collection is sorted by, without the sign for its direction. */
export function sortField({ sort }: CollectionConfig): string {
  return sort.replace(/^-/, '');
}
