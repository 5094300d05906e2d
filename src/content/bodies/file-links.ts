import type { FileSlot, ImageSlot } from '../../markdown/compiled-body.js';
import { copyWidths } from '../../media/copy-widths.js';
import type { MediaConfig } from '../../media/media-config.js';
import { escapeHtml } from '../../template/escapes.js';
import { andThen, type MaybePromise } from '../maybe-promise.js';
import { uploadPath } from '../media/upload-path.js';
import type { LinkContext } from './page-links.js';

/** What a page needs to show a file of the library. Only a raster image has more than a URL. */
export interface ShownFile {
  readonly url: string;
  readonly width?: number;
  readonly height?: number;
  readonly srcset?: string;
}

export interface FileContext extends LinkContext {
  readonly media: MediaConfig;
}

/** `path` is that of a `FileLink`. The result is nothing if the library has no such file. */
export function showFile(path: string, context: FileContext): MaybePromise<ShownFile | undefined> {
  const { reader, urls, from, language, media } = context;
  return andThen(reader.mediaFile(from, language, path), (file) => {
    if (!file) return undefined;
    const { name, image } = file;
    const url = urls.path(uploadPath(name));
    if (!image) return { url };
    const { width, height } = image;
    const copies = copyWidths(image, media).map((to) => `${urls.path(uploadPath(name, to))} ${Math.min(to, width)}w`);
    return { url, width, height, srcset: copies.join(', ') };
  });
}

/** A URL that means no file of the library stays as it was written. */
export function fillFileUrl({ link, written }: FileSlot, context: FileContext): MaybePromise<string> {
  // The suffix is taken as written, because the attribute may have no quotes around it.
  const suffix = link.suffix && written.slice(written.search(/[?#]/));
  return andThen(showFile(link.path, context), (file) => (file ? escapeHtml(file.url) + suffix : written));
}

/** The attributes that an `<img>` gains. Those that its author has typed stay in force. */
export function fillImage({ path, typed }: ImageSlot, context: FileContext): MaybePromise<string> {
  return andThen(showFile(path, context), (file) => {
    if (!file?.width || !file.height) return '';
    const { width, height, srcset } = file;
    const typedWidth = Number(typed.width) || (Number(typed.height) * width) / height;
    const shown = Math.ceil(typedWidth || width);
    const added = {
      ...(typed.width === undefined && typed.height === undefined && { width, height }),
      loading: 'lazy',
      ...(srcset && typed.srcset === undefined && { srcset, sizes: `(max-width: ${shown}px) 100vw, ${shown}px` }),
    };
    return Object.entries(added)
      .map(([name, value]) => (name in typed ? '' : ` ${name}="${escapeHtml(String(value))}"`))
      .join('');
  });
}
