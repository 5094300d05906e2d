import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, PageLookupError } from '../../errors.js';
import type { TemplateFiles } from '../../template/source/template-files.js';

/** What `#import` names: a file in the template folders, a package of the site, or one of Node's modules. */
export async function importModule(name: string, beside: string, files: TemplateFiles): Promise<unknown> {
  const isFile = name.startsWith('.') || path.isAbsolute(name);
  const specifier = isFile ? versionedUrl(files.load(name, beside).file ?? name) : packageUrl(name, beside);
  return import(specifier).catch((cause) => {
    throw new PageLookupError('TEMPLATE_NOT_FOUND', `"${name}" cannot be imported: ${messageOf(cause)}`, { cause });
  });
}

/** Node keeps a module for good, so an edited file needs a new URL. */
function versionedUrl(file: string): string {
  const { mtimeMs, size } = fs.statSync(file);
  return `${pathToFileURL(file)}?${mtimeMs}-${size}`;
}

function packageUrl(name: string, beside: string): string {
  try {
    const found = createRequire(path.resolve(beside)).resolve(name);
    return path.isAbsolute(found) ? pathToFileURL(found).href : found;
  } catch {
    // A package that only `import` can resolve.
    return name;
  }
}
