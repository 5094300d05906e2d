import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, PageLookupError } from '../../errors.js';
import type { TemplateFiles } from '../../template/source/template-files.js';

/** Imports what `#import` names: a file in the template folders, a package of the site, or one of Node's modules. */
export async function importModule(name: string, includingFile: string, files: TemplateFiles): Promise<unknown> {
  const isFile = name.startsWith('.') || path.isAbsolute(name);
  const specifier = isFile
    ? versionedUrl(files.load(name, includingFile).file ?? name)
    : packageUrl(name, includingFile);
  return import(specifier).catch((cause) => {
    throw new PageLookupError('TEMPLATE_NOT_FOUND', `"${name}" cannot be imported: ${messageOf(cause)}`, { cause });
  });
}

/** Node caches a module for the life of the process, so an edited file needs a new URL. */
function versionedUrl(file: string): string {
  const { mtimeMs, size } = fs.statSync(file);
  return `${pathToFileURL(file)}?${mtimeMs}-${size}`;
}

function packageUrl(name: string, includingFile: string): string {
  try {
    const found = createRequire(path.resolve(includingFile)).resolve(name);
    return path.isAbsolute(found) ? pathToFileURL(found).href : found;
  } catch {
    // `require` cannot resolve some packages that `import` can, so leave the name to `import`.
    return name;
  }
}
