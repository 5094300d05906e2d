import type { TableName } from '../../content/writing/keys.js';
import type { Row } from '../../db/tables.js';
import { tidyMarkdown } from '../../text/tidy-markdown.js';
import { defaultOf, type Fingerprints, fingerprint, fingerprintsOf, isField, printOf } from './fingerprints.js';

export interface MergedFields {
  /** The fields that only the files have changed. */
  readonly changes: Row;
  /** The fields that the files and the database have changed in different ways, with the files' values. */
  readonly conflicts: Row;
  /** The columns that only the database has changed. */
  readonly kept: string[];
}

/** Merges a row field by field. A row that was never seeded counts as having been empty. */
export function mergeFields(
  table: TableName,
  base: Fingerprints,
  file: { readonly row: Readonly<Row>; readonly prints: Fingerprints },
  stored: Readonly<Row>,
): MergedFields {
  const merged: MergedFields = { changes: {}, conflicts: {}, kept: [] };
  if (isSame(table, file.row, stored)) return merged;
  const storedPrints = storedFingerprints(table, stored, [base, file.prints]);
  for (const column of Object.keys({ ...base, ...file.prints, ...storedPrints })) {
    const [was, theirs, ours] = [base, storedPrints, file.prints].map((prints) => printOf(table, prints, column));
    if (ours === theirs) continue;
    const value = file.row[column] === undefined ? defaultOf(table, column) : file.row[column];
    if (ours !== was) merged[isEdit(was, theirs) ? 'conflicts' : 'changes'][column] = value;
    else if (isEdit(was, theirs)) merged.kept.push(column);
  }
  return merged;
}

/** Whether the database has changed a row since it was seeded. */
export function isEdited(table: TableName, base: Fingerprints, stored: Readonly<Row>): boolean {
  const prints = storedFingerprints(table, stored, [base]);
  return Object.keys({ ...base, ...prints }).some((column) =>
    isEdit(printOf(table, base, column), printOf(table, prints, column)),
  );
}

/**
 * Whether a stored row equals its file's. This is checked first, as most rows do, and it costs far less than hashing.
 */
function isSame(table: TableName, file: Readonly<Row>, stored: Readonly<Row>): boolean {
  const agrees = (column: string): boolean =>
    (file[column] ?? null) === (stored[column] ?? null) || !isField(table, column);
  return Object.keys(stored).every(agrees) && Object.keys(file).every(agrees);
}

/**
 * Fingerprints a stored row. Its Markdown counts as equal to a file's if only line ends and outer blank lines differ.
 */
function storedFingerprints(table: TableName, stored: Readonly<Row>, files: readonly Fingerprints[]): Fingerprints {
  const prints = fingerprintsOf(table, stored);
  const isKnown = (print: string | null | undefined): boolean => files.some(({ body }) => body === print);
  if (table !== 'pages' || stored.bodyFormat !== 'markdown' || !stored.body || isKnown(prints.body)) return prints;
  const body = fingerprint(tidyMarkdown(String(stored.body)));
  return isKnown(body) ? { ...prints, body } : prints;
}

/** Whether a field has changed. NULL and empty text count as equal, because a form sends NULL back as empty text. */
function isEdit(was: string | null | undefined, now: string | null | undefined): boolean {
  return (was ?? '') !== (now ?? '');
}
