import type { MigrationPlan } from '../src/db/migration-plan.js';

/** The names that each page's files have and once had, so that a link such as `team.md` finds the page. */
export function up(plan: MigrationPlan): void {
  plan.table(
    'page_files',
    {
      name: { type: 'key(768)', required: true },
      internalId: { type: 'integer', required: true },
      former: { type: 'integer', required: true, default: 0 },
    },
    ['name'],
  );
  plan.index('page_files', 'page', ['internalId']);
}
