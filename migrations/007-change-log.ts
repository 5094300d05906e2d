import { type RawBuilder, sql } from 'kysely';
import type { MigrationPlan } from '../src/db/migration-plan.js';

type Sql = RawBuilder<unknown>;

const WITHOUT = 'No triggers were added, so pages will be cached for half a second at a time';

/** A transaction that writes more rows logs `all` and then nothing, where the database lets a trigger count them. */
const MOST_LISTED = sql.lit(200);
/** The entry whose id is a multiple of this trims the log. It is a prime, because a cluster's ids go up in steps. */
const TRIM_EVERY = sql.lit(997);
/** Trimming leaves this many entries alone, so that it takes no lock where others are inserting. */
const KEPT = sql.lit(100);

/**
 * The tags that a written row is logged with. A string is the table's only tag. Otherwise each key is a kind of tag,
 * which gets the row's internalId, as in `title:12`. An update logs it if one of the listed columns has changed.
 */
const TAGS: Record<string, string | Record<string, 'always' | string[]>> = {
  lang: 'lang',
  structure: { page: 'always', place: ['lineage', 'rank', 'priority'], address: [] },
  pages: { page: 'always', title: ['title'], address: ['pageId', 'lang', 'draft'] },
  values: { text: 'always' },
  loops: { text: 'always' },
  redirects: 'redirect',
  page_files: 'file',
};
const TABLES = Object.keys(TAGS);
const EVENTS = ['insert', 'update', 'delete'] as const;

const log = sql.table('change_log');

/**
 * Replaces the counter, whose one row made writers wait for each other, by a log that they only add to.
 * src/db/change-log.ts says how to read it.
 *
 * A node of the previous release sees that the counter's triggers are gone, and stops relying on it. The table
 * `changes` stays, because that node may query it for another half second.
 */
export function up(plan: MigrationPlan): void {
  plan.lockTables(TABLES);
  ({ sqlite, postgres, mysql })[plan.dialect](plan);
  plan.add(sql`insert into ${log} (tags) values ('all')`);
}

function sqlite(plan: MigrationPlan): void {
  const trigger = (table: string, suffix: string, when: Sql, body: Sql): void =>
    plan.add(sql`create trigger if not exists ${sql.id(plan.name(table, suffix))} ${when} begin ${body}; end`);

  plan.add(sql`create table if not exists ${log}
    (id integer primary key, nonce integer not null default (random() & 1073741823), tags text not null)`);
  trigger(
    'change_log',
    'trim',
    sql`after insert on ${log} when new.id % ${TRIM_EVERY} = 0`,
    sql`delete from ${log} where id < new.id - ${KEPT}; update ${log} set tags = 'all' where id = new.id`,
  );
  for (const table of TABLES) {
    for (const event of EVENTS) {
      const entry = sql`insert into ${log} (tags) values (${tagsOf(plan, table, event)})`;
      trigger(table, `logged_${event}`, sql`after ${sql.raw(event)} on ${sql.table(table)}`, entry);
      plan.add(sql`drop trigger if exists ${sql.id(plan.name(table, `counted_${event}`))}`);
    }
  }

  // REPLACE deletes the row of another page that has the same URL or place, and fires no trigger for that row.
  for (const [table, key] of Object.entries({ pages: ['pageId'], structure: ['lineage', 'rank'] })) {
    const same = key.map((column) => sql`${sql.id(column)} = new.${sql.id(column)}`);
    const id = sql.id('internalId');
    for (const [event, own] of Object.entries({ insert: sql`new.${id}`, update: sql`old.${id}` })) {
      const when = sql`before ${sql.raw(event)} on ${sql.table(table)}
        when exists (select 1 from ${sql.table(table)} where ${sql.join(same, sql` and `)} and ${id} <> ${own})`;
      trigger(table, `replaced_by_${event}`, when, sql`insert into ${log} (tags) values ('all')`);
    }
  }
}

function postgres(plan: MigrationPlan): void {
  // With the nonce in the key, a subscriber's own entries do not collide with those that are replicated to it.
  plan.add(sql`create table if not exists ${log} (id bigserial,
    nonce integer not null default floor(random() * 1e9), tags text not null, primary key (id, nonce))`);

  // This setting counts a transaction's entries. Its name has the table's oid, since each schema may hold a site.
  const counter = sql`'pagelookup.logged_' || ${sql.lit(`"${plan.schema.storedTable('change_log')}"`)}::regclass::oid`;
  const logged = sql`coalesce(nullif(current_setting(${counter}, true), ''), '0')::integer`;
  const append = sql.id(plan.name('change_log', 'append'));
  // Above READ COMMITTED, deleting a row that another transaction has deleted would fail the writer.
  plan.add(sql`create or replace function ${append}(changed text) returns void language plpgsql as $$
    declare logged integer := ${logged}; entry bigint;
    begin
      if logged > ${MOST_LISTED} then return; end if;
      perform set_config(${counter}, (logged + 1)::text, true);
      insert into ${log} (tags) values (case when logged < ${MOST_LISTED} then changed else 'all' end) returning id into entry;
      if entry % ${TRIM_EVERY} = 0 and current_setting('transaction_isolation') = 'read committed' then
        delete from ${log} where (id, nonce) in (select id, nonce from ${log} where id < entry - ${KEPT} for update skip locked);
        update ${log} set tags = 'all' where id = entry;
      end if;
    end $$`);

  for (const table of TABLES) {
    const [on, logRow] = [sql.table(table), sql.id(plan.name(table, 'logged'))];
    const cases = EVENTS.map(
      (event) => sql`when ${sql.lit(event.toUpperCase())} then perform ${append}(${tagsOf(plan, table, event)});`,
    );
    // It runs as its owner, so that an account which may only write content is logged too.
    plan.add(sql`create or replace function ${logRow}() returns trigger language plpgsql
      security definer set search_path from current as $$
      begin case tg_op ${sql.join(cases, sql` `)} else perform ${append}('all'); end case; return null; end $$`);
    for (const event of [...EVENTS, 'truncate']) {
      const name = plan.name(table, `logged_${event}`);
      // Logical replication fires no statement triggers, except for TRUNCATE.
      const trigger = sql`create trigger ${sql.id(name)} after ${sql.raw(event)} on ${on}
        for each ${sql.raw(event === 'truncate' ? 'statement' : 'row')}
        when (${logged} <= ${MOST_LISTED}) execute function ${logRow}()`;
      plan.add(sql`drop trigger if exists ${sql.id(name)} on ${on}`);
      plan.add(trigger);
      plan.add(sql`alter table ${on} enable always trigger ${sql.id(name)}`);
    }
    plan.add(sql`drop trigger if exists ${sql.id(plan.name(table, 'counted'))} on ${on}`);
  }
}

