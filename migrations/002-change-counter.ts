import { sql } from 'kysely';
import type { MigrationPlan } from '../src/db/migration-plan.js';

const TABLES = ['lang', 'structure', 'pages', 'values', 'loops', 'redirects'];
const WITHOUT = 'No triggers were added, so pages will be cached for half a second at a time';

/** A number that every write of content moves, so that nodes notice anyone's SQL, and take no login for a change. */
export function up(plan: MigrationPlan): void {
  const changes = sql.table('changes');
  plan.table('changes', { id: { type: 'integer', required: true }, counter: { type: 'bigint', required: true } }, [
    'id',
  ]);
  // Under a running node, a database may be made anew, or a file replaced, by one that has had as many writes.
  const start = { sqlite: sql`0`, postgres: sql`floor(random() * 1e15)`, mysql: sql`floor(rand() * 1e15)` }[
    plan.dialect
  ];
  plan.add(
    sql`insert into ${changes} select 1, ${start} from (select 1) as t where not exists (select 1 from ${changes})`,
  );
  const count = sql`update ${changes} set counter = ${plan.dialect === 'sqlite' ? sql`random()` : sql`counter + 1`}`;

  if (plan.dialect === 'postgres') {
    const counter = sql.id(plan.name('changes', 'count'));
    // As its owner, so that an account which may only write pages is counted too.
    plan.add(sql`create or replace function ${counter}() returns trigger language plpgsql
      security definer set search_path from current as $$ begin ${count}; return null; end $$`);
    for (const table of TABLES) {
      plan.add(sql`create trigger ${sql.id(plan.name(table, 'counted'))}
        before insert or update or delete or truncate on ${sql.table(table)} execute function ${counter}()`);
    }
    return;
  }

  for (const table of TABLES) {
    for (const event of ['insert', 'update', 'delete']) {
      const name = plan.name(table, `counted_${event}`);
      const trigger = sql`create trigger ${sql.id(name)} before ${sql.raw(event)} on ${sql.table(table)}
        for each row begin ${count}; end`;
      if (!plan.triggers.has(name)) plan.add(trigger, WITHOUT);
    }
  }
}
