import path from 'node:path';
import type { Settings } from '../settings.js';
import { isInside } from './template-files.js';

/** Where a relative name is looked for, in HTML::Template's order. A confined template looks in its own folders first. */
export function searchFolders({ path: folders, confineTo }: Settings): string[] {
  const root = process.env.HTML_TEMPLATE_ROOT;
  const under = (base: string): string[] => folders.map((folder) => path.join(base, folder));
  const usual = root ? [root, ...folders, '.', ...under(root)] : [...folders, '.'];
  if (!confineTo) return usual;

  const own = confineTo.flatMap((base) => [base, ...folders.map((folder) => path.resolve(base, folder))]);
  return [...own, ...usual].filter((folder) => confineTo.some((base) => isInside(base, folder)));
}
