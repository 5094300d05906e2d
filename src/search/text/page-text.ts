import { type AliasedRawBuilder, sql } from 'kysely';
import type { Schema } from '../../db/schema.js';
import type { Row, Value } from '../../db/tables.js';
import type { SearchConfig } from '../search-config.js';

/** What decides the words of a page. */
export type Recipe = Pick<SearchConfig, 'fields' | 'htmlFields'>;

const MAX_CHARACTERS = 1_000_000;

/** Reads the searched columns of pages `p`. A field that the table lacks is empty. */
export class PageText {
  /** As the table spells them. */
  readonly columns: readonly string[];
  private readonly html: ReadonlySet<string>;

  constructor(schema: Schema, { fields, htmlFields }: Recipe) {
    const present = (names: string[]): string[] => names.flatMap((name) => schema.column('pages', name)?.name ?? []);
    this.columns = [...new Set(present(fields))];
    this.html = new Set(present(htmlFields));
  }

  /** What to select for `of`. */
  selection(): AliasedRawBuilder<Value, string>[] {
    const fields = this.columns.map((name, at) => sql<Value>`${sql.id('p', name)}`.as(`field${at}`));
    return [sql<Value>`${sql.id('p', 'bodyFormat')}`.as('format'), ...fields];
  }

  /** The title, and all other fields as one text. */
  of(
    row: Readonly<Row>,
    strip: (source: string, format: Value | undefined) => string,
  ): { title: string; rest: string } {
    let title = '';
    const rest: string[] = [];
    for (const [at, name] of this.columns.entries()) {
      const format = (name === 'body' && row.format) || (this.html.has(name) ? 'html' : null);
      const text = strip(String(row[`field${at}`] ?? ''), format);
      if (name === 'title') title = text;
      else rest.push(text);
    }
    return { title: title.slice(0, 1000), rest: rest.join('\n').slice(0, MAX_CHARACTERS) };
  }
}
