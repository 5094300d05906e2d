import { type RawBuilder, sql } from 'kysely';
import { insertRows } from '../../content/writing/stored-rows.js';
import { type Prepared, type Queries, slot } from '../../db/queries.js';
import type { Row } from '../../db/tables.js';
import type { Phrase, Query } from '../parse-query.js';
import { withSearchTables } from '../search-tables.js';
import { WordFolder } from '../text/word-folder.js';
import { type Entry, type IndexWriter, MOST_WEIGHED, type SearchEngine } from './search-engine.js';

const WORDS = sql.table('search_words');
/** A title's words are indexed a second time behind this mark. FTS5's column filter would read through every body. */
const IN_TITLE = '§';

const insertWords: Prepared<unknown> = (db) => ({
  compile: () =>
    sql`insert into ${WORDS} (rowid, heading, marked, words) values (${sql.join([0, 1, 2, 3].map(slot))})`.compile(db),
});

/** SQLite's engine. Its table `search_words` holds the index, and no copy of the text. */
export const fts5: SearchEngine = {
  writer,

  async find({ db }, query, { joins, where }, { offset, limit }) {
    const matching = (expression: string): RawBuilder<unknown> =>
      sql`from ${WORDS}(${expression}) as w cross join ${sql.table('search_entries')} as e on e.id = w.rowid
        ${joins} where ${where}`;
    const count = async (expression: string, most: number): Promise<number> => {
      const counting = sql<{ n: number }>`select count(*) as n from (select 1 ${matching(expression)} limit ${most})`;
      return (await counting.execute(db)).rows[0]?.n ?? 0;
    };

    const { all, tiers } = expressions(query);
    const total = await count(all, -1);
    const ids: number[] = [];
    let before = 0;
    for (const tier of tiers) {
      if (ids.length === limit || Math.max(before, offset) >= total) break;
      const size = tier === tiers.at(-1) ? total - before : await count(tier, offset + limit + MOST_WEIGHED);
      const skip = Math.max(0, offset - before);
      before += size;
      if (skip >= size) continue;
      const order = sql.raw(size > MOST_WEIGHED ? 'w.rowid desc' : 'w.rank, e.internalId, e.lang');
      const page = sql<{ id: number }>`select e.id ${matching(tier)}
        order by ${order} limit ${limit - ids.length} offset ${skip}`;
      ids.push(...(await page.execute(db)).rows.map(({ id }) => id));
    }
    return { total, ids };
  },
};

/** FTS5 expressions for all matches, and for their tiers: the title has the whole query, some of it, or none. */
function expressions({ wanted, unwanted }: Query): { all: string; tiers: string[] } {
  const join = (phrases: readonly Phrase[], operator: string, mark = ''): string =>
    `(${phrases.map(({ words, prefix }) => `"${mark}${words.join(` ${mark}`)}"${prefix ? '*' : ''}`).join(operator)})`;
  const without = (expression: string): string =>
    unwanted.length > 0 ? `(${expression} NOT ${join(unwanted, ' OR ')})` : expression;
  const all = without(join(wanted, ' AND '));
  const [whole, some] = [join(wanted, ' AND ', IN_TITLE), join(wanted, ' OR ', IN_TITLE)];
  const partly = wanted.length > 1 ? [`(${all} AND ${some}) NOT ${whole}`] : [];
  return { all, tiers: [without(whole), ...partly, `${all} NOT ${some}`] };
}

/** FTS5 ends a segment whenever a statement writes several rows, so those statements wait until the end. */
function writer(queries: Queries): IndexWriter {
  const db = withSearchTables(queries.db);
  const folder = new WordFolder();
  const removed: number[] = [];
  const added: Row[] = [];
  return {
    async remove(ids) {
      removed.push(...ids);
    },
    async add(entries) {
      for (const { id, lang, internalId, ...text } of entries) {
        await queries.run(insertWords, id, ...columnsOf(text, folder));
        added.push({ id, lang, internalId });
      }
    },
    async finish() {
      const gone = sql<number>`(select value from json_each(${JSON.stringify(removed)}))`;
      await sql`delete from ${WORDS} where rowid in ${gone}`.execute(db);
      await db.deleteFrom('search_entries').where('id', 'in', gone).execute();
      await insertRows(queries.db, 'search_entries', added);
      // Each batch merges a few segments. If they piled up, FTS5 would merge them at once and hold up a server for seconds.
      await sql`insert into ${WORDS} (${WORDS}, rank) values ('merge', 200)`.execute(db);
    },
  };
}

/** A page's values for the three columns of `search_words`. */
function columnsOf({ title, rest }: Pick<Entry, 'title' | 'rest'>, folder: WordFolder): [string, string, string] {
  const heading = folder.words(title);
  const marked = heading.map((word) => IN_TITLE + word);
  // Text in ASCII needs no folding, because FTS5's tokenizer splits and lowers it just as we would.
  const words = Buffer.byteLength(rest) === rest.length ? rest : folder.fold(rest);
  return [heading.join(' '), marked.join(' '), words];
}
