import type { Queries } from './queries.js';

/** A value that differs after every write of content. Inside a transaction it covers that transaction's own writes. */
export async function contentVersion({ db }: Queries): Promise<string> {
  return JSON.stringify(await db.selectFrom('changes').select('counter').execute());
}

/** Makes every node drop all that it has cached, for a change that no trigger sees. Call it inside `Content.write`. */
export async function logChangeOfEverything({ db }: Queries): Promise<void> {
  await db
    .updateTable('changes')
    .set((row) => ({ counter: row('counter', '+', 1) }))
    .execute();
}
