import { hash } from 'node:crypto';
import path from 'node:path';
import type { Kysely } from 'kysely';
import { MAX_UPLOAD_BYTES } from '../config/editor-config.js';
import type { Queries } from '../db/queries.js';
import type { Tables } from '../db/tables.js';
import { PageLookupError } from '../errors.js';

/** An image. Its name is a hash of its bytes and the extension of its type, so what a name means never changes. */
export interface Upload {
  readonly name: string;
  readonly bytes: Buffer;
}

export interface ListedUpload {
  readonly name: string;
  readonly size: number;
}

/** By extension: the start and first chunk of such a file, read as Latin-1. */
const SIGNATURES: Readonly<Record<string, RegExp>> = {
  png: /^\x89PNG\r\n.\n.{4}IHDR.{17}/s,
  jpg: /^\xff\xd8\xff[\xc0-\xfe].{16}/s,
  gif: /^GIF8[79]a.{7}/s,
  webp: /^RIFF.{4}WEBPVP8[ LX].{8}/s,
  avif: /^.{4}ftyp(.{4}){0,8}avi[fs]/s,
};
const SIGNATURE_BYTES = 64;

/** The pageId under which an upload is served. Its group is the name. */
export const UPLOAD_PATH = new RegExp(`^uploads/([\\da-f]{32}\\.(?:${Object.keys(SIGNATURES).join('|')}))$`);

/** Names an image by its content. It refuses all but raster images; `file` is for the message alone. */
export function checkUpload(bytes: Buffer, file?: string): Upload {
  if (bytes.length > MAX_UPLOAD_BYTES) {
    const message = `The image is larger than ${MAX_UPLOAD_BYTES / 1024 / 1024} MB. Scale it down.`;
    throw new PageLookupError('LIMIT_EXCEEDED', message, { file });
  }
  const start = bytes.toString('latin1', 0, SIGNATURE_BYTES);
  const extension = Object.keys(SIGNATURES).find((one) => SIGNATURES[one]?.test(start));
  if (!extension) {
    throw new PageLookupError('CONTENT_INVALID', 'This is no PNG, JPEG, GIF, WebP or AVIF image.', { file });
  }
  return { name: `${hash('sha256', bytes).slice(0, 32)}.${extension}`, bytes };
}

export function uploadType(name: string): string {
  return `image/${path.extname(name).slice(1).replace('jpg', 'jpeg')}`;
}

/** Inside `Content.write`, with `edit.queries`. Whether it was new. */
export async function storeUpload(queries: Queries, { name, bytes }: Upload): Promise<boolean> {
  if (await hasUpload(queries, name)) return false;
  const row = { name, size: bytes.length, at: Date.now(), content: bytes.toString('base64') };
  await table(queries).insertInto('editor_uploads').values(row).execute();
  return true;
}

/** Inside `Content.write`, with `edit.queries`. Whether it was there. */
export async function removeUpload(queries: Queries, name: string): Promise<boolean> {
  const { numDeletedRows } = await table(queries)
    .deleteFrom('editor_uploads')
    .where('name', '=', name)
    .executeTakeFirstOrThrow();
  return numDeletedRows > 0n;
}

export async function hasUpload(queries: Queries, name: string): Promise<boolean> {
  if (!queries.schema.has('editor_uploads')) return false;
  const named = table(queries).selectFrom('editor_uploads').select('name').where('name', '=', name);
  return (await named.executeTakeFirst()) !== undefined;
}

export async function readUpload(queries: Queries, name: string): Promise<Buffer | undefined> {
  if (!queries.schema.has('editor_uploads')) return undefined;
  const named = table(queries).selectFrom('editor_uploads').select('content').where('name', '=', name);
  const row = await named.executeTakeFirst();
  return row && Buffer.from(row.content, 'base64');
}

/** The newest first, without their bytes. An adopted database has none. */
export async function listUploads(queries: Queries): Promise<ListedUpload[]> {
  if (!queries.schema.has('editor_uploads')) return [];
  return table(queries)
    .selectFrom('editor_uploads')
    .select(['name', 'size'])
    .orderBy('at', 'desc')
    .orderBy('name')
    .execute();
}

/** All uploads, with one in memory at a time. */
export async function* eachUpload(queries: Queries): AsyncGenerator<Upload> {
  for (const { name } of await listUploads(queries)) {
    const bytes = await readUpload(queries, name);
    // Plain SQL could have given it a name that is a path.
    if (bytes && UPLOAD_PATH.test(`uploads/${name}`)) yield { name, bytes };
  }
}

type UploadTables = { editor_uploads: { name: string; size: number; at: number; content: string } };

function table({ db }: Queries): Kysely<Tables & UploadTables> {
  return db.withTables<UploadTables>();
}
