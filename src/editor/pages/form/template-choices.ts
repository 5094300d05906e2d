import fs from 'node:fs';
import path from 'node:path';
import type { Guest } from '../../requests/visit.js';

/**
 * The templates that a page may be given: those directly in a template folder, and any in a sub-folder that a page
 * uses already. Sub-folders mostly hold parts of pages. The one that a new page gets is first.
 */
export async function templateChoices({ site, snapshot }: Guest): Promise<string[]> {
  const { settings, templates } = site;
  const extensions = [settings.templateSuffix, '.html', ...Object.keys(settings.engines)];
  const folders = templates.folders(settings).filter((folder) => fs.existsSync(folder));
  const onTop = folders
    .flatMap((folder) => fs.readdirSync(folder))
    .filter((name) => !/^[._]/.test(name) && extensions.includes(path.extname(name)));
  const used = await snapshot.memo.get(['templates in use'], () =>
    snapshot.queries.db.selectFrom('structure').select('template').distinct().execute(),
  );
  const exists = (name: string): boolean =>
    folders.some((folder) => fs.statSync(path.join(folder, name), { throwIfNoEntry: false })?.isFile());
  const names = [...onTop, ...used.map(({ template }) => String(template))].sort();
  return [...new Set(['page.tmpl', ...names])].filter(exists);
}
