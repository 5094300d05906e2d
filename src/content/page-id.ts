/** A pageId must fit into an index. MySQL limits its characters, and PostgreSQL its bytes. */
const MAX_CHARACTERS = 768;
const MAX_BYTES = 2600;

/** The path of a URL as text, without its leading slash. Gives `undefined` if its escapes are not valid text. */
export function decodePath(path: string): string | undefined {
  const bare = path.startsWith('/') ? path.slice(1) : path;
  if (!bare.includes('%')) return bare;
  try {
    const text = decodeURIComponent(bare);
    return text.includes('\0') ? undefined : text;
  } catch {
    return undefined;
  }
}

/** A pageId as part of a URL. Whatever it holds, the result cannot name another host. */
export function encodePath(pageId: string): string {
  if (/^[\w-][\w./-]*$/.test(pageId)) return pageId;
  const encoded = encodeURIComponent(pageId.toWellFormed()).replace(/[!'()*]/g, percent);
  return encoded.replace(/(?!^)%2F/g, '/');
}

/** Removes doubled, leading and trailing slashes, and composes accents. */
export function tidyPath(path: string): string {
  return path.split('/').filter(Boolean).join('/').normalize();
}

/**
 * Gives the same text for paths that differ only in case, slashes or the way accents are composed.
 * The table `redirects` stores its results, so its rules must not change.
 */
export function foldPath(path: string): string {
  return tidyPath(path).toLowerCase().replaceAll('ς', 'σ').replaceAll('i̇', 'i');
}

/** Says why no browser could reach a page with this pageId. Gives `undefined` for a good one. */
export function pageIdFault(pageId: string): string | undefined {
  if (pageId === '') return 'is empty';
  if (pageId.length > MAX_CHARACTERS || Buffer.byteLength(pageId) > MAX_BYTES) {
    return `is longer than ${MAX_CHARACTERS} characters or ${MAX_BYTES} bytes`;
  }
  if (/\p{Cc}/u.test(pageId)) return 'holds a control character';
  if (pageId.startsWith('/')) return 'must not start with a slash';
  if (/(^|\/)\.\.?(\/|$)/.test(pageId)) return 'must not have "." or ".." between slashes';
  return undefined;
}

function percent(character: string): string {
  return `%${character.charCodeAt(0).toString(16).toUpperCase()}`;
}
