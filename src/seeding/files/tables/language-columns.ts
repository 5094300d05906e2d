import type { TableName } from '../../../content/writing/keys.js';
import { PageLookupError } from '../../../errors.js';
import { FORMS, knownColumn } from '../../table-forms.js';
import { type RawRecord, sameNames } from './raw-record.js';

/** An empty cell of a language gives no row, so a row whose value is NULL is written \N, as SQL dumps do. */
const NULL_MARK = /^\\+N$/;

/** A record with the columns `lang` and `value`, if its table has them. */
export interface LongRecord extends RawRecord {
  /** The index of the file's record that this one comes from, counted from 0. */
  readonly ordinal: number;
  /** The name of the column that it comes from, if that record is wide. */
  readonly language?: string;
}

/** A wide record, such as `param,en,de`, has a column for each language in place of `lang` and `value`. */
export function isWide(table: TableName, names: readonly string[]): boolean {
  const isLong = (name: string): boolean => ['lang', 'value'].includes(knownColumn(table, name) ?? '');
  return FORMS[table].columns.includes('value') && !names.some(isLong);
}

export function isLanguageTag(name: string): boolean {
  return /^[a-z]{2,3}([-_][a-z\d]{1,8})*$/i.test(name);
}

/** Whether a column is named like one in which people keep notes for each other. */
export function isNote(name: string): boolean {
  return /^(#|(comment|note|remark|context|description|status)s?$)/i.test(name);
}

/** Turns each wide record into one record for each language that has a text. Other records stay as they are. */
export function* longRecords(records: Iterable<RawRecord>, file: string, table: TableName): Generator<LongRecord> {
  let [names, wide, ordinal]: [readonly string[], boolean, number] = [[], false, 0];
  for (const record of records) {
    if (!sameNames(record.names, names)) {
      [names, wide] = [record.names, isWide(table, record.names)];
      if (wide) checkWideNames(record, file, table);
    }
    if (wide) yield* byLanguage(record, ordinal++);
    else yield { ordinal: ordinal++, ...record };
  }
}

/** The cell of a language's column that stands for this value. */
export function toLanguageCell(value: string | null): string {
  if (value === null) return '\\N';
  return NULL_MARK.test(value) ? `\\${value}` : value;
}

function fromLanguageCell(cell: string): string | null {
  if (cell === '\\N') return null;
  return NULL_MARK.test(cell) ? cell.slice(1) : cell;
}

function* byLanguage({ names, cells, line, namesLine, lines }: RawRecord, ordinal: number): Generator<LongRecord> {
  // Cells beyond the last name are passed on under no name, so that they are reported.
  const shared = [...cells.keys()].filter((at) => !isLanguageTag(names[at] ?? ''));
  for (const [at, language] of names.entries()) {
    const cell = cells[at] ?? null;
    if (cell === null || !isLanguageTag(language)) continue;
    yield {
      names: ['lang', 'value', ...shared.map((index) => names[index] ?? '')],
      cells: [language, fromLanguageCell(cell), ...shared.map((index) => cells[index] ?? null)],
      lines: lines && [at, at, ...shared].map((index) => lines[index] ?? line),
      line,
      namesLine,
      ordinal,
      language,
    };
  }
}

/** To ignore a column such as "German" would remove that language's texts, so it is refused. */
function checkWideNames({ names, line, namesLine, lines }: RawRecord, file: string, table: TableName): void {
  const at = names.findIndex((name) => name && !isLanguageTag(name) && !knownColumn(table, name) && !isNote(name));
  if (at === -1) return;
  const message =
    `The column "${names[at]}" is no language tag such as "en" or "pt-BR". Give each language a column named by its ` +
    'tag, or use the two columns "lang" and "value". To keep a column of notes, start its name with "#".';
  throw new PageLookupError('SEED_INVALID', message, { file, line: lines?.[at] ?? namesLine ?? line });
}
