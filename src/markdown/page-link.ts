/** A link to a page by its id or by its file. `suffix` is the query and the fragment, as typed. */
export type PageLink = { readonly suffix: string } & ({ readonly internalId: number } | { readonly file: string });

const BY_ID = /^page:(\d{1,10})$/i;
const BY_FILE = /^(?![a-z][a-z\d+.-]*:|\/\/).+\.(?:md|markdown)$/is;

/** Reads `page:11` and `../about/team.de.md#board`. Any other URL is no page link. */
export function readPageLink(url: string): PageLink | undefined {
  const [, path = '', suffix = ''] = /^([^?#]*)(.*)$/s.exec(url.trim()) ?? [];
  const id = BY_ID.exec(path)?.[1];
  if (id !== undefined) return { internalId: Number(id), suffix };
  return BY_FILE.test(path) ? { file: decodeLinkPath(path), suffix } : undefined;
}

export function decodeLinkPath(path: string): string {
  try {
    return decodeURIComponent(path).replaceAll('\0', '');
  } catch {
    return path.replaceAll('\0', '');
  }
}
