import type { TableName } from '../../../content/writing/keys.js';
import { PageLookupError } from '../../../errors.js';
import { FORMS, knownColumn } from '../../table-forms.js';
import { isLanguageTag, isWide } from './language-columns.js';

export const HEADER_WITHIN_LINES = 20;
const LONGEST_NAME = 100;

/** A sheet may have a title above its header. The header is the first of the lines that name the most columns. */
export function findHeader<Line extends { readonly names: readonly string[] }>(
  candidates: readonly Line[],
  file: string,
  table: TableName,
  advice = '',
): Line {
  const counts = candidates.map(({ names }) => countColumns(table, names));
  const most = Math.max(0, ...counts);
  const header = candidates[counts.indexOf(most)];
  if (header && most > 0) return header;
  const example = FORMS[table].columns.slice(0, table === 'redirects' ? 2 : undefined).join(',');
  const message = `There is no header. The first row must name the columns, such as: ${example}${advice && `. ${advice}`}`;
  throw new PageLookupError('SEED_INVALID', message, { file, line: 1 });
}

function countColumns(table: TableName, cells: readonly string[]): number {
  const names = cells.filter((name) => name.length < LONGEST_NAME).map((name) => name.trim());
  const known = new Set(names.flatMap((name) => knownColumn(table, name) ?? []));
  return known.size + (known.has('param') && isWide(table, names) ? names.filter(isLanguageTag).length : 0);
}
