import path from 'node:path';
import { keyOf } from '../../../content/writing/keys.js';
import { PAGES_FOLDER } from '../../files/seed-folder.js';
import type { LanguageList } from '../../planning/language-list.js';
import type { PageFile } from '../../planning/pages/page-files.js';
import type { Plan } from '../../planning/planner.js';
import { bytesOf, type DraftFolder } from '../draft-folder.js';
import type { StoredContent } from '../stored-content.js';
import type { Placement } from './arrange-pages.js';
import { FolderStyle, pathOf, styleOf } from './file-style.js';
import { refuseSwappedMedia } from './refuse-swapped-media.js';

export interface Arrangement {
  readonly plan: Plan;
  readonly stored: StoredContent;
  readonly placements: ReadonlyMap<number, Placement>;
  readonly languages: LanguageList;
}

/** Removes and moves page files to match the placements, and makes an empty file for each new page and language. */
export async function moveFiles(draft: DraftFolder, arrangement: Arrangement): Promise<void> {
  const { plan, placements, languages } = arrangement;
  const moves = new Map<string, string>();
  const pageFiles = new Set<string>();
  for (const [id, page] of plan.pages) {
    const placement = placements.get(id);
    for (const [lang, { source }] of page.versions) {
      pageFiles.add(source.file);
      if (!placement?.langs.includes(lang)) draft.remove(source.file);
      else if (placement.source !== page.source)
        moves.set(source.file, pathOf(placement.source, styleOf(source), languages));
    }
  }

  const folders = new Map([...plan.pages].map(([id, { source }]) => [source, placements.get(id)?.source]));
  for (const { name } of draft.files()) {
    if (name.startsWith(PAGES_FOLDER) && !pageFiles.has(name)) moves.set(name, besideItsPage(name, folders, languages));
  }
  refuseSwappedMedia(await movingBodies(arrangement, moves), moves, languages);
  draft.move(moves);
  await addFiles(draft, arrangement);
}

/** The database's body of each page file that moves, by the file's old name. */
async function movingBodies(
  { plan, stored }: Arrangement,
  moves: ReadonlyMap<string, string>,
): Promise<Map<string, string>> {
  const moving = [...plan.pages].flatMap(([internalId, { versions }]) =>
    [...versions].flatMap(([lang, { source }]) =>
      moves.has(source.file) ? { file: source.file, key: { lang, internalId } } : [],
    ),
  );
  const rows = await stored.rows(
    'pages',
    moving.map(({ key }) => key),
  );
  return new Map(moving.map(({ file, key }) => [file, String(rows.get(keyOf('pages', key))?.body ?? '')]));
}

/** An image or another file goes where the nearest folder around it goes. `folders` has their new sources. */
function besideItsPage(
  file: string,
  folders: ReadonlyMap<string, string | undefined>,
  languages: LanguageList,
): string {
  const parts = file.slice(PAGES_FOLDER.length).split('/');
  const [top = ''] = parts;
  const language = languages.find(top) && !folders.has(top) ? parts.splice(0, 1) : [];
  for (let depth = parts.length - 1; depth > 0; depth--) {
    const folder = folders.get(parts.slice(0, depth).join('/'));
    if (folder) return PAGES_FOLDER + path.posix.join(...language, folder, ...parts.slice(depth));
  }
  return file;
}

async function addFiles(draft: DraftFolder, { plan, stored, placements, languages }: Arrangement): Promise<void> {
  const missing = [...placements].flatMap(([internalId, placement]) =>
    placement.langs
      .filter((lang) => !plan.pages.get(internalId)?.versions.has(lang))
      .map((lang) => ({ internalId, lang, placement })),
  );
  const rows = await stored.rows(
    'pages',
    missing.map(({ internalId, lang }) => ({ internalId, lang })),
  );
  const habits = new FolderStyle(plan.pages.values());
  for (const { internalId, lang, placement } of missing) {
    const { bodyFormat, body } = rows.get(keyOf('pages', { lang, internalId })) ?? {};
    const format = bodyFormat === 'html' || (bodyFormat === null && body) ? 'html' : 'markdown';
    const isParent = stored.children.get(internalId)?.some((id) => placements.has(id)) ?? false;
    const siblings = (stored.children.get(placement.parent) ?? []).flatMap((id) => plan.pages.get(id) ?? []);
    const { style, model } = habits.forNewFile({ lang, format, isParent }, plan.pages.get(internalId), siblings);
    // Without its language, a name such as "vue.io" would be taken for one that has another.
    const langFrom = /\.[a-z][^./]*$/i.test(placement.source) && !style.index ? 'name' : style.langFrom;
    draft.write(pathOf(placement.source, { ...style, langFrom }, languages), emptyFileLike(model));
  }
}

/** Empty front matter, in the model's syntax and with its line ends. */
function emptyFileLike(model: PageFile | undefined): Buffer {
  const fence = model?.text?.syntax === 'toml' ? '+++' : '---';
  const lineEnd = model && bytesOf(model.seedFile).includes('\r\n') ? '\r\n' : '\n';
  return Buffer.from(fence + lineEnd + fence + lineEnd);
}