function mysql(plan: MigrationPlan): void {
  plan.add(sql`create table if not exists ${log} (id bigint auto_increment primary key,
    nonce integer not null default (floor(rand() * 1e9)), tags text character set utf8mb4 not null) engine = InnoDB`);

  // Safe-update mode allows only writes by key. MariaDB has SKIP LOCKED since 10.6. In a trigger that also writes
  // the table, it heeds it only if the table has an alias.
  const trim = sql`begin
    declare entry bigint default last_insert_id();
    declare stale bigint;
    declare stale_entries cursor for select id from ${log} as l force index (primary) where id < entry - ${KEPT}
      for update /*!80001 skip locked */ /*M!100600 skip locked */;
    declare exit handler for not found update ${log} set tags = 'all' where id = entry;
    open stale_entries;
    loop fetch stale_entries into stale; delete from ${log} where id = stale; end loop;
  end`;
  for (const table of TABLES) {
    for (const event of EVENTS) {
      const name = plan.name(table, `logged_${event}`);
      // A trigger cannot tell where a transaction starts. Our own set the variable to 0, and for others it stays NULL.
      // The body is repeated in each trigger because mysqldump leaves stored procedures out by default.
      const trigger = sql`create trigger ${sql.id(name)} after ${sql.raw(event)} on ${sql.table(table)} for each row
        if coalesce(@pagelookup_logged, 0) <= ${MOST_LISTED} then
          insert into ${log} (tags) values (if(@pagelookup_logged = ${MOST_LISTED}, 'all', ${tagsOf(plan, table, event)}));
          set @pagelookup_logged = @pagelookup_logged + 1;
          if last_insert_id() % ${TRIM_EVERY} = 0 then ${trim}; end if;
        end if`;
      if (!plan.triggers.has(name)) plan.add(trigger, WITHOUT);
    }
  }
  // The previous release looks only for the triggers on DELETE, so those go first.
  for (const event of EVENTS.toReversed()) {
    for (const name of TABLES.map((table) => plan.name(table, `counted_${event}`))) {
      plan.add(sql`drop trigger if exists ${sql.id(name)}`, WITHOUT);
    }
  }
}

/** The expression that gives the tags of a written row, with spaces between them. */
function tagsOf({ dialect }: MigrationPlan, table: string, event: (typeof EVENTS)[number]): Sql {
  const kinds = TAGS[table] ?? {};
  if (typeof kinds === 'string') return sql.lit(kinds);

  const cell = (row: string, column: string): Sql => sql`${sql.raw(row)}.${sql.id(column)}`;
  const joined = (parts: Sql[]): Sql =>
    dialect === 'mysql' ? sql`concat(${sql.join(parts)})` : sql`(${sql.join(parts, sql` || `)})`;
  const tag = (kind: string, row: string, first = false): Sql => {
    const id = sql`cast(${cell(row, 'internalId')} as ${sql.raw(dialect === 'mysql' ? 'char' : 'text')})`;
    return joined([sql.lit(`${first ? '' : ' '}${kind}:`), sql`coalesce(${id}, 'shared')`]);
  };
  const every = (row: string): Sql => joined(Object.keys(kinds).map((kind, at) => tag(kind, row, at === 0)));
  if (event !== 'update') return every(event === 'insert' ? 'new' : 'old');

  // The column's own collation may ignore case and accents.
  const differs = (column: string): Sql => {
    const [before, after] = [cell('old', column), cell('new', column)];
    return {
      sqlite: sql`${before} is not ${after} collate binary`,
      postgres: sql`${before}::text collate "C" is distinct from ${after}::text collate "C"`,
      mysql: sql`not (cast(${before} as binary) <=> cast(${after} as binary))`,
    }[dialect];
  };
  const changed = Object.entries(kinds).flatMap(([kind, columns], at) => {
    if (columns === 'always') return tag(kind, 'new', at === 0);
    if (columns.length === 0) return [];
    return sql`case when ${sql.join(columns.map(differs), sql` or `)} then ${tag(kind, 'new')} else '' end`;
  });
  const ofBothPages = joined([every('old'), sql.lit(' '), every('new')]);
  return sql`case when ${differs('internalId')} then ${ofBothPages} else ${joined(changed)} end`;
}
