import { type Prepared, type Queries, slot } from '../../db/queries.js';
import { media } from './media-tables.js';

/** Files are stored in pieces, so that any size fits a statement and a range needs only the pieces that it touches. */
export const CHUNK_BYTES = 192 * 1024;

/** The bytes of a file of the library, or of a copy of it. */
export interface Variant {
  readonly name: string;
  /** `original`, `clean`, or the width of a WebP copy. */
  readonly variant: string;
}

const chunkAt =
  <Column extends 'size' | 'content'>(column: Column) =>
  (db: Queries['db']) =>
    media(db)
      .selectFrom('media_chunks')
      .select(column)
      .where('name', '=', slot<string>(0))
      .where('variant', '=', slot<string>(1))
      .where('position', '=', slot<number>(2));
const sizeAt: Prepared<{ size: number }> = chunkAt('size');
const contentAt: Prepared<{ content: string }> = chunkAt('content');

/** Call it in a transaction, so that nobody sees only some of the chunks. */
export async function storeChunks({ db }: Queries, { name, variant }: Variant, bytes: Buffer): Promise<void> {
  for (let position = 0; position * CHUNK_BYTES < bytes.length; position++) {
    const row = { name, variant, position, size: bytes.length, content: chunkOf(bytes, position).toString('base64') };
    await media(db).insertInto('media_chunks').values(row).execute();
  }
}

/** Removes a file's bytes and all its copies. */
export async function removeChunks({ db }: Queries, name: string): Promise<void> {
  await media(db).deleteFrom('media_chunks').where('name', '=', name).execute();
}

/** The size in bytes, or nothing if this variant is not stored. */
export async function storedSize(queries: Queries, { name, variant }: Variant): Promise<number | undefined> {
  if (!queries.schema.has('media_chunks')) return undefined;
  return (await queries.run(sizeAt, name, variant, 0))[0]?.size;
}

export async function readChunk(queries: Queries, { name, variant }: Variant, position: number): Promise<Buffer> {
  const [row] = await queries.run(contentAt, name, variant, position);
  if (!row) throw new Error(`The file ${name} was deleted while it was being read.`);
  return Buffer.from(row.content, 'base64');
}

export function chunkOf(bytes: Buffer, position: number): Buffer {
  return bytes.subarray(position * CHUNK_BYTES, (position + 1) * CHUNK_BYTES);
}

/** Reads all the chunks of something that has `size` bytes, one after the other. */
export async function joinChunks(size: number, chunk: (position: number) => Buffer | Promise<Buffer>): Promise<Buffer> {
  const whole = Buffer.alloc(size);
  for (let start = 0; start < size; start += CHUNK_BYTES) (await chunk(start / CHUNK_BYTES)).copy(whole, start);
  return whole;
}
