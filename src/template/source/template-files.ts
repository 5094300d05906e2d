import fs from 'node:fs';
import path from 'node:path';
import { messageOf, PageLookupError } from '../../errors.js';
import { decodeText } from '../../text/decode-text.js';
import { didYouMean } from '../../text/nearest.js';
import { checkSourceSize } from '../limits.js';
import { FileStamp, statFile } from './file-stamp.js';
import { Source } from './source.js';

export interface TemplateFilesOptions {
  /** The folders are searched in order. */
  readonly folders: readonly string[];
  /** If this is given, no file outside these folders is read, whether through `..`, an absolute path or a link. */
  readonly confineTo?: readonly string[] | undefined;
  readonly encoding?: string | undefined;
}

/**
 * Finds and reads the files of one template, in any template language. Names that resolve to the same path share one
 * `Source`.
 */
export class TemplateFiles {
  readonly #options: TemplateFilesOptions;
  readonly #allowedFolders: readonly string[] | undefined;
  readonly #stamps = new Map<string, FileStamp>();
  readonly #sources = new Map<string, Source>();

  constructor(options: TemplateFilesOptions) {
    this.#options = options;
    this.#allowedFolders = options.confineTo?.flatMap((folder) => [path.resolve(folder), realPath(folder)]);
  }

  /** The absolute paths of the files read so far. */
  get files(): string[] {
    return [...this.#stamps.values()].filter((stamp) => stamp.exists).map((stamp) => stamp.path);
  }

  /** Tells whether loading again would find the same files with the same content. */
  unchanged(): boolean {
    for (const stamp of this.#stamps.values()) if (!stamp.isCurrent()) return false;
    return true;
  }

  /** Reads the template `name`. If `includingFile` is given, that file's folder is searched first. */
  load(name: string, includingFile?: string): Source {
    const source = this.loadIfThere(name, includingFile);
    if (source) return source;
    const candidates = this.#candidates(name, includingFile);
    const hint = didYouMean(path.basename(name), candidates.flatMap(siblingsOf));
    const message = `There is no template "${name}". Looked for ${candidates.join(', ')}.${hint}`;
    throw new PageLookupError('TEMPLATE_NOT_FOUND', message);
  }

  loadIfThere(name: string, includingFile?: string): Source | undefined {
    for (const file of this.#candidates(name, includingFile)) {
      const known = this.#sources.get(path.resolve(file));
      if (known) return known;
      const stats = statFile(file);
      if (stats) return this.#read(name, file, stats);
      this.#stamps.set(file, new FileStamp(file));
    }
    return undefined;
  }

  #candidates(name: string, includingFile: string | undefined): string[] {
    const folders =
      includingFile === undefined ? this.#options.folders : [path.dirname(includingFile), ...this.#options.folders];
    const all = path.isAbsolute(name) ? [path.normalize(name)] : folders.map((folder) => path.join(folder, name));
    const allowed = [...new Set(all)].filter((file) => this.#allows(path.resolve(file)));
    if (allowed.length === 0) throw this.#forbidden(name);
    return allowed;
  }

  #read(name: string, file: string, stats: fs.Stats): Source {
    const real = realPath(file);
    if (!this.#allows(real)) throw this.#forbidden(name);
    checkSourceSize(stats.size, file);
    const bytes = readBytes(real, file);
    this.#stamps.set(file, new FileStamp(file, stats, bytes));
    const source = new Source(decodeText(bytes, { file, encoding: this.#options.encoding }), file);
    this.#sources.set(path.resolve(file), source);
    return source;
  }

  #allows(file: string): boolean {
    return this.#allowedFolders?.some((folder) => isInside(folder, file)) ?? true;
  }

  #forbidden(name: string): PageLookupError {
    const folders = this.#options.confineTo?.join(', ');
    const message = `The template "${name}" lies outside the template folders (${folders}). Move it into one of them.`;
    return new PageLookupError('TEMPLATE_FORBIDDEN', message);
  }
}

/** Tells whether `file` is `folder` or lies under it. It compares the paths only, and does not follow links. */
export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** `from` is a path or a file descriptor. */
export function readBytes(from: string | number, file?: string): Buffer {
  try {
    return fs.readFileSync(from);
  } catch (cause) {
    throw new PageLookupError('FILE_UNREADABLE', `The template cannot be read: ${messageOf(cause)}`, { file, cause });
  }
}

function realPath(file: string): string {
  return fs.existsSync(file) ? fs.realpathSync.native(file) : path.resolve(file);
}

function siblingsOf(file: string): string[] {
  try {
    return fs.readdirSync(path.dirname(file)).filter((name) => name !== path.basename(file));
  } catch {
    return [];
  }
}
