import { EXTENSIONS } from '../../media/file-kinds.js';

/** Matches the path of a file of the library, or of a WebP copy of one. Its groups are the name and the width. */
const PATH = `uploads/([\\da-f]{32}\\.(?:${EXTENSIONS.join('|')}))(?:\\.([1-9]\\d{0,4})\\.webp)?`;

export const UPLOAD_PATH = new RegExp(`^${PATH}$`);

export function uploadPath(name: string, width?: number): string {
  return width === undefined ? `uploads/${name}` : `uploads/${name}.${width}.webp`;
}

/** The paths of the library that a page or a feed mentions. */
export function uploadPathsIn(text: string): string[] {
  return text.match(new RegExp(PATH, 'g')) ?? [];
}
