import type { Row, Value } from '../../db/tables.js';
import { markdownFault } from '../../markdown/size-limit.js';
import { LIFETIMES } from '../changefreq.js';
import { calendarDay } from '../dates/calendar-day.js';
import { likelyLocale } from '../languages/language.js';
import { pageIdFault } from '../page-id.js';
import { isScheduleColumn, momentFault } from '../scheduling/schedule-columns.js';
import { type Fault, fault } from './fault.js';
import { KEYS, type TableName } from './keys.js';

/** Returns what is wrong with a value, if anything, worded to follow the value in a message. */
type Rule = (value: Value) => string | undefined;

const rule =
  (holds: (value: Value) => boolean, otherwise: string): Rule =>
  (value) =>
    holds(value) ? undefined : otherwise;
const optional =
  (check: Rule): Rule =>
  (value) =>
    value === null ? undefined : check(value);
const oneOf = (choices: Value[]): Rule =>
  rule((value) => choices.includes(value), `must be one of ${choices.join(', ')}`);
const text = (most: number): Rule =>
  rule((value) => value !== null && value !== '' && String(value).length <= most, `must have 1 to ${most} characters`);

const MAX_INTEGER = 2 ** 31 - 1;
const whole = rule(
  (value) => typeof value === 'number' && Number.isInteger(value) && value >= 0 && value <= MAX_INTEGER,
  `must be a whole number from 0 to ${MAX_INTEGER}`,
);
const lineage = rule(
  (value) => typeof value === 'string' && value.length <= 255 && /^((0|[1-9]\d*)(,(0|[1-9]\d*))*)?$/.test(value),
  'must be empty, or ranks joined by commas such as "2,1", in at most 255 characters',
);
const path: Rule = (value) => pageIdFault(String(value ?? ''));

const RULES: Readonly<Record<TableName, Readonly<Record<string, Rule>>>> = {
  lang: {
    lang: rule(
      (value) => typeof value === 'string' && value.length <= 35 && Boolean(likelyLocale(value.replaceAll('_', '-'))),
      'is no language tag such as "en" or "pt-BR"',
    ),
    collation: optional(rule((value) => String(value).length <= 35, 'must have at most 35 characters')),
    fallback: optional(text(35)),
  },
  structure: {
    internalId: whole,
    template: text(255),
    lastmod: optional(rule((value) => calendarDay(value) !== undefined, 'is no date such as 2025-04-30')),
    changefreq: optional(oneOf([...LIFETIMES.keys()])),
    priority: optional(
      rule((value) => value !== '' && Number(value) >= 0 && Number(value) <= 1, 'must be from 0 to 1'),
    ),
    lineage,
    rank: optional(whole),
  },
  pages: {
    pageId: path,
    lang: text(35),
    internalId: whole,
    draft: oneOf([0, 1]),
    bodyFormat: optional(oneOf(['markdown', 'html'])),
  },
  values: { lang: text(35), internalId: optional(whole), param: text(100) },
  loops: { lang: text(35), internalId: optional(whole), loopName: text(100), lineage, rank: whole, param: text(100) },
  redirects: { path, lang: text(35), internalId: whole },
};

/** The columns that a new row must have, for the tables where its key is not enough. */
const NEEDED: Partial<Record<TableName, readonly string[]>> = {
  pages: [...KEYS.pages, 'pageId'],
  redirects: [...KEYS.redirects, 'lang', 'internalId'],
};

/** Like `rowFaults`, for a new row, which must have more columns than its key. */
export function newRowFaults(table: TableName, row: Readonly<Row>): Fault[] {
  return rowFaults(table, row, NEEDED[table]);
}

/** Checks a row without regard to other rows. By default, only its key columns are required. */
export function rowFaults(table: TableName, row: Readonly<Row>, needed: readonly string[] = KEYS[table]): Fault[] {
  const faults: Fault[] = [];
  const rules = RULES[table];
  const check = (column: string, value: Value): void => {
    const scheduling = table === 'pages' && isScheduleColumn(column) ? momentFault : undefined;
    const rule = Object.hasOwn(rules, column) ? rules[column] : scheduling;
    const reason = typeof value === 'string' && value.includes('\0') ? 'holds a NUL character' : rule?.(value);
    if (!reason) return;
    const shown = value === null ? '' : ` ${JSON.stringify(String(value).slice(0, 80))}`;
    faults.push(fault(table, row, column, `The ${column}${shown} ${reason}.`));
  };
  for (const column in row) check(column, row[column] ?? null);
  for (const column of needed) if (!(column in row)) check(column, null);
  return faults;
}

/** Checks a page's body. `before` is the stored row, which gives the format if `row` does not. */
export function bodyFaults(row: Readonly<Row>, before: Readonly<Row> | undefined): Fault[] {
  if (!('body' in row || 'bodyFormat' in row)) return [];
  const { body, bodyFormat } = before ? { ...before, ...row } : row;
  const reason = bodyFormat === 'markdown' && markdownFault(String(body));
  return reason ? [fault('pages', row, 'body', `The body ${reason}.`)] : [];
}

/** Returns the reason why a custom column cannot have this name, if there is one. */
export function columnNameFault(name: string): string | undefined {
  if (/^[\p{L}_][\p{L}\p{M}\p{N}_-]*$/u.test(name) && Buffer.byteLength(name) <= 63 && !(name in {})) return undefined;
  return `"${name}" cannot be a column: use letters, digits, "_" and "-", start with a letter, and stay within 63 bytes.`;
}
