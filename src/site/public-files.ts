import fs from 'node:fs';
import path from 'node:path';

/** Matches a path with an empty name, a backslash, a NUL, or a name that starts with a dot but is not `.well-known`. */
const NEVER_SERVED = /(^|\/)(\.(?!well-known\/)|\/|$)|[\\\0]/;

/** The file of the site's `public/` at this decoded path, however the accents of either are composed. */
export function publicFile(siteFolder: string, urlPath: string): string | undefined {
  if (NEVER_SERVED.test(urlPath)) return undefined;
  const root = `${siteFolder}${path.sep}public`;
  const exact = root + path.sep + urlPath;
  if (statOf(exact)?.isFile()) return exact;
  if (urlPath.normalize('NFC') === urlPath.normalize('NFD') && urlPath === urlPath.normalize()) return undefined;

  // A folder and the file in it may have been named on different systems, so each name is tried on its own.
  let found: string | undefined = root;
  for (const name of urlPath.split('/')) {
    const spellings: string[] = [name, name.normalize('NFC'), name.normalize('NFD')];
    found = spellings.map((spelling) => found + path.sep + spelling).find(statOf);
    if (!found) return undefined;
  }
  return statOf(found)?.isFile() ? found : undefined;
}

/**
 * The file that is served in place of a page with this path. Asking the disk about every page would cost a tenth of
 * the page's time, so a file with no dot in its path is served only where there is no page.
 */
export function fileBeforePage(siteFolder: string, urlPath: string): string | undefined {
  return urlPath.includes('.') ? publicFile(siteFolder, urlPath) : undefined;
}

function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    // The name is too long for the file system, or a file is where a folder would have to be.
    return undefined;
  }
}
