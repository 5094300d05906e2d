import { sql } from 'kysely';
import type { ColumnSpec, MigrationPlan } from '../src/db/migration-plan.js';

const lang: ColumnSpec = { type: 'key(35)', required: true };
const internalId: ColumnSpec = { type: 'integer', required: true };
const lineage: ColumnSpec = { type: 'key(255)', required: true, default: '' };
const name: ColumnSpec = { type: 'key(100)', required: true };
const path: ColumnSpec = { type: 'key(768)', required: true };
const text: ColumnSpec = { type: 'text' };

/** The Perl module's five tables, and redirects. */
export function up(plan: MigrationPlan): void {
  plan.table('lang', { lang, collation: { type: 'key(35)' }, fallback: { type: 'key(35)' } }, ['lang']);
  if (!plan.schema.has('lang') && plan.schema.has('pages', 'lang')) {
    plan.add(sql`insert into ${sql.table('lang')} (lang) select distinct lang from ${sql.table('pages')}`);
  }

  plan.table(
    'structure',
    {
      internalId,
      template: { type: 'key(255)', required: true, default: 'page.tmpl' },
      lastmod: { type: 'date' },
      changefreq: { type: 'key(10)' },
      // A table without priorities hides no page, and must not start to.
      priority: { type: 'double precision', fill: sql.lit(0.5) },
      lineage,
      rank: { type: 'integer', fill: sql.ref('internalId') },
    },
    ['internalId'],
  );
  plan.unique('structure', 'place', ['lineage', 'rank']);

  // The short columns come first: SQLite reads a row from its start.
  const draft: ColumnSpec = { type: 'integer', required: true, default: 0 };
  const pages = {
    pageId: path,
    lang,
    internalId,
    draft,
    bodyFormat: { type: 'key(10)' },
    title: text,
    body: text,
  } as const;
  plan.table('pages', pages, ['lang', 'internalId']);
  plan.unique('pages', 'url', ['pageId']);
  // With the pageId in it, linking to a page reads no row. That is too wide for MySQL.
  plan.index('pages', 'translations', ['internalId', 'lang', 'draft', ...(plan.dialect === 'mysql' ? [] : ['pageId'])]);
  if (plan.dialect === 'postgres') {
    const index = sql.id(plan.name('pages', 'url_any_case'));
    plan.add(sql`create index if not exists ${index} on ${sql.table('pages')} (lower(${sql.id('pageId')}))`);
  }

  const anyPage: ColumnSpec = { type: 'integer' };
  plan.table('values', { lang, internalId: anyPage, param: name, value: text });
  uniqueEvenIfShared(plan, 'values', ['param']);

  const rank: ColumnSpec = { type: 'integer', required: true, default: 0 };
  plan.table('loops', { lang, internalId: anyPage, loopName: name, lineage, rank, param: name, value: text });
  uniqueEvenIfShared(plan, 'loops', ['loopName', 'lineage', 'rank', 'param']);

  plan.table('redirects', { path, lang, internalId }, ['path']);
  plan.index('redirects', 'target', ['internalId', 'lang']);
}

/** A unique index lets any number of NULLs through, so the rows that all pages share need one of their own. */
function uniqueEvenIfShared(plan: MigrationPlan, table: string, rest: string[]): void {
  const key = ['lang', 'internalId', ...rest];
  plan.unique(table, 'key', key);
  plan.newKey(table, key);

  if (plan.dialect !== 'mysql') {
    const index = plan.db.schema.createIndex(plan.name(table, 'shared')).ifNotExists().unique().on(table);
    plan.add(index.columns(['lang', ...rest]).where(sql.ref('internalId'), 'is', null));
  } else if (!plan.hasIndex(table, ['shared', 'lang', ...rest])) {
    // MySQL has no partial index. A hidden column is 1 for shared rows and NULL for the others.
    const columns = sql.join(['shared', 'lang', ...rest].map((column) => sql.id(column)));
    plan.add(sql`alter table ${sql.table(table)}
      add shared tinyint as (if(${sql.id('internalId')} is null, 1, null)) virtual invisible,
      add unique index ${sql.id(plan.name(table, 'shared'))} (${columns})`);
  }
}
