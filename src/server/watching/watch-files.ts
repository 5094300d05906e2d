import path from 'node:path';
import { watch } from 'chokidar';
import type { Site } from '../../site/site.js';
import { isInside } from '../../template/source/template-files.js';

/** An editor saves in several steps, and a checkout changes many files. Chokidar drops a second change within 50 ms. */
const QUIET_MS = 60;
/** What editors and file managers leave beside a file. */
const LITTER = /^(\.(?!well-known$)|~\$|#.*#$|4913$)|(~|\.sw[a-p])$/;

export type Part = 'seeds' | 'templates' | 'public' | 'config';

export interface FileEvents {
  /** Called once at the start, for seeds and templates, and never while an earlier call is running. */
  onChange(parts: ReadonlySet<Part>): Promise<void>;
  onError(error: unknown): void;
}

/** Watches a site's files, in folders made later too. Gives the function that stops it. */
export async function watchFiles(site: Site, { onChange, onError }: FileEvents): Promise<() => Promise<void>> {
  const inSite = (name: string): string => path.join(site.folder, name);
  const places: [Part, string][] = [
    ['seeds', inSite('seeds')],
    ['public', inSite('public')],
    ['config', inSite('pagelookup.config.json')],
    ['config', inSite('pagelookup.config.mjs')],
    ...site.templates.folders(site.settings).map((folder): [Part, string] => ['templates', folder]),
  ];
  const placeOf = (file: string): [Part, string] | undefined => places.find(([, place]) => isInside(place, file));
  const ignored = (file: string): boolean => {
    if (places.some(([, place]) => isInside(file, place))) return false;
    return !placeOf(file) || LITTER.test(path.basename(file));
  };
  const outside = places.map(([, place]) => place).filter((place) => !isInside(site.folder, place));
  const watcher = watch([site.folder, ...outside], { ignored, ignoreInitial: true });

  let changed = new Set<Part>(['seeds', 'templates']);
  let timer: NodeJS.Timeout | undefined;
  let running = Promise.resolve();
  const flush = async (): Promise<void> => {
    const parts = changed;
    changed = new Set();
    if (parts.size > 0) await onChange(parts);
  };
  const enqueue = (): Promise<void> => {
    running = running.then(flush).catch(onError);
    return running;
  };
  watcher.on('error', onError).on('all', (_event, file) => {
    const [part] = placeOf(file) ?? [];
    if (part) changed.add(part);
    clearTimeout(timer);
    timer = setTimeout(enqueue, QUIET_MS);
  });
  await new Promise<void>((resolve) => watcher.once('ready', resolve));
  await enqueue();

  return async () => {
    await watcher.close();
    clearTimeout(timer);
    await running;
  };
}
