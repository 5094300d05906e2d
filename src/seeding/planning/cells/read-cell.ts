import { type DayOrder, readDate } from '../../../content/dates/read-date.js';
import type { TableName } from '../../../content/writing/keys.js';
import type { Value } from '../../../db/tables.js';

/** Says why a text is not a valid value for its column. The reason is worded to follow the text in a message. */
export class Unreadable {
  constructor(readonly reason: string) {}
}

/** A reader may return text of the wrong kind unchanged. The table's rules then report what is wrong with it. */
type Reader = (text: string, order?: DayOrder) => Value | Unreadable;

const NOTHING = /^(|~|null|\\N)$/i;

/** Makes a reader for a column that holds no free text. It ignores surrounding spaces, and reads "null" as NULL. */
const typed =
  (read: Reader): Reader =>
  (text, order) =>
    NOTHING.test(text.trim()) ? null : read(text.trim().normalize('NFKC'), order);

const name: Reader = (text) => text.trim().normalize() || null;
const word = typed((text) => text);
const keyword = typed((text) => text.toLowerCase());

/** A spreadsheet may write 7 as "7.0" or "7,00". Three zeros are not accepted, because "7,000" could be 7000. */
export const wholeNumber = typed((text) => (/^\+?\d+([.,]00?)?$/.test(text) ? Number.parseInt(text, 10) : text));

export const yesOrNo = typed((text) => {
  if (/^(true|t|yes|y|on|x|1([.,]0+)?|wahr|ja|vrai|oui|verdadero|sí|vero|waar)$/i.test(text)) return 1;
  if (/^(false|f|no|n|off|0([.,]0+)?|falsch|nein|faux|non|falso|onwaar)$/i.test(text)) return 0;
  return new Unreadable('must be true or false');
});

const fraction = typed((text) => {
  const [, digits, percent] = /^(\+?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?)\s*(%)?$/i.exec(text) ?? [];
  if (digits === undefined) return new Unreadable('must be a number from 0 to 1');
  return Number(digits.replace(',', '.')) / (percent ? 100 : 1);
});

const date = typed((text, order) => {
  const [day, other] = readDate(text, order);
  if (!other) return day ?? text;
  return new Unreadable(`is ambiguous: day and month could be either way round. Write ${day} or ${other}`);
});

const lineage = typed((text) => text.replace(/\s*,\s*/g, ','));
const pageId: Reader = (text) => text.trim().replace(/^\/+/, '').normalize();

const READERS: Readonly<Record<TableName, ReadonlyMap<string, Reader>>> = {
  lang: readers({ lang: name, collation: word, fallback: word }),
  structure: readers({
    internalId: wholeNumber,
    template: name,
    lastmod: date,
    changefreq: keyword,
    priority: fraction,
    lineage,
    rank: wholeNumber,
  }),
  pages: readers({ pageId, lang: name, internalId: wholeNumber, draft: yesOrNo, bodyFormat: keyword }),
  values: readers({ lang: name, internalId: wholeNumber, param: name }),
  loops: readers({ lang: name, internalId: wholeNumber, loopName: name, lineage, rank: wholeNumber, param: name }),
  redirects: readers({ from: name, to: name, lang: name, internalId: wholeNumber }),
};

/** Converts a cell's text to a value of its column. Free text stays as it is. */
export function readCell(table: TableName, column: string, text: string | null, order?: DayOrder): Value | Unreadable {
  const read = READERS[table].get(column);
  return read && text !== null ? read(text, order) : text;
}

export function unreadableMessage(column: string, text: string | null, { reason }: Unreadable): string {
  return `The ${column} ${JSON.stringify(text?.slice(0, 80))} ${reason}.`;
}

function readers(byColumn: Record<string, Reader>): Map<string, Reader> {
  return new Map(Object.entries(byColumn));
}
