import type { Database } from '../../db/database.js';
import type { Queries } from '../../db/queries.js';
import { copyWidths } from '../../media/copy-widths.js';
import { type FileKind, kindOfStored } from '../../media/file-kinds.js';
import { cleanCopy, isWhole, webpCopy } from '../../media/images.js';
import type { MediaConfig } from '../../media/media-config.js';
import { findUpload } from '../uploads.js';
import { checkImage, checkUpload, damaged, type Upload } from './check-upload.js';
import { chunkOf, readChunk, storedSize, type Variant } from './chunks.js';
import { ImageCopies, type MakeCopy } from './image-copies.js';
import { UPLOAD_PATH } from './upload-path.js';

/** What visitors get at one path under `uploads/`. */
export interface ServedFile {
  readonly kind: FileKind;
  readonly filename: string | undefined;
  /** Makes the copy if there is none yet. */
  open(): Promise<OpenFile>;
}

export interface OpenFile {
  readonly size: number;
  /** The piece that starts at `position * CHUNK_BYTES`. */
  chunk(position: number): Buffer | Promise<Buffer>;
}

/** Hands out a site's files as visitors may see them, which for a photo is never with its metadata. */
export class MediaLibrary {
  private readonly copies: ImageCopies;

  constructor(
    database: Database,
    private readonly config: MediaConfig,
  ) {
    this.copies = new ImageCopies(database);
  }

  /** Checks a file that someone uploads. It decodes an image, so that a damaged one is refused at once. */
  async admit(bytes: Buffer, filename: string | undefined): Promise<Upload> {
    const { maxPixels } = this.config;
    const upload = await checkImage(checkUpload(bytes, filename), maxPixels);
    if (upload.image && !(await this.copies.inTurn(upload.image, () => isWhole(bytes, maxPixels))))
      throw damaged(filename);
    return upload;
  }

  /** The file or the copy at a path such as `uploads/NAME`, if there is one. */
  async find(queries: Queries, path: string): Promise<ServedFile | undefined> {
    const [, name, width] = UPLOAD_PATH.exec(path) ?? [];
    const upload = name === undefined ? undefined : await findUpload(queries, name);
    const kind = kindOfStored(path);
    if (!upload || !kind) return undefined;
    const isRaster = kindOfStored(upload.name)?.group === 'raster';
    const image = upload.image ?? (isRaster ? await this.copies.size(queries, upload.name) : undefined);
    if (width && !(image && copyWidths(image, this.config).includes(Number(width)))) return undefined;

    const { maxPixels } = this.config;
    const copy = async (variant: string, make: MakeCopy): Promise<OpenFile> => {
      const wanted = { name: upload.name, variant };
      const size = await storedSize(queries, wanted);
      return size === undefined
        ? inMemory(await this.copies.copy(queries, wanted, image, make))
        : stored(queries, wanted, size);
    };
    const open = async (): Promise<OpenFile> => {
      if (width) return copy(width, (bytes) => webpCopy(bytes, Number(width), maxPixels));
      if (!upload.clean) return copy('clean', (bytes) => cleanCopy(bytes, maxPixels));
      return stored(queries, { name: upload.name, variant: 'original' }, upload.size);
    };
    return { kind, filename: upload.filename, open };
  }
}

function inMemory(bytes: Buffer): OpenFile {
  return { size: bytes.length, chunk: (position) => chunkOf(bytes, position) };
}

function stored(queries: Queries, variant: Variant, size: number): OpenFile {
  return { size, chunk: (position) => readChunk(queries, variant, position) };
}
