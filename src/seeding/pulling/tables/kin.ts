import type { TableName } from '../../../content/writing/keys.js';
import type { Row, Value } from '../../../db/tables.js';
import { FORMS } from '../../table-forms.js';
import type { RecordDraft } from './record-draft.js';

/** The columns by which people group a table's rows, the widest group first. */
export const GROUPS: Readonly<Record<TableName, readonly string[]>> = {
  lang: [],
  structure: ['lineage'],
  pages: ['internalId'],
  values: ['internalId', 'param'],
  loops: ['internalId', 'loopName', 'lineage', 'rank', 'param'],
  redirects: ['to'],
};

/** Returns a function that finds the record after which a new row belongs: the last one of its narrowest group. */
export function kinFinder(
  table: TableName,
  drafts: readonly RecordDraft[],
): (row: Readonly<Row>) => RecordDraft | undefined {
  const languages = drafts.map((draft) => draft.get('lang'));
  const runs = languages.filter((lang, at) => lang !== languages[at - 1]).length;
  const isByLanguage = runs === new Set(languages).size && runs < drafts.length && !drafts[0]?.isWide;
  const columns = isByLanguage ? ['lang', ...GROUPS[table]] : GROUPS[table];
  const groupsOf = (values: Value[]): string[] => values.map((_, at) => JSON.stringify(values.slice(0, at + 1)));

  const lastOfGroup = new Map<string, RecordDraft>();
  for (const draft of drafts) {
    for (const group of groupsOf(columns.map((column) => draft.get(column)))) lastOfGroup.set(group, draft);
  }
  return (row) => {
    const groups = groupsOf(columns.map((column) => row[column] ?? FORMS[table].defaults[column] ?? null));
    return groups.map((group) => lastOfGroup.get(group)).findLast(Boolean) ?? drafts.at(-1);
  };
}
