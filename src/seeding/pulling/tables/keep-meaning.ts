import { dayOrderOf, readDate } from '../../../content/dates/read-date.js';
import type { TableName } from '../../../content/writing/keys.js';
import { PageLookupError } from '../../../errors.js';
import { FORMS } from '../../table-forms.js';
import type { RecordDraft } from './record-draft.js';
import type { TableDraft } from './table-draft.js';

/** Some rows are read in the light of others. This makes the further changes by which they keep their meaning. */
export function keepMeaning(draft: TableDraft, table: TableName, file: string, hasHeader: boolean): void {
  const records = draft.result();
  // A file in which no row names `value` is refused.
  if (FORMS[table].columns.includes('value') && !records.some((record) => record.isWide || record.has('value'))) {
    records[0]?.set({ value: null });
  }
  if (table !== 'structure') return;
  keepDates(draft.existing, records);
  if (hasHeader) fillColumns(records, file);
}

/** 03/04/2025 can only be read while another date shows which number is the day. Without one, it is spelled out. */
function keepDates(before: readonly RecordDraft[], after: readonly RecordDraft[]): void {
  const order = dayOrderOf(before.map((draft) => draft.original('lastmod') ?? ''));
  if (!order || dayOrderOf(after.map((draft) => draft.text('lastmod') ?? ''))) return;
  for (const draft of after) {
    const typed = draft.text('lastmod')?.trim() ?? '';
    if (readDate(typed).length > 1) draft.set({ lastmod: readDate(typed, order)[0] ?? null });
  }
}

/** In these two columns, an empty cell does not mean what leaving the column out means. */
function fillColumns(records: readonly RecordDraft[], file: string): void {
  if (records.some((draft) => draft.has('priority'))) {
    const priority = FORMS.structure.defaults.priority ?? null;
    for (const draft of records) if (!draft.states('priority')) draft.set({ priority });
  }
  if (records.some((draft) => draft.has('lastmod')) && records.some((draft) => !draft.has('lastmod'))) {
    const cause =
      'A date cannot be written here, because a new column "lastmod" would take the dates of the other pages away';
    throw new PageLookupError('SEED_INVALID', `${cause}. Add the column with a date for each page, and try again.`, {
      file,
    });
  }
}
