import path from 'node:path';
import type { Settings } from '../settings.js';
import { isInside } from './template-files.js';

/**
 * Lists the folders to search for a relative name, in HTML::Template's order. With `confineTo`, those folders come
 * first, and any folder outside them is left out.
 */
export function searchFolders({ path: folders, confineTo }: Settings): string[] {
  const root = process.env.HTML_TEMPLATE_ROOT;
  const under = (base: string): string[] => folders.map((folder) => path.join(base, folder));
  const usual = root ? [root, ...folders, '.', ...under(root)] : [...folders, '.'];
  if (!confineTo) return usual;

  const own = confineTo.flatMap((base) => [base, ...folders.map((folder) => path.resolve(base, folder))]);
  return [...own, ...usual].filter((folder) => confineTo.some((base) => isInside(base, folder)));
}
