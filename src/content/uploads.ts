import { type Prepared, type Queries, slot } from '../db/queries.js';
import type { ImageSize } from '../media/images.js';
import { hasMetadata } from '../media/metadata.js';
import type { Upload } from './media/check-upload.js';
import { joinChunks, readChunk, removeChunks, storeChunks } from './media/chunks.js';
import { type MediaTables, media } from './media/media-tables.js';
import { UPLOAD_PATH } from './media/upload-path.js';

export { checkUpload } from './media/check-upload.js';

/** A file of the library, without its bytes. */
export interface StoredUpload {
  readonly name: string;
  readonly size: number;
  readonly filename: string | undefined;
  /** Missing unless the file is a raster image that has been measured. */
  readonly image: ImageSize | undefined;
  /** Whether it may be served as it is. */
  readonly clean: boolean;
  /** False if it is in the library only because it lies beside a page. */
  readonly uploaded: boolean;
}

type UploadRow = Pick<StoredUpload, 'name' | 'size'> & { [Column in (typeof ADDED)[number]]?: Added[Column] };
type Added = Omit<MediaTables['editor_uploads'], 'animated'> & { animated: number };

/** A read-only database may be served without the migration that adds these columns. */
const ADDED = ['filename', 'width', 'height', 'animated', 'clean', 'uploaded'] as const;

const allUploads = (db: Queries['db'], schema: Queries['schema']) =>
  media(db)
    .selectFrom('editor_uploads')
    .select(['name', 'size', ...ADDED.filter((column) => schema.has('editor_uploads', column))]);
const uploadNamed: Prepared<UploadRow> = (db, schema) => allUploads(db, schema).where('name', '=', slot<string>(0));

export async function findUpload(queries: Queries, name: string): Promise<StoredUpload | undefined> {
  return queries.schema.has('editor_uploads') ? (await queries.run(uploadNamed, name)).map(described)[0] : undefined;
}

/** The newest come first. An adopted database has none. */
export async function listUploads({ db, schema }: Queries): Promise<StoredUpload[]> {
  if (!schema.has('editor_uploads')) return [];
  const rows = await allUploads(db, schema).orderBy('at', 'desc').orderBy('name').execute();
  // Plain SQL could have given a row a name that is a path.
  return rows.filter(({ name }) => UPLOAD_PATH.test(`uploads/${name}`)).map(described);
}

/** The bytes as they came, with all their metadata. Visitors get theirs from `MediaLibrary`. */
export async function readUpload(queries: Queries, name: string): Promise<Buffer> {
  const named = media(queries.db).selectFrom('editor_uploads').select(['size', 'content']).where('name', '=', name);
  const { size, content } = await named.executeTakeFirstOrThrow(() => new Error(`The file ${name} was deleted.`));
  if (content !== '') return Buffer.from(content, 'base64');
  return joinChunks(size, (position) => readChunk(queries, { name, variant: 'original' }, position));
}

/** Call it inside `Content.write`. It says whether the file is new to the library, or new as an uploaded one. */
export async function storeUpload(queries: Queries, upload: Upload, { uploaded = true } = {}): Promise<boolean> {
  const { name, bytes, filename = null, image } = upload;
  const db = media(queries.db);
  const stored = await findUpload(queries, name);
  if (stored?.uploaded) return false;
  const origin = { filename, uploaded: Number(uploaded) };
  if (stored) {
    await db.updateTable('editor_uploads').set(origin).where('name', '=', name).execute();
    return uploaded;
  }
  const row = { name, size: bytes.length, at: Date.now(), content: '', clean: Number(!hasMetadata(bytes)) };
  await db
    .insertInto('editor_uploads')
    .values({ ...row, ...origin, ...(image && sizeColumns(image)) })
    .execute();
  await storeChunks(queries, { name, variant: 'original' }, bytes);
  return true;
}

/** Records the size of an image that was stored without one. */
export async function storeImageSize({ db }: Queries, name: string, image: ImageSize): Promise<void> {
  await media(db).updateTable('editor_uploads').set(sizeColumns(image)).where('name', '=', name).execute();
}

/** Call it inside `Content.write`. It says whether there was such an upload. A file that lies beside a page stays. */
export async function removeUpload(queries: Queries, name: string): Promise<boolean> {
  if (!(await findUpload(queries, name))?.uploaded) return false;
  await media(queries.db).updateTable('editor_uploads').set({ uploaded: 0 }).where('name', '=', name).execute();
  await removeIfUnused(queries, name);
  return true;
}

/** Removes a file and its copies, unless it is an uploaded one or lies beside a page. */
export async function removeIfUnused(queries: Queries, name: string): Promise<void> {
  const db = media(queries.db);
  if (await db.selectFrom('page_media').select('name').where('name', '=', name).limit(1).executeTakeFirst()) return;
  const unused = db.deleteFrom('editor_uploads').where('name', '=', name).where('uploaded', '=', 0);
  if ((await unused.executeTakeFirstOrThrow()).numDeletedRows > 0n) await removeChunks(queries, name);
}

function described({ name, size, filename, width, height, animated, clean, uploaded }: UploadRow): StoredUpload {
  const image = width && height ? { width, height, animated: animated === 1 } : undefined;
  return { name, size, filename: filename ?? undefined, image, clean: clean === 1, uploaded: uploaded !== 0 };
}

function sizeColumns({ width, height, animated }: ImageSize): { width: number; height: number; animated: number } {
  return { width, height, animated: Number(animated) };
}
