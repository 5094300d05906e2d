import path from 'node:path';
import { keyOf } from '../../../content/writing/keys.js';
import { fileNameFor, MAX_FOLDER_DEPTH } from '../../file-name-for.js';
import type { Plan } from '../../planning/planner.js';
import type { StoredContent } from '../stored-content.js';

/** Where a page's files belong. */
export interface Placement {
  readonly source: string;
  readonly parent: number | '';
  /** The languages that are written as files. A folder with no page has none. */
  readonly langs: readonly string[];
}

/**
 * Decides which pages of the database are page files, and in which folder and under which name. Parents come first.
 * A page keeps its name wherever it can. The pages that are left out are written as rows of tables.
 */
export function arrangePages(
  plan: Plan,
  stored: StoredContent,
  { defaultLang, status404 }: { defaultLang: string; status404: number },
): Map<number, Placement> {
  const hasOnlyRows = plan.pages.size === 0 && plan.tree.size > 0;
  const fileLanguages = (internalId: number): string[] =>
    [...stored.addressesOf(internalId).keys()].filter((lang) => {
      const isRow = plan.origins.pages.has(keyOf('pages', { lang, internalId }));
      return !isRow || plan.pages.get(internalId)?.versions.has(lang);
    });

  const filed = new Set<number>();
  const choose = (parent: number | '', depth: number): boolean => {
    const fitting = (stored.children.get(parent) ?? []).filter((id) => {
      const isNew = !plan.tree.has(id) && !hasOnlyRows && depth < MAX_FOLDER_DEPTH;
      if (!(plan.pages.has(id) || isNew) || typeof stored.site.structure.get(id)?.rank !== 'number') return false;
      return choose(id, depth + 1) || fileLanguages(id).length > 0;
    });
    for (const id of fitting) filed.add(id);
    return fitting.length > 0;
  };
  choose('', 0);

  const idsOf = new Map([...plan.pages].map(([id, page]) => [page, id]));
  const placements = new Map<number, Placement>();
  const place = (parent: number | '', folder: string): void => {
    const ids = (stored.children.get(parent) ?? []).filter((id) => filed.has(id));
    const stays = (id: number): boolean => {
      const page = plan.pages.get(id);
      return page !== undefined && (page.parent ? idsOf.get(page.parent) : '') === parent;
    };
    const taken = new Set<string>();
    const isTaken = (name: string): boolean => taken.has(name.toLowerCase());
    const nameOf = (id: number): string => {
      const addresses = stored.addressesOf(id);
      const [lang = '', pageId = ''] = [...addresses].find(([one]) => one === defaultLang) ?? [...addresses][0] ?? [];
      const canBeHome = parent === '' && !stored.children.get(id)?.some((child) => filed.has(child));
      const isNotFound = parent === '' && id === status404;
      // The lock file is typed text, so a name from it is used only if it is a plain one.
      const had = /^[\p{L}\p{N}][\p{L}\p{M}\p{N}._ -]*$/u.exec(plan.lock.nameOf(id) ?? '')?.[0];
      const wanted =
        plan.pages.get(id)?.name ?? had ?? (isNotFound ? '404' : lang !== '' && pageId === lang ? '' : undefined);
      const isMisread = wanted === '' ? !canBeHome : wanted === '404' && parent === '' && !isNotFound && !stays(id);
      if (wanted !== undefined && !isMisread && (stays(id) || !isTaken(wanted))) return wanted;
      return fileNameFor(wanted === '' ? 'home' : pageId, id, isTaken);
    };
    // The pages that stay come first, so that a page which arrives gives way if its name is taken.
    const keepsName = (id: number): boolean => stays(id) && plan.pages.get(id)?.name !== '';
    for (const id of [...ids.filter(keepsName), ...ids.filter((one) => !keepsName(one))]) {
      const name = nameOf(id);
      taken.add(name.toLowerCase());
      const source = name === '' ? '' : path.posix.join(folder, name);
      placements.set(id, { source, parent, langs: fileLanguages(id) });
      place(id, source);
    }
  };
  place('', '');
  return placements;
}
