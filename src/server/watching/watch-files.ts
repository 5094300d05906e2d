import path from 'node:path';
import { LOCK_FILE } from '../../seeding/lock/lock-text.js';
import type { Site } from '../../site/site.js';
import { isInside } from '../../template/source/template-files.js';
import { FolderWatcher } from './folder-watcher.js';

/**
 * Changes are gathered until the files have been quiet for this long, since a save or a checkout takes several steps.
 * It is longer than the 50 ms within which chokidar drops a second change of a file.
 */
const QUIET_MS = 60;
/** The names of the temporary files that editors and file managers leave beside a file. */
const TEMPORARY_FILE = /^(\.(?!well-known$)|~\$|#.*#$|4913$)|(~|\.sw[a-p])$/;

export type Part = 'seeds' | 'lock' | 'templates' | 'public' | 'config';

export interface FileEvents {
  /**
   * This is called once at the start, for seeds and templates, and after each change. It is never called while an
   * earlier call is running.
   */
  onChange(parts: ReadonlySet<Part>): Promise<void>;
  onError(error: unknown): void;
}

/** Watches a site's files, including folders that are made later. It returns a function that stops the watching. */
export async function watchFiles(site: Site, { onChange, onError }: FileEvents): Promise<() => Promise<void>> {
  const inSite = (name: string): string => path.join(site.folder, name);
  const places: [Part, string][] = [
    ['lock', inSite(LOCK_FILE)],
    ['seeds', inSite('seeds')],
    ['public', inSite('public')],
    ['config', inSite('pagelookup.config.json')],
    ['config', inSite('pagelookup.config.mjs')],
    ...site.templates.folders(site.settings).map((folder): [Part, string] => ['templates', folder]),
  ];
  const placeOf = (file: string): [Part, string] | undefined => places.find(([, place]) => isInside(place, file));
  const isIgnored = (file: string): boolean => {
    if (places.some(([, place]) => isInside(file, place))) return false;
    return !placeOf(file) || TEMPORARY_FILE.test(path.basename(file));
  };
  const outside = places.map(([, place]) => place).filter((place) => !isInside(site.folder, place));

  const changed = new Set<Part>();
  let timer: NodeJS.Timeout | undefined;
  let running = Promise.resolve();
  let stopped = false;
  const flush = async (): Promise<void> => {
    if (stopped) return;
    if (await watcher.renew()) changed.add('seeds').add('templates');
    const parts = new Set(changed);
    changed.clear();
    if (parts.size > 0) await onChange(parts);
  };
  const enqueue = (): Promise<void> => {
    running = running.then(flush).catch(onError);
    return running;
  };
  // Only the folder above a place can tell that the place has been replaced.
  const watcher = new FolderWatcher([site.folder, ...outside.map((place) => path.dirname(place))], {
    isIgnored,
    onError,
    onChange(file) {
      const [part] = placeOf(file) ?? [];
      if (part) changed.add(part);
      clearTimeout(timer);
      timer = setTimeout(enqueue, QUIET_MS);
    },
  });
  await enqueue();

  return async () => {
    stopped = true;
    await running;
    await watcher.close();
    clearTimeout(timer);
  };
}
