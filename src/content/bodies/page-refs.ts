import path from 'node:path';
import type { ShortcodeCall } from '../../markdown/compiled-body.js';
import { type LinkContext, urlOfPageLink } from './page-links.js';

/** Hugo's two shortcodes for the URL of a page. A site's own shortcode of either name comes first. */
export const REF_SHORTCODES = ['ref', 'relref'];

/** The URL that `{{< ref "docs/intro#start" >}}` means. If there is no such page, it gives the argument as typed. */
export async function urlOfRef({ positional, named }: ShortcodeCall, context: LinkContext): Promise<string> {
  const typed = named.path ?? positional[0] ?? '';
  const [, file = '', suffix = ''] = /^([^#]*)(.*)$/s.exec(typed) ?? [];
  if (file === '') return typed;
  const internalId = await pageOfRef(file, context);
  const language = context.reader.languages.find(named.lang ?? '') ?? context.language;
  return (internalId !== undefined && (await urlOfPageLink({ internalId, suffix }, { ...context, language }))) || typed;
}

/**
 * As in Hugo, the file is looked for beside the page, then from the top, and then anywhere if only one has that name.
 */
async function pageOfRef(typed: string, { reader, from }: LinkContext): Promise<number | undefined> {
  const file = /\.(md|markdown)$/i.test(typed) ? typed : path.posix.join(typed, 'index.md');
  const near = (await reader.pageOfFileLink(from, file)) ?? (await reader.pageOfFileLink(from, `/${file}`));
  if (near !== undefined || typed.startsWith('/')) return near;

  const name = typed.replace(/(\/_?index)?(\.md|\.markdown|\/)?$/i, '').normalize();
  return reader.pageOfFileName(name);
}
