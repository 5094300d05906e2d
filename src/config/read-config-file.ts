import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, PageLookupError } from '../errors.js';
import { readJson } from '../text/read-json.js';

const NAMES = ['pagelookup.config.json', 'pagelookup.config.mjs'];

/** Reads a site's config file without validating it. A site need not have one. */
export async function readConfigFile(folder: string): Promise<{ file?: string; values: unknown }> {
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    const message = 'There is no such folder. Make a site with: pagelookup init DIR';
    throw new PageLookupError('CONFIG_INVALID', message, { file: folder });
  }
  const [file, second] = NAMES.map((name) => path.join(folder, name)).filter((name) => fs.existsSync(name));
  if (!file) return { values: {} };
  if (second) throw new PageLookupError('CONFIG_INVALID', `There is also ${NAMES[1]}. Keep one of the two.`, { file });
  if (file.endsWith('.json')) return { file, values: readJson(file, 'CONFIG_INVALID') };

  const module = await import(pathToFileURL(file).href).catch((cause) => {
    const line = new RegExp(`${NAMES[1]}:(\\d+)`).exec(cause?.stack ?? '')?.[1];
    throw new PageLookupError('CONFIG_INVALID', messageOf(cause), { file, line: Number(line) || undefined, cause });
  });
  if (!('default' in module)) {
    throw new PageLookupError('CONFIG_INVALID', 'It exports no config. Write: export default { … }', { file });
  }
  return { file, values: module.default };
}
