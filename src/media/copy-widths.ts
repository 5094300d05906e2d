import type { ImageSize } from './images.js';
import { MAX_WEBP_SIDE, type MediaConfig } from './media-config.js';

/**
 * The widths of the config in which an image has WebP copies. They end with the first that the image does not
 * exceed, whose copy has the image's own size. An animation has none, because encoding all its frames is too costly.
 */
export function copyWidths({ width, height, animated }: ImageSize, { widths, maxPixels }: MediaConfig): number[] {
  if (animated || width * height > maxPixels) return [];
  const fitsWebp = (limit: number): boolean => height * Math.min(1, limit / width) <= MAX_WEBP_SIDE;
  return widths.filter((limit, at) => (widths[at - 1] ?? 0) < width && fitsWebp(limit));
}
