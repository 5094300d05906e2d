import { type RawBuilder, sql } from 'kysely';
import type { MigrationPlan } from '../src/db/migration-plan.js';

type Sql = RawBuilder<unknown>;

const WITHOUT = 'No triggers were added, so each search will compare all pages with the search index';

const [queue, pages, languages] = [sql.table('search_queue'), sql.table('pages'), sql.table('lang')];
const [lang, internalId] = [sql.id('lang'), sql.id('internalId')];
const enqueue = sql`insert into ${queue} (${lang}, ${internalId})`;

/**
 * Makes the triggers of the search queue fit for writers that run side by side, and for replication.
 * A row of `structure` now queues its page in every language of the site: another transaction may be adding a
 * version that the trigger cannot see yet.
 */
export function up(plan: MigrationPlan): void {
  plan.lockTables(['structure', 'pages']);
  if (plan.dialect === 'postgres') postgres(plan);
  if (plan.dialect === 'mysql') mysql(plan);
}

function postgres(plan: MigrationPlan): void {
  const versions = sql`${enqueue} select ${lang}::text, new.${internalId} from ${pages} where ${internalId} = new.${internalId}
    union select ${lang}::text, new.${internalId} from ${languages}`;
  const bodies = {
    insert: versions,
    update: sql`if old.${internalId} is distinct from new.${internalId} then
      ${enqueue} select ${lang}, ${internalId} from ${pages} where ${internalId} = old.${internalId}; ${versions}; end if`,
  };
  for (const [event, body] of Object.entries(bodies)) {
    plan.add(sql`create or replace function ${sql.id(plan.name('structure', `search_${event}`))}() returns trigger
      language plpgsql security definer set search_path from current as $$ begin ${body}; return null; end $$`);
  }

  // A subscriber that is sent the publisher's queue must not add to it, or their ids would collide.
  const isSubscribed = sql.id(plan.name('search_queue', 'subscribed'));
  plan.add(sql`create or replace function ${isSubscribed}() returns boolean language sql stable
    security definer set search_path from current as $$ select exists (select from pg_subscription_rel
      where srrelid = to_regclass(${sql.lit(`"${plan.schema.storedTable('search_queue')}"`)})) $$`);
  // The writer's own account calls it, and a database may withhold that right by default.
  plan.add(sql`grant execute on function ${isSubscribed}() to public`);
  const events = { pages: ['insert', 'update', 'delete', 'truncate'], structure: ['insert', 'update', 'delete'] };
  for (const [table, ofTable] of Object.entries(events)) {
    for (const event of ofTable) {
      const [on, name] = [sql.table(table), sql.id(plan.name(table, `search_${event}`))];
      plan.add(sql`drop trigger if exists ${name} on ${on}`);
      plan.add(sql`create trigger ${name} after ${sql.raw(event)} on ${on}
        for each ${sql.raw(event === 'truncate' ? 'statement' : 'row')}
        when (current_setting('session_replication_role') <> 'replica' or not ${isSubscribed}())
        execute function ${name}()`);
      plan.add(sql`alter table ${on} enable always trigger ${name}`);
    }
  }
}

/** INSERT … SELECT locks the rows that it reads, and the queue's ids. A cursor and INSERT … VALUES lock neither. */
function mysql(plan: MigrationPlan): void {
  const page = (row: Sql): Sql => sql`${enqueue} values (${row}.${lang}, ${row}.${internalId})`;
  const text = sql`convert(${lang} using utf8mb4) collate utf8mb4_bin`;
  const versions = (row: Sql): Sql => sql`begin
    declare tag varchar(255) character set utf8mb4;
    declare tags cursor for select ${text} from ${pages} where ${internalId} = ${row}.${internalId}
      union select ${text} from ${languages};
    declare exit handler for not found begin end;
    open tags;
    loop fetch tags into tag; ${enqueue} values (tag, ${row}.${internalId}); end loop;
  end`;
  const [before, after] = [sql`old`, sql`new`];
  const renumbered = sql`not (old.${internalId} <=> new.${internalId})`;
  const relabelled = sql`not (cast(old.${lang} as binary) <=> cast(new.${lang} as binary))`;

  const triggers: [table: string, event: string, body: Sql][] = [
    ['pages', 'update', sql`begin ${page(after)}; if ${renumbered} or ${relabelled} then ${page(before)}; end if; end`],
    ['pages', 'delete', page(before)],
    ['structure', 'insert', versions(after)],
    ['structure', 'update', sql`if ${renumbered} then ${versions(before)}; ${versions(after)}; end if`],
    ['structure', 'delete', versions(before)],
  ];
  for (const [table, event, body] of triggers) {
    const [name, standIn] = [plan.name(table, `search_${event}`), plan.name(table, `search_${event}_2`)];
    const create = (as: string): Sql =>
      sql`create trigger ${sql.id(as)} after ${sql.raw(event)} on ${sql.table(table)} for each row ${body}`;
    // MySQL cannot replace a trigger in one step, so a copy catches the writes in between.
    if (!plan.triggers.has(standIn)) plan.add(create(standIn), WITHOUT);
    plan.add(sql`drop trigger if exists ${sql.id(name)}`, WITHOUT);
    plan.add(create(name), WITHOUT);
    plan.add(sql`drop trigger if exists ${sql.id(standIn)}`, WITHOUT);
  }
}
