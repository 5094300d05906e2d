const MAX_NAME_LENGTH = 40;
/** These names mean something else to `seed`, or to Windows. */
const RESERVED = /^(_?index|404|readme|__macosx|con|prn|aux|nul|(com|lpt)\d)$|___jb_/;

/** Deeper pages are written as rows, so that no path grows too long for a file system. */
export const MAX_FOLDER_DEPTH = 12;

/** A name for a page's file that every file system allows, after the last part of its address. */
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
