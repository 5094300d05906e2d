import { sql } from 'kysely';
import { insertRows } from '../../../content/writing/stored-rows.js';
import type { Queries } from '../../../db/queries.js';
import type { Row } from '../../../db/tables.js';
import { fts5 } from '../../engines/fts5/fts5.js';
import { definitionOfWords, loadPieces } from '../../engines/fts5/load-pieces.js';
import type { Piece } from '../../engines/fts5/piece.js';
import { pageOf, samePage, withSearchTables } from '../../search-tables.js';
import { PageText, type Recipe } from '../../text/page-text.js';
import { queueDifferences } from '../queue.js';
import { replaceRecipe } from '../recipe.js';
import { Builders } from './builders.js';
import { waiting } from './part.js';
import { ScratchFile } from './scratch-file.js';

/** A part ends at whichever comes first. */
export interface PartSize {
  readonly pages: number;
  readonly characters: number;
  /** For the words of one segment. Ordinary text makes one segment of a part. */
  readonly memory: number;
}

interface Filling {
  readonly input: ScratchFile<Row[]>;
  pages: number;
  characters: number;
}

const PART_SIZE: PartSize = { pages: 10_000, characters: 2 ** 24, memory: 2 ** 25 };
const PAGES_PER_QUERY = 250;
const QUEUE = sql.table('search_queue');

/**
 * The first search index of a large SQLite site. FTS5 takes longer over a page than a seed does, and SQLite has one
 * writer. So the queued pages are indexed elsewhere, a part at a time, while the seed goes on.
 */
export class ParallelIndex {
  private readonly builders = new Builders();
  private readonly files: ScratchFile<unknown>[] = [];
  /** By language. */
  private readonly fillings = new Map<unknown, Filling>();
  private pages = 0;
  private lastQueued = 0;
  /** Of the content, when it was last followed. */
  private version: unknown;

  constructor(
    private readonly recipe: Recipe,
    private readonly size: PartSize = PART_SIZE,
  ) {}

  /** Takes the pages that were queued since the last call. All calls are in one transaction, the last at its end. */
  async follow(queries: Queries): Promise<void> {
    const text = PageText.in(queries.schema, this.recipe);
    for (;;) {
      const { rows } = await sql<Row>`select q.id, q.lang, ${sql.ref('q.internalId')}, ${sql.join(text.selection())}
        from ${QUEUE} as q cross join ${sql.table('pages')} as p on ${pageOf(queries.schema, 'q')}
        where q.id > ${this.lastQueued} and not exists (select 1 from ${QUEUE} as n where ${samePage('n', 'q')} and n.id > q.id)
        order by q.id limit ${PAGES_PER_QUERY}`.execute(queries.db);
      if (rows.length === 0) break;
      this.lastQueued = Number(rows.at(-1)?.id);
      for (const lang of new Set(rows.map((row) => row.lang))) {
        const pages = rows.filter((row) => row.lang === lang);
        await this.spool(queries, lang, pages);
      }
    }
    this.version = await versionOf(queries);
  }

  /** Makes this the index, unless the content has changed since it was followed. What it lacks stays queued. */
  async install(locked: Queries, onProgress: (pages: number) => void): Promise<void> {
    if ((await versionOf(locked)) !== this.version) return;
    for (const filling of this.fillings.values()) await this.endPart(locked, filling);
    await withSearchTables(locked.db).deleteFrom('search_entries').execute();
    await replaceRecipe(locked, this.recipe);
    await loadPieces(locked, this.pieces(locked, onProgress));
    await queueDifferences(locked);
    await dropQueued(locked);
  }

  async close(): Promise<void> {
    await this.builders.close();
    for (const file of this.files.splice(0)) file.close();
  }

  /** A part has one language, whose words then stay in the processor's cache. */
  private async spool(queries: Queries, lang: unknown, pages: Row[]): Promise<void> {
    const filling = this.fillings.get(lang) ?? { input: this.scratchFile(), pages: 0, characters: 0 };
    filling.input.append(pages);
    filling.pages += pages.length;
    for (const page of pages) for (const column in page) filling.characters += String(page[column]).length;
    this.fillings.set(lang, filling);
    if (filling.pages < this.size.pages && filling.characters < this.size.characters) return;
    this.fillings.delete(lang);
    await this.endPart(queries, filling);
  }

  private async endPart(queries: Queries, { input, pages }: Filling): Promise<void> {
    this.builders.add({
      definition: await definitionOfWords(queries),
      memory: this.size.memory,
      firstRowid: this.pages + 1,
      recipe: PageText.in(queries.schema, this.recipe).recipe,
      input: input.descriptor,
      output: this.scratchFile().descriptor,
      state: waiting(),
    });
    this.pages += pages;
  }

  private async *pieces({ db }: Queries, onProgress: (pages: number) => void): AsyncGenerator<Piece> {
    let done = 0;
    for await (const { piece, entries } of this.builders.built()) {
      await insertRows(db, 'search_entries', entries);
      yield piece;
      done += entries.length;
      onProgress(done);
    }
  }

  private scratchFile<T>(): ScratchFile<T> {
    const file = ScratchFile.create<T>();
    this.files.push(file);
    return file;
  }
}

async function versionOf({ db }: Queries): Promise<unknown> {
  return (await db.selectFrom('changes').select('counter').executeTakeFirstOrThrow()).counter;
}

/** Such as the older entry of a page that was taken twice, which no search may find meanwhile. */
async function dropQueued(locked: Queries): Promise<void> {
  const { rows } = await sql<{ id: number }>`select e.id from ${QUEUE} as q
    cross join ${sql.table('search_entries')} as e on ${samePage('e', 'q')}`.execute(locked.db);
  const writer = fts5.writer(locked);
  await writer.remove(rows.map(({ id }) => id));
  await writer.finish();
}
