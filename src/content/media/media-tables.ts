import type { Generated, Kysely } from 'kysely';
import type { Db, Tables } from '../../db/tables.js';

export type MediaTables = {
  /** One row for each file of the library, whether it was uploaded or lies beside a page. */
  editor_uploads: {
    name: string;
    size: number;
    at: number;
    /** Before migration 009 the whole file was stored here, in base64. For later files it is empty. */
    content: string;
    filename: string | null;
    /** Both are null unless the file is a raster image that has been measured. */
    width: number | null;
    height: number | null;
    animated: Generated<number>;
    /** 1 if the file may be served as it is, and 0 if it needs a copy without metadata. */
    clean: number;
    /** 0 if the file is here only because it lies beside a page. */
    uploaded: number;
  };
  /** The bytes of files and of their copies, in base64. `size` is that of the whole variant. */
  media_chunks: { name: string; variant: string; position: number; size: number; content: string };
  /** `file` is a path under `seeds/pages/`, and `path` is the same without a language's folder. */
  page_media: { file: string; path: string; name: string; stamp: string };
};

export function media(db: Db): Kysely<Tables & MediaTables> {
  return db.withTables<MediaTables>();
}
