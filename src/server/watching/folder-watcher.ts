import fs from 'node:fs';
import path from 'node:path';
import { type FSWatcher, watch } from 'chokidar';

export interface FolderEvents {
  isIgnored(file: string): boolean;
  /** This is called with each file or folder that is added, changed, replaced or removed. */
  onChange(file: string): void;
  onError(error: unknown): void;
}

/**
 * Watches folders, also after they are replaced, as `dump --force` and `git checkout` do. The system watches a folder
 * itself and not its name, and chokidar does not notice that a name has come to mean another folder.
 */
export class FolderWatcher {
  private watcher: FSWatcher | undefined;
  private isCurrent = false;

  constructor(
    private readonly folders: readonly string[],
    private readonly events: FolderEvents,
  ) {}

  /**
   * Starts watching, or starts afresh if a folder has appeared. It returns true if so, as changes may have been missed.
   */
  async renew(): Promise<boolean> {
    if (this.isCurrent) return false;
    await this.close();
    this.isCurrent = true;
    const { isIgnored, onChange, onError } = this.events;
    const watcher = watch([...this.folders], { ignored: isIgnored, ignoreInitial: true });
    this.watcher = watcher;
    watcher.on('error', onError).on('all', (_event, file) => onChange(file));
    watcher.on('raw', (event, name, details) => {
      const file = path.join(String(Object(details).watchedPath), name ?? '');
      if (event !== 'rename' || isIgnored(file) || !isFolder(file)) return;
      this.isCurrent = false;
      onChange(file);
    });
    await new Promise<void>((resolve) => watcher.once('ready', resolve));
    return true;
  }

  async close(): Promise<void> {
    await this.watcher?.close();
  }
}

function isFolder(file: string): boolean {
  return fs.existsSync(`${file}${path.sep}.`);
}
