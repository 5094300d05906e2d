import { type ShownFile, showFile } from '../content/bodies/file-links.js';
import { andThen, type MaybePromise } from '../content/maybe-promise.js';
import { readFileLink } from '../markdown/file-link.js';
import { startsAtRoot } from '../markdown/slot-finder.js';
import type { ObjectContext } from './object-context.js';

/** The files of the library, for templates. */
export class Media {
  readonly #context: ObjectContext;

  constructor(context: ObjectContext) {
    this.#context = context;
  }

  /**
   * `name` is what a body would link to. A relative one lies beside this page, or beside the page `internalId`.
   * Any other image, such as one of `public/`, has only a `url`.
   */
  image(name: unknown, internalId?: unknown): MaybePromise<ShownFile | undefined> {
    const { reader, urls, page, settings, site } = this.#context;
    const typed = String(name ?? '').trim();
    if (typed === '') return undefined;
    const link = readFileLink(typed);
    const id = Number(internalId ?? Number.NaN);
    const from = Number.isInteger(id) && Math.abs(id) < 2 ** 31 ? id : page.internalId;
    const { defaultLang } = settings;
    const context = { reader, urls, from, language: page.language, defaultLang, media: site.config.media };
    const other = { url: startsAtRoot(typed) ? urls.base + typed : typed };
    return andThen(link && showFile(link.path, context), (file) => file ?? other);
  }
}
