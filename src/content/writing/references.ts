import type { Db, Row } from '../../db/tables.js';
import { foldTag } from '../languages/language.js';
import { ancestorsOf, lineageBelow } from '../lineage.js';
import { type Fault, fault } from './fault.js';
import { batches, keyColumns, type TableName } from './keys.js';

const DEPENDENTS = ['pages', 'values', 'loops', 'redirects'] as const;

interface Referrer {
  readonly table: TableName;
  readonly key: Row;
}

/**
 * Checks the references between rows when an edit ends. It looks only at what the edit touched, so a fault that plain
 * SQL left elsewhere does not block the edit.
 */
export class References {
  private readonly languages = new Map<string, Referrer>();
  private readonly pages = new Set<number>();
  private readonly lineages = new Set<string>();
  private readonly touchedLanguages = new Set<string>();
  private readonly removedLanguages = new Set<string>();

  /** Records that a row was written. `before` is the row that it replaced. */
  wrote(table: TableName, row: Readonly<Row>, before: Readonly<Row> | undefined): void {
    if (table === 'lang') this.touchedLanguages.add(String(row.lang));
    else if (table === 'structure') {
      if (before && before.lineage === row.lineage && before.rank === row.rank) return;
      this.lineages.add(String(row.lineage ?? ''));
      if (before) this.vacated(before);
    } else if (!before || table === 'redirects') {
      const lang = String(row.lang);
      if (!this.languages.has(lang)) this.languages.set(lang, { table, key: keyColumns(table, row) });
      if (typeof row.internalId === 'number') this.pages.add(row.internalId);
    }
  }

  removed(table: TableName, row: Readonly<Row>): void {
    if (table === 'lang') this.removedLanguages.add(String(row.lang));
    if (table !== 'structure') return;
    this.pages.add(Number(row.internalId));
    this.vacated(row);
  }

  async faults(db: Db): Promise<Fault[]> {
    return [...(await this.languageFaults(db)), ...(await this.pageFaults(db)), ...(await this.parentFaults(db))];
  }

  private vacated({ lineage, rank }: Readonly<Row>): void {
    if (typeof rank === 'number') this.lineages.add(lineageBelow({ lineage: String(lineage ?? ''), rank }));
  }

  private async languageFaults(db: Db): Promise<Fault[]> {
    const rows = await db.selectFrom('lang').select(['lang', 'fallback']).execute();
    const fallbacks = new Map(rows.map(({ lang, fallback }) => [lang, fallback]));
    const unknown = (lang: string): string =>
      `There is no language "${lang}". The site has: ${[...fallbacks.keys()].join(', ') || 'none'}.`;
    const faults: Fault[] = [];

    for (const [lang, { table, key }] of this.languages) {
      if (!fallbacks.has(lang)) faults.push(fault(table, key, 'lang', unknown(lang)));
    }
    for (const lang of this.removedLanguages) {
      for (const table of fallbacks.has(lang) ? [] : DEPENDENTS) {
        const used = await db.selectFrom(table).select('lang').where('lang', '=', lang).limit(1).executeTakeFirst();
        if (used) faults.push(fault('lang', { lang }, 'lang', `The language "${lang}" still has ${table}.`));
      }
    }
    for (const { lang, fallback } of rows) {
      if (!this.touchedLanguages.has(lang) && !this.removedLanguages.has(fallback ?? '')) continue;
      const twin = rows.find((other) => other.lang !== lang && foldTag(other.lang) === foldTag(lang));
      if (twin) faults.push(fault('lang', { lang }, 'lang', `"${lang}" and "${twin.lang}" are the same language.`));
      if (fallback && !fallbacks.has(fallback)) faults.push(fault('lang', { lang }, 'fallback', unknown(fallback)));
      const chain = [lang];
      for (let next = fallback; next && chain.length <= rows.length; next = fallbacks.get(next) ?? null) {
        chain.push(next);
        if (next !== lang) continue;
        faults.push(fault('lang', { lang }, 'fallback', `The fallbacks form a cycle: ${chain.join(' → ')}.`));
        break;
      }
    }
    return faults;
  }

  private async pageFaults(db: Db): Promise<Fault[]> {
    const faults: Fault[] = [];
    for (const ids of batches(this.pages)) {
      const found = await db.selectFrom('structure').select('internalId').where('internalId', 'in', ids).execute();
      const present = new Set(found.map(({ internalId }) => internalId));
      const missing = ids.filter((id) => !present.has(id));
      for (const table of missing.length > 0 ? DEPENDENTS : []) {
        for (const row of await db.selectFrom(table).selectAll().where('internalId', 'in', missing).execute()) {
          faults.push(fault(table, row, 'internalId', `There is no page with the id ${row.internalId}.`));
        }
      }
    }
    return faults;
  }

  private async parentFaults(db: Db): Promise<Fault[]> {
    const faults: Fault[] = [];
    for (const lineages of batches([...this.lineages].filter(Boolean), 200)) {
      const parents = lineages.flatMap((lineage) => ancestorsOf(lineage).slice(-1));
      const structure = db.selectFrom('structure').select(['internalId', 'lineage', 'rank']);
      const found = await structure
        .where((where) => where.or(parents.map((parent) => where.and({ ...parent }))))
        .execute();
      const present = new Set(found.map(lineageBelow));
      const missing = lineages.filter((lineage) => !present.has(lineage));
      for (const row of missing.length > 0 ? await structure.where('lineage', 'in', missing).execute() : []) {
        faults.push(fault('structure', row, 'lineage', `Its parent is missing: no page is at "${row.lineage}".`));
      }
    }
    return faults;
  }
}
