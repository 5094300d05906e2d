import { Languages } from '../../content/languages/languages.js';
import { checkBytes, checkImage, checkUpload, UnfitFile } from '../../content/media/check-upload.js';
import { splitLanguageFolder } from '../../content/media/language-folder.js';
import { listPageMedia, MAX_PATH_BYTES, type PageMedium, replacePageMedia } from '../../content/media/page-media.js';
import { removeIfUnused, storeUpload } from '../../content/uploads.js';
import { logChangeOfEverything } from '../../db/change-log.js';
import type { Queries } from '../../db/queries.js';
import { isMediaName } from '../../media/file-kinds.js';
import type { MediaConfig } from '../../media/media-config.js';
import type { SeedFile } from '../files/seed-file.js';
import { PAGES_FOLDER } from '../files/seed-folder.js';
import type { Review } from '../findings.js';
import type { Tally } from '../seed-report.js';

/**
 * Makes the library mirror the media files of `seeds/pages/`. The editor cannot change these, so there is nothing to
 * merge. A file is read only if it has changed, and one that the library does not take gives a warning.
 */
export async function seedPageMedia(
  files: readonly SeedFile[],
  queries: Queries,
  { config, review, tally }: { config: MediaConfig; review: Review; tally: Tally },
): Promise<void> {
  const before = await listPageMedia(queries);
  const gone = new Map(before.map((row) => [row.file, row]));
  const pathOf = await pathFinder(queries);
  const written: PageMedium[] = [];
  const replaced = new Set<string>();
  let isVisible = false;
  for (const source of files.filter(({ name }) => isMediaName(name))) {
    const file = source.name.slice(PAGES_FOLDER.length);
    const was = gone.get(file);
    try {
      checkBytes(source.size, config.maxBytes, source.name);
      if (Buffer.byteLength(file) > MAX_PATH_BYTES) throw new UnfitFile('tooLarge', PATH_TOO_LONG, source.name);
      const name = was?.stamp === source.stamp ? was.name : await store(source, queries, config);
      const row = { file, path: pathOf(file), name, stamp: source.stamp };
      if (was?.stamp !== row.stamp || was.path !== row.path) written.push(row);
      if (was?.name !== name) tally.note(was ? 'changed' : 'added', 'uploads', () => `pages/${file}`);
      if (was && was.name !== name) replaced.add(was.name);
      isVisible ||= was?.name !== name;
      gone.delete(file);
    } catch (error) {
      if (!(error instanceof UnfitFile)) review.faults.caught(error);
      else review.warnings.add({ file: source.name }, `This file is ignored. ${error.advice}`);
    }
  }
  await replacePageMedia(queries, [...gone.keys()], written);
  for (const { file, name } of gone.values()) {
    tally.note('removed', 'uploads', () => `pages/${file}`);
    replaced.add(name);
  }
  for (const name of replaced) await removeIfUnused(queries, name);
  if (isVisible || gone.size > 0) await logChangeOfEverything(queries);
}

/** Tells the library that `pull` or `dump` has moved files. Paths start under `seeds/pages/`, and go from old to new. */
export async function movePageMedia(queries: Queries, moves: ReadonlyMap<string, string>): Promise<void> {
  const pathOf = await pathFinder(queries);
  const moved = (await listPageMedia(queries)).flatMap((row) => {
    const file = moves.get(row.file) ?? row.file;
    return file === row.file ? [] : { from: row.file, to: { ...row, file, path: pathOf(file) } };
  });
  if (moved.length === 0) return;
  await replacePageMedia(
    queries,
    moved.map(({ from }) => from),
    moved.map(({ to }) => to).filter(({ file }) => Buffer.byteLength(file) <= MAX_PATH_BYTES),
  );
  await logChangeOfEverything(queries);
}

const PATH_TOO_LONG = `Its path is longer than ${MAX_PATH_BYTES} bytes. Shorten it.`;

async function store(source: SeedFile, queries: Queries, { maxPixels }: MediaConfig): Promise<string> {
  const upload = await checkImage(checkUpload(source.bytes(source.size), source.name), maxPixels, source.name);
  await storeUpload(queries, upload, { uploaded: false });
  return upload.name;
}

/** Gives a function that leaves a language's folder out of a path. */
async function pathFinder(queries: Queries): Promise<(file: string) => string> {
  const languages = new Languages(await queries.db.selectFrom('lang').selectAll().execute());
  return (file) => splitLanguageFolder(file, (tag) => languages.find(tag)).path;
}
