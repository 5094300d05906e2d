import { type AliasedRawBuilder, sql } from 'kysely';
import type { Schema } from '../../db/schema.js';
import type { Row, Value } from '../../db/tables.js';
import type { SearchConfig } from '../search-config.js';
import { MARKDOWN_WITH_HTML } from './markup-stripper.js';

/** The settings that decide which words the index holds for a page. */
export interface Recipe extends Pick<SearchConfig, 'fields' | 'htmlFields'> {
  /** Whether HTML in a Markdown body is markup. Otherwise it is text that the reader sees. */
  readonly markdownHtml?: boolean;
}

const MAX_CHARACTERS = 1_000_000;

/** Reads the searched columns of pages `p`. */
export class PageText {
  /** Its `recipe` names columns as the table spells them. */
  constructor(readonly recipe: Recipe) {}

  /** A field that the table lacks is empty. */
  static in(schema: Schema, { fields, htmlFields, markdownHtml }: Recipe): PageText {
    const present = (names: string[]): string[] => names.flatMap((name) => schema.column('pages', name)?.name ?? []);
    return new PageText({ fields: [...new Set(present(fields))], htmlFields: present(htmlFields), markdownHtml });
  }

  /** The columns that a query must select for the method `of`. */
  selection(): AliasedRawBuilder<Value, string>[] {
    const fields = this.recipe.fields.map((name, at) => sql<Value>`${sql.id('p', name)}`.as(`field${at}`));
    return [sql<Value>`${sql.id('p', 'bodyFormat')}`.as('format'), ...fields];
  }

  /** The title, and all other fields as one text. */
  of(
    row: Readonly<Row>,
    strip: (source: string, format: Value | undefined) => string,
  ): { title: string; rest: string } {
    const bodyFormat = row.format === 'markdown' && this.recipe.markdownHtml ? MARKDOWN_WITH_HTML : row.format;
    let title = '';
    const rest: string[] = [];
    for (const [at, name] of this.recipe.fields.entries()) {
      const format = (name === 'body' && bodyFormat) || (this.recipe.htmlFields.includes(name) ? 'html' : null);
      const text = strip(String(row[`field${at}`] ?? ''), format);
      if (name === 'title') title = text;
      else rest.push(text);
    }
    return { title: title.slice(0, 1000), rest: rest.join('\n').slice(0, MAX_CHARACTERS) };
  }
}
