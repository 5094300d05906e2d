import type { ColumnSpec, MigrationPlan } from '../src/db/migration-plan.js';

const integer: ColumnSpec = { type: 'integer', required: true };
/** In milliseconds since 1970. */
const time: ColumnSpec = { type: 'bigint', required: true };
const name: ColumnSpec = { type: 'key(64)', required: true };
const author: ColumnSpec = { type: 'key(64)' };
const text: ColumnSpec = { type: 'text', required: true };

/** The editor's users, sessions, log, history and images. */
export function up(plan: MigrationPlan): void {
  plan.table('editor_users', { name, password: text, lang: { type: 'key(35)' } }, ['name']);
  plan.table('editor_sessions', { id: name, name, credential: name, seen: time }, ['id']);
  plan.table('editor_attempts', { id: name, name, address: name, at: time }, ['id']);
  plan.table('editor_secrets', { name, secret: text }, ['name']);

  const page = { internalId: { type: 'integer' }, lang: { type: 'key(35)' } } as const;
  plan.table('editor_log', { id: integer, at: time, author, action: name, ...page, subject: text, cells: text }, [
    'id',
  ]);
  plan.index('editor_log', 'page', ['internalId']);

  const lang: ColumnSpec = { type: 'key(35)', required: true };
  const version = { id: integer, internalId: integer, lang, at: time, author, action: name };
  plan.table('editor_versions', { ...version, fields: { type: 'text' } }, ['id']);
  plan.index('editor_versions', 'page', ['internalId', 'lang', 'id']);

  plan.table('editor_trash', { entry: integer, position: integer, internalId: integer, page: text }, [
    'entry',
    'position',
  ]);
  plan.index('editor_trash', 'page', ['internalId']);

  plan.table('editor_uploads', { name, size: integer, at: time, content: text }, ['name']);
}
