import type { MigrationPlan } from '../src/db/migration-plan.js';

/** What `seed` last read from the files, so that it can tell their changes from those made in the database. */
export function up(plan: MigrationPlan): void {
  plan.table('seeded', { part: { type: 'key(35)', required: true }, entries: { type: 'text', required: true } }, [
    'part',
  ]);
}
