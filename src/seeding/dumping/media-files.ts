import path from 'node:path';
import { listPageMedia, type PageMedium } from '../../content/media/page-media.js';
import { sourceOf } from '../../content/page-file-name.js';
import { listUploads, readUpload } from '../../content/uploads.js';
import type { Queries } from '../../db/queries.js';
import type { Findings } from '../findings.js';
import type { StoredName } from '../lock/page-names.js';
import { uploadFileName } from '../media/upload-file-name.js';
import type { OutFolder } from './out-folder.js';

/** Writes the library into a dump. A file that lay beside a page goes where the nearest page's folder around it goes. */
export class MediaFiles {
  /** By its old path under `pages/`, the path that each file has been given. */
  readonly moves = new Map<string, string>();
  /** The pages whose files must be in a folder of their own (true) or beside it (false), for their links to media. */
  readonly inOwnFolder = new Map<number, boolean>();
  private readonly pagesBySource: ReadonlyMap<string, StoredName>;

  private constructor(
    private readonly queries: Queries,
    private readonly beside: readonly PageMedium[],
    names: readonly StoredName[],
  ) {
    this.pagesBySource = new Map(names.filter(({ former }) => !former).map((row) => [sourceOf(row.name), row]));
    for (const medium of beside) {
      const [nearest] = this.pagesAround(medium.path);
      if (nearest?.name.endsWith('/index')) this.inOwnFolder.set(nearest.internalId, true);
    }
    for (const { name, internalId } of beside.length > 0 ? this.pagesBySource.values() : []) {
      if (!name.endsWith('/index')) this.inOwnFolder.set(internalId, false);
    }
  }

  static async read(queries: Queries, names: readonly StoredName[]): Promise<MediaFiles> {
    return new MediaFiles(queries, await listPageMedia(queries), names);
  }

  /** `names` are those that the pages' files have in the dump. The result is the number of files. */
  async write(folder: OutFolder, names: ReadonlyMap<number, readonly string[]>, warnings: Findings): Promise<number> {
    const uploads = (await listUploads(this.queries)).filter(({ uploaded }) => uploaded);
    for (const upload of uploads) {
      folder.append(`uploads/${uploadFileName(upload)}`, await readUpload(this.queries, upload.name));
    }
    const taken = new Set<string>();
    for (const medium of this.beside) {
      let file = this.place(medium, names);
      if (taken.has(file)) {
        file = path.posix.join(path.posix.dirname(file), `${taken.size}-${path.posix.basename(file)}`);
        warnings.add({ file: `pages/${file}` }, `This was pages/${medium.file}. Another file has its name here.`);
      }
      taken.add(file);
      this.moves.set(medium.file, file);
      folder.append(`pages/${file}`, await readUpload(this.queries, medium.name));
    }
    this.warnOfSwaps(names, warnings);
    return uploads.length + this.beside.length;
  }

  /** A page that has moved leaves the files of its former folder behind, and the new one may have others of their names. */
  private warnOfSwaps(names: ReadonlyMap<number, readonly string[]>, warnings: Findings): void {
    const { basename, dirname, join } = path.posix;
    const dumped = new Map(this.beside.map(({ file, name }) => [this.moves.get(file), name]));
    const byFolder = new Map<string, PageMedium[]>();
    for (const one of this.beside) byFolder.get(dirname(one.path))?.push(one) ?? byFolder.set(dirname(one.path), [one]);
    for (const { name: was, internalId } of this.pagesBySource.values()) {
      const [is] = names.get(internalId) ?? [];
      for (const { file, name } of is === undefined || is === was ? [] : (byFolder.get(dirname(was)) ?? [])) {
        const namesake = join(dirname(String(is)), basename(file));
        if ((dumped.get(namesake) ?? name) === name) continue;
        const message = `A link to ${basename(file)} in this page meant pages/${file}, and will now mean pages/${namesake}. Rename one of the two.`;
        warnings.add({ file: `pages/${is}` }, message);
      }
    }
  }

  private place({ file, path: own }: PageMedium, names: ReadonlyMap<number, readonly string[]>): string {
    const languageFolder = file.slice(0, file.length - own.length);
    for (const { name, internalId } of this.pagesAround(own)) {
      const [dumped] = names.get(internalId) ?? [];
      if (dumped) return languageFolder + path.posix.join(sourceOf(dumped), own.slice(sourceOf(name).length + 1));
    }
    return file;
  }

  /** The pages whose folders hold this path, the nearest first. */
  private pagesAround(file: string): StoredName[] {
    const folders = file.split('/').map((_, depth, parts) => parts.slice(0, depth).join('/'));
    return folders
      .slice(1)
      .reverse()
      .flatMap((source) => this.pagesBySource.get(source) ?? []);
  }
}
