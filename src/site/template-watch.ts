import path from 'node:path';
import { FileStamp, statFile } from '../template/source/file-stamp.js';
import { isInside } from '../template/source/template-files.js';

/** Tells when loaded templates are out of date, whichever engine read their files. */
export class TemplateWatch {
  private readonly stamps = new Map<string, FileStamp>();

  /** A template was read from `files`, starting at the time `began`. */
  add(files: readonly string[], folders: readonly string[], began: number): void {
    for (const file of files.flatMap((read) => [read, ...rivalsOf(read, folders)])) {
      if (this.stamps.has(file)) continue;
      const stats = statFile(file);
      // One that was saved meanwhile may have been read before that. Stamped as absent, it is read again.
      const raced = stats !== undefined && stats.ctimeMs > began + 1 && stats.ctimeMs < Date.now() + 1;
      this.stamps.set(file, new FileStamp(file, raced ? undefined : stats));
    }
  }

  hasChanged(): boolean {
    return [...this.stamps.values()].some((stamp) => !stamp.holds());
  }
}

/** Where a new file of the same name would be found first. */
function rivalsOf(file: string, folders: readonly string[]): string[] {
  return folders.flatMap((home, at) =>
    isInside(home, file) ? folders.slice(0, at).map((folder) => path.join(folder, path.relative(home, file))) : [],
  );
}
