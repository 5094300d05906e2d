import path from 'node:path';
import { splitLanguageFolder } from '../../../content/media/language-folder.js';
import { PageLookupError } from '../../../errors.js';
import { readFileLink } from '../../../markdown/file-link.js';
import { isMediaName } from '../../../media/file-kinds.js';
import { PAGES_FOLDER } from '../../files/seed-folder.js';
import type { LanguageList } from '../../planning/language-list.js';

/** Whatever may be a link's target: text in quotes or angle brackets, and any word. Shortcodes have such targets too. */
const TARGETS = [/(?<=["'<])[^"'<>\n]+/g, /[^\s"'()<>=,]+/g];

/**
 * A page that moves without its folder still finds its files through its former name. That fails where the new folder
 * has another file of the same name, which the page would then show. `moves` has the new name of every media file
 * and of every page file that moves, and `bodies` has the latter's texts by their old names.
 */
export function refuseSwappedMedia(
  bodies: ReadonlyMap<string, string>,
  moves: ReadonlyMap<string, string>,
  languages: LanguageList,
): void {
  const pathOf = (file: string): string =>
    splitLanguageFolder(file.slice(PAGES_FOLDER.length), (tag) => languages.find(tag)).path;
  const media = [...moves].filter(([from]) => isMediaName(from));
  const arriving = new Map(media.map(([from, to]) => [pathOf(to), { was: pathOf(from), to }]));
  for (const [file, body] of bodies) {
    const moved = moves.get(file) ?? file;
    for (const target of TARGETS.flatMap((pattern) => body.match(pattern) ?? [])) {
      const link = readFileLink(target)?.path.normalize();
      if (link === undefined || link.startsWith('/')) continue;
      const from = (page: string): string => path.posix.join('/', path.posix.dirname(pathOf(page)), link).slice(1);
      const found = arriving.get(from(moved));
      if (!found || found.was === from(file)) continue;
      const cause = `It has to move to ${moved}, where its link to ${link} would lead to another file, ${found.to}.`;
      throw new PageLookupError('FILE_EXISTS', `${cause} Rename that file, and the links to it. Nothing was changed.`, {
        file,
      });
    }
  }
}
