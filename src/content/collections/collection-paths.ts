import type { Reader } from '../reader.js';
import { feedPath, screenCount, screenPath } from './screen.js';

/** The paths that collections add to a site's pages: each feed, each term, and each screen after the first. */
export async function* collectionPaths(reader: Reader): AsyncGenerator<string> {
  const seen = new Set<string>();
  for (const collection of await reader.collections()) {
    for (const [language, section] of await reader.linkedPage(collection.sectionId)) {
      const listing = await reader.listing(collection, language);
      const terms = [...listing.terms.values()].flatMap((byKey) => [...byKey.values()]);
      const paths = [feedPath(section)];
      for (const term of [undefined, ...terms]) {
        const count = screenCount({ collection, term }, listing);
        for (let number = term ? 1 : 2; number <= count; number++) paths.push(screenPath(section, { term, number }));
      }
      // Two collections may share a section, and then some of their paths too.
      for (const path of paths) {
        if (seen.has(path) || (await reader.page(path)) || (await reader.redirectFrom(path))) continue;
        seen.add(path);
        yield path;
      }
    }
  }
}
