import type { TableName } from '../content/writing/keys.js';
import type { Row } from '../db/tables.js';
import { TABLES } from './table-forms.js';

const NAMES_KEPT = 50;
const OUTCOMES = ['added', 'changed', 'moved', 'removed', 'kept'] as const;
export type Outcome = (typeof OUTCOMES)[number];

export type Counted = TableName | 'uploads';

/** The rows that had one outcome, such as being added or removed. */
export interface Listing {
  count: number;
  readonly byTable: Partial<Record<Counted, number>>;
  /** The names of the first few rows, as the report shows them. */
  readonly names: string[];
  /** How many names were left out. */
  more: number;
}

/** What a seed did. `kept` are the database's own edits, which differ from the files and were left as they are. */
export interface SeedReport extends Readonly<Record<Outcome, Readonly<Listing>>> {
  readonly dryRun: boolean;
  readonly warnings: readonly string[];
}

export class Tally {
  private readonly listings: Record<Outcome, Listing> = {
    added: listing(),
    changed: listing(),
    moved: listing(),
    removed: listing(),
    kept: listing(),
  };

  /** `name` is called only if the name is going to be shown. */
  note(outcome: Outcome, table: Counted, name?: () => string): void {
    const rows = this.listings[outcome];
    rows.count++;
    rows.byTable[table] = (rows.byTable[table] ?? 0) + 1;
    if (name && rows.names.length < NAMES_KEPT) rows.names.push(name());
    else if (name) rows.more++;
  }

  report(dryRun: boolean, warnings: readonly string[]): SeedReport {
    return { ...this.listings, dryRun, warnings };
  }
}

const WORDS: Readonly<Record<Outcome, [did: string, would: string]>> = {
  added: ['Added', 'Would add'],
  changed: ['Changed', 'Would change'],
  moved: ['Moved', 'Would move'],
  removed: ['Removed', 'Would remove'],
  kept: ["Kept the database's edits of", "Would keep the database's edits of"],
};

const NOUNS: Readonly<Record<Counted, [one: string, many: string]>> = {
  lang: ['language', 'languages'],
  structure: ['tree entry', 'tree entries'],
  pages: ['page', 'pages'],
  values: ['value', 'values'],
  loops: ['loop value', 'loop values'],
  redirects: ['redirect', 'redirects'],
  uploads: ['media file', 'media files'],
};

export function hasChanges({ added, changed, moved, removed }: SeedReport): boolean {
  return added.count + changed.count + moved.count + removed.count > 0;
}

/** Formats the report as text, without its warnings. With `names` off, it has one line for each outcome. */
export function formatReport(report: SeedReport, { names = true } = {}): string {
  const lines = OUTCOMES.flatMap((outcome) => {
    const { count, byTable, names: named, more } = report[outcome];
    if (count === 0) return [];
    const heading = `${WORDS[outcome][report.dryRun ? 1 : 0]} ${formatCounts(byTable)}`;
    const listed = names ? [...named, ...(more > 0 ? [`… and ${more.toLocaleString('en')} more`] : [])] : [];
    return [heading, ...listed.map((name) => `  ${name.replace(/\p{Cc}/gu, ' ')}`)];
  });
  return [...lines, ...(hasChanges(report) ? [] : ['Nothing to change.'])].join('\n');
}

/** Returns a phrase such as "2 languages, 1 page". */
export function formatCounts(byTable: Readonly<Partial<Record<Counted, number>>>): string {
  const counts = [...TABLES, 'uploads' as const].flatMap((table) => {
    const count = byTable[table];
    return count ? `${count.toLocaleString('en')} ${NOUNS[table][count === 1 ? 0 : 1]}` : [];
  });
  return counts.join(', ');
}

/** Names a row in the words of someone who edits the site. */
export function nameOf(table: TableName, row: Readonly<Row>): string {
  const { lang, internalId = null } = row;
  const owner = internalId === null ? `[${lang}]` : `[${lang}, page ${internalId}]`;
  if (table === 'pages') return String(row.pageId);
  if (table === 'values') return `value ${row.param} ${owner}`;
  if (table === 'loops')
    return `loop ${row.loopName} ${row.lineage ? `${row.lineage},` : ''}${row.rank} ${row.param} ${owner}`;
  if (table === 'redirects') return `redirect from ${row.path}`;
  return table === 'lang' ? `language ${lang}` : `page ${internalId}`;
}

function listing(): Listing {
  return { count: 0, byTable: {}, names: [], more: 0 };
}
