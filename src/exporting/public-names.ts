import fs from 'node:fs';
import path from 'node:path';
import { publicFile } from '../site/public-files.js';

/** The files of `public/` that `serve` gives out, by their paths in a URL. Links are followed, as it follows them. */
export function* publicNames(siteFolder: string, folder = '', above: readonly string[] = []): Generator<string> {
  const dir = path.join(siteFolder, 'public', folder);
  if (!fs.existsSync(dir) || !fs.statSync(dir).isDirectory()) return;
  const real = fs.realpathSync(dir);
  if (above.includes(real)) return;
  for (const entry of fs.readdirSync(dir).sort()) {
    if (publicFile(siteFolder, folder + entry)) yield folder + entry;
    else yield* publicNames(siteFolder, `${folder}${entry}/`, [...above, real]);
  }
}
