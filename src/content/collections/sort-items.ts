import { type DayOrder, dayOrderOf } from '../dates/read-date.js';
import { dayOrderIn, instantOf, readTypedTime } from '../dates/typed-time.js';
import type { Language } from '../languages/language.js';
import { runInTurns, sortInTurns } from './in-turns.js';

const NUMBER = /^[+-]?\d+(\.\d+)?$/;

/** An item with the text of its sort field. */
export interface Sortable {
  readonly internalId: number;
  readonly pageId: string;
  readonly text: string;
}

interface Keyed {
  readonly item: Sortable;
  /** The item's number, or its day as typed, since that is the day which readers see. It is NaN for any other text. */
  readonly number: number;
  /** It orders the items of one day. */
  readonly instant: number;
}

export interface Sorted {
  readonly ids: readonly number[];
  /** What the sort field turned out to hold. */
  readonly kind: 'dates' | 'numbers' | 'text';
  /** How a date such as 03/04/2025 was read, if the other dates or the language tell. */
  readonly dayOrder: DayOrder | undefined;
  /** The zone of the times that state none. */
  readonly timeZone: string;
  /** Among dates, the items whose date is missing, cannot be read, or can be read in two ways. */
  readonly doubtful: readonly number[];
}

/**
 * Sorts as numbers if every text is one, as dates if most are, and else as the language sorts text. In either
 * direction, items whose text is empty or no date come last. Ties go by pageId, which is the same in every database.
 */
export async function sortItems(
  items: readonly Sortable[],
  { locale }: Language,
  falling: boolean,
  timeZone: string,
): Promise<Sorted> {
  const texts = items.flatMap(({ text }) => text || []);
  const dayOrder = dayOrderOf(texts) ?? dayOrderIn(locale);
  const areNumbers = texts.every((text) => NUMBER.test(text));
  const keyed: Keyed[] = [];
  const doubtful: number[] = [];
  await runInTurns(items, (item) => {
    const time = areNumbers ? undefined : readTypedTime(item.text, locale, dayOrder);
    if (!time || time.isAmbiguous) doubtful.push(item.internalId);
    if (time) keyed.push({ item, number: Date.parse(time.day), instant: instantOf(time, timeZone) });
    else keyed.push({ item, number: areNumbers ? Number.parseFloat(item.text) : Number.NaN, instant: 0 });
  });
  const readable = keyed.filter(({ number }) => !Number.isNaN(number)).length;
  const kind = areNumbers ? 'numbers' : 2 * readable >= texts.length ? 'dates' : 'text';

  const { compare } = new Intl.Collator(locale, { numeric: true });
  const isBlank = ({ item, number }: Keyed): number =>
    Number(kind === 'text' ? item.text === '' : Number.isNaN(number));
  const sorted = await sortInTurns(keyed, (a, b) => {
    const order = kind === 'text' ? compare(a.item.text, b.item.text) : a.number - b.number || a.instant - b.instant;
    return isBlank(a) - isBlank(b) || (falling ? -order : order) || (a.item.pageId < b.item.pageId ? -1 : 1);
  });
  return {
    ids: sorted.map(({ item }) => item.internalId),
    kind,
    dayOrder,
    timeZone,
    doubtful: kind === 'dates' ? doubtful : [],
  };
}
