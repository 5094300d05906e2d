import type { IncomingHttpHeaders } from 'node:http';
import { z } from 'zod';
import { code, keys } from '../config/validate.js';

/** By column: the value that a page must have, or a list of which it must have one. */
export type Filters = Readonly<Record<string, string | number | readonly (string | number)[]>>;

/** A search as `narrow` sees it. */
export interface AskedSearch {
  readonly keywords: string;
  /** Absent when all languages are searched. */
  readonly lang: string | undefined;
  readonly filters: Filters;
  /** Absent in `PageLookup.search`. */
  readonly request:
    | { readonly headers: Readonly<IncomingHttpHeaders>; readonly query: Readonly<Record<string, unknown>> }
    | undefined;
}

export interface Narrowing {
  /** These are searched for in place of what was typed. */
  readonly keywords?: string;
  /** These filters may name any column of `pages`, and apply together with the visitor's own. */
  readonly filters?: Filters;
  /** PageIds: only these pages and those under them are found. */
  readonly under?: readonly string[];
  /** PageIds: these pages and those under them are never found. */
  readonly notUnder?: readonly string[];
}

/** `false` refuses the search, and a string refuses it with that reason. */
type Verdict = Narrowing | string | boolean | undefined;

const columns = z.array(z.string().min(1));

export const searchConfig = keys({
  fields: columns.min(1).default(['title', 'body']),
  htmlFields: columns.default([]),
  perPage: z.int().min(1).max(100).default(10),
  contextLength: z.int().min(10).max(2000).default(250),
  highlight: z.boolean().default(true),
  highlightStart: z.string().default('<strong>'),
  highlightStop: z.string().default('</strong>'),
  extraProperties: columns.default([]),
  template: z.string().min(1).default('search.tmpl'),
  narrow: code<(search: AskedSearch) => Verdict | Promise<Verdict>>().optional(),
});

export type SearchConfig = z.output<typeof searchConfig>;
