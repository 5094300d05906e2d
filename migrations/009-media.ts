import type { ColumnSpec, MigrationPlan } from '../src/db/migration-plan.js';

const integer: ColumnSpec = { type: 'integer', required: true };
const name: ColumnSpec = { type: 'key(64)', required: true };
const path: ColumnSpec = { type: 'key(768)', required: true };
const text: ColumnSpec = { type: 'text', required: true };

/** Makes the editor's images a library of files, with copies of images and with the files that lie beside pages. */
export function up(plan: MigrationPlan): void {
  plan.column('editor_uploads', 'filename', { type: 'text' });
  plan.column('editor_uploads', 'width', { type: 'integer' });
  plan.column('editor_uploads', 'height', { type: 'integer' });
  plan.column('editor_uploads', 'animated', { ...integer, default: 0 });
  plan.column('editor_uploads', 'clean', { ...integer, default: 0 });
  plan.column('editor_uploads', 'uploaded', { ...integer, default: 1 });

  const chunk = { name, variant: name, position: integer, size: integer, content: text };
  plan.table('media_chunks', chunk, ['name', 'variant', 'position']);

  plan.table('page_media', { file: path, path, name, stamp: text }, ['file']);
  plan.index('page_media', 'path', ['path']);
  plan.index('page_media', 'name', ['name']);
}
