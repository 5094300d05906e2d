import { type RawBuilder, sql } from 'kysely';
import { type ColumnSpec, columnType, type MigrationPlan } from '../src/db/migration-plan.js';

const WITHOUT = 'No triggers were added, so each search will compare all pages with the search index';

type Statement = RawBuilder<unknown>;

const [queue, entries, pages] = [sql.table('search_queue'), sql.table('search_entries'), sql.table('pages')];
const [lang, internalId] = [sql.id('lang'), sql.id('internalId')];
const enqueue = sql`insert into ${queue} (${lang}, ${internalId})`;
const enqueuePages = sql`${enqueue} select ${lang}, ${internalId} from ${pages}`;
const enqueueEntries = sql`${enqueue} select ${lang}, ${internalId} from ${entries}`;
const enqueueOld = sql`${enqueue} select old.${lang}, old.${internalId}`;

/** Queues the pages that a written row may have changed, by table and event. */
const REACTIONS: Record<string, Record<string, Statement>> = {
  pages: {
    insert: sql`${enqueue} values (new.${lang}, new.${internalId})`,
    update: sql`${enqueueOld} union select new.${lang}, new.${internalId}`,
    delete: enqueueOld,
  },
  // A page is live only while it has a row in `structure`.
  structure: {
    insert: sql`${enqueuePages} where ${internalId} = new.${internalId}`,
    update: sql`${enqueuePages}
      where old.${internalId} <> new.${internalId} and ${internalId} in (old.${internalId}, new.${internalId})`,
    delete: sql`${enqueuePages} where ${internalId} = old.${internalId}`,
  },
};

/** The search index, and a queue of the pages that it has yet to take in. Triggers only fill the queue. */
export function up(plan: MigrationPlan): void {
  const textual = /char|text/.test(plan.schema.column('pages', 'internalId')?.type ?? '');
  const page: Record<string, ColumnSpec> = {
    lang: { type: 'key(255)' },
    internalId: { type: textual && plan.dialect !== 'sqlite' ? 'key(255)' : 'bigint' },
  };
  const id: ColumnSpec = { type: 'integer', required: true };
  const text: ColumnSpec = { type: 'text' };

  plan.table('search_recipe', { id, recipe: text }, ['id']);
  createQueue(plan, page);
  plan.index('search_queue', 'page', ['internalId', 'lang']);
  const words: Record<string, ColumnSpec> =
    plan.dialect === 'sqlite' ? {} : { digest: text, heading: text, words: text };
  plan.table('search_entries', { id, ...page, ...words }, ['id']);
  plan.index('search_entries', 'page', ['internalId', 'lang']);

  ({ sqlite, postgres, mysql })[plan.dialect](plan);
  // Run again, it mends an index whose triggers were lost.
  plan.add(enqueueEntries);
  plan.add(enqueuePages);
}

function createQueue(plan: MigrationPlan, page: Record<string, ColumnSpec>): void {
  if (plan.schema.has('search_queue')) return;
  const id = {
    sqlite: 'id integer primary key',
    postgres: 'id bigserial primary key',
    mysql: 'id bigint auto_increment primary key',
  }[plan.dialect];
  const columns = Object.entries(page).map(
    ([name, { type }]) => sql`${sql.id(name)} ${columnType(plan.dialect, type)}`,
  );
  const engine = sql.raw(plan.dialect === 'mysql' ? 'engine = InnoDB' : '');
  plan.add(sql`create table ${queue} (${sql.raw(id)}, ${sql.join(columns)}) ${engine}`);
}

function sqlite(plan: MigrationPlan): void {
  const words = sql.table('search_words');
  plan.add(sql`create virtual table if not exists ${words}
    using fts5(heading, marked, words, content = '', contentless_delete = 1, tokenize = 'ascii')`);
  // Fewer and larger segments, merged less often: a large site is then indexed in less time.
  plan.add(
    sql`insert into ${words} (${words}, rank) values ('hashsize', 33554432), ('automerge', 16), ('usermerge', 16), ('crisismerge', 500)`,
  );

  const trigger = (table: string, suffix: string, when: string, statement: Statement): void =>
    plan.add(sql`create trigger if not exists ${sql.id(plan.name(table, suffix))} ${sql.raw(when)} on ${sql.table(table)}
      begin ${statement}; end`);
  // A seed writes pages before their place. With one writer at a time, a page that is waiting need not be queued again.
  const unlessQueued = sql`and not exists (select 1 from ${queue} as q
    where q.${internalId} = ${pages}.${internalId} and q.${lang} = ${pages}.${lang})`;
  for (const [table, event, statement] of reactions()) {
    const once = table === 'structure' && event === 'insert' ? sql`${statement} ${unlessQueued}` : statement;
    trigger(table, `search_${event}`, `after ${event}`, once);
  }

  // REPLACE deletes the row that holds a URL or a place, and fires no trigger for it.
  const [pageId, lineage, rank] = [sql.id('pageId'), sql.id('lineage'), sql.id('rank')];
  const ousted = {
    pages: sql`${enqueuePages} where ${pageId} = new.${pageId}
      and (${lang} <> new.${lang} or ${internalId} <> new.${internalId})`,
    structure: sql`${enqueuePages} where ${internalId} = (select ${internalId} from ${sql.table('structure')}
      where ${lineage} = new.${lineage} and ${rank} = new.${rank} and ${internalId} <> new.${internalId})`,
  };
  for (const [table, statement] of Object.entries(ousted)) {
    for (const event of ['insert', 'update']) trigger(table, `search_ousted_by_${event}`, `before ${event}`, statement);
  }
}

function postgres(plan: MigrationPlan): void {
  plan.add(sql`alter table ${entries} add if not exists tokens tsvector`);
  plan.add(
    sql`create index if not exists ${sql.id(plan.name('search_entries', 'tokens'))} on ${entries} using gin (tokens)`,
  );

  const truncate = ['pages', 'truncate', enqueueEntries] as const;
  for (const [table, event, statement] of [...reactions(), truncate]) {
    if (plan.triggers.has(plan.name(table, `search_${event}`))) continue;
    const name = sql.id(plan.name(table, `search_${event}`));
    // As its owner, so that an account which may only write pages can.
    plan.add(sql`create or replace function ${name}() returns trigger language plpgsql
      security definer set search_path from current as $$ begin ${statement}; return null; end $$`);
    plan.add(sql`create trigger ${name} after ${sql.raw(event)} on ${sql.table(table)}
      for each ${sql.raw(event === 'truncate' ? 'statement' : 'row')} execute function ${name}()`);
  }
}

function mysql(plan: MigrationPlan): void {
  if (!plan.schema.has('search_entries', 'tokens')) {
    plan.add(sql`alter table ${entries} add tokens mediumtext character set ascii, add fulltext (tokens)`);
  }
  for (const [table, event, statement] of reactions()) {
    const name = plan.name(table, `search_${event}`);
    const trigger = sql`create trigger ${sql.id(name)} after ${sql.raw(event)} on ${sql.table(table)} for each row ${statement}`;
    if (!plan.triggers.has(name)) plan.add(trigger, WITHOUT);
  }
}

function reactions(): (readonly [table: string, event: string, statement: Statement])[] {
  return Object.entries(REACTIONS).flatMap(([table, events]) =>
    Object.entries(events).map(([event, statement]) => [table, event, statement] as const),
  );
}
