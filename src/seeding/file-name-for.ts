const MAX_NAME_LENGTH = 40;
/** These file names have a special meaning to `seed` or to Windows. */
const RESERVED = /^(_?index|404|readme|__macosx|con|prn|aux|nul|(com|lpt)\d)$|___jb_/;

/** Pages deeper than this are written as table rows, so that no path grows too long for a file system. */
export const MAX_FOLDER_DEPTH = 12;

/** Derives a name for a page's file from the last part of its address. Every file system allows the name. */
export function fileNameFor(pageId: string, internalId: number, isTaken: (name: string) => boolean): string {
  const slug = pageId.split('/').findLast(Boolean) ?? '';
  const letters = [...slug.toLowerCase().replace(/[^\p{L}\p{M}\p{N}_-]+/gu, '-')];
  let name = letters
    .slice(0, MAX_NAME_LENGTH)
    .join('')
    .replace(/^-+|-+$/g, '')
    .normalize();
  if (name === '' || RESERVED.test(name)) name = `page-${internalId}`;
  while (isTaken(name)) name += `-${internalId}`;
  return name;
}
