import { isMediaName } from '../media/file-kinds.js';
import { decodeLinkPath } from './page-link.js';

/** A link that may mean a file of the library. `suffix` is the query and the fragment, as typed. */
export interface FileLink {
  /** Decoded. It is either relative or starts with `/uploads/`. */
  readonly path: string;
  readonly suffix: string;
}

const ELSEWHERE = /^([a-z][a-z\d+.-]*:|\/(?!uploads\/))/i;

/** Reads `../trip/map.svg` and `/uploads/NAME.pdf#page=2`. Any other URL is no file link. */
export function readFileLink(url: string): FileLink | undefined {
  const [, path = '', suffix = ''] = /^([^?#]*)(.*)$/s.exec(url.trim()) ?? [];
  return isMediaName(path) && !ELSEWHERE.test(path) ? { path: decodeLinkPath(path), suffix } : undefined;
}
