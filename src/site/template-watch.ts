import path from 'node:path';
import { FileStamp, statFile } from '../template/source/file-stamp.js';
import { isInside } from '../template/source/template-files.js';

/** Tells when loaded templates are out of date, whichever engine read their files. */
export class TemplateWatch {
  private readonly stamps = new Map<string, FileStamp>();

  /** Watches the `files` that a template was read from. `began` is the time at which reading started. */
  add(files: readonly string[], folders: readonly string[], began: number): void {
    for (const file of files.flatMap((read) => [read, ...overridingPaths(read, folders)])) {
      if (this.stamps.has(file)) continue;
      const stats = statFile(file);
      // A file saved since `began` may have been read before the save. Recording it as absent forces a reload.
      const raced = stats !== undefined && stats.ctimeMs > began + 1 && stats.ctimeMs < Date.now() + 1;
      this.stamps.set(file, new FileStamp(file, raced ? undefined : stats));
    }
  }

  hasChanged(): boolean {
    return [...this.stamps.values()].some((stamp) => !stamp.isCurrent());
  }
}

/** Lists the paths in earlier folders where a new file of the same name would take this file's place. */
function overridingPaths(file: string, folders: readonly string[]): string[] {
  return folders.flatMap((home, at) =>
    isInside(home, file) ? folders.slice(0, at).map((folder) => path.join(folder, path.relative(home, file))) : [],
  );
}
