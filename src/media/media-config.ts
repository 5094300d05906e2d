import { z } from 'zod';
import { MAX_UPLOAD_BYTES } from '../config/editor-config.js';
import { keys } from '../config/validate.js';

/** The longest side that a WebP image can have. */
export const MAX_WEBP_SIDE = 16_383;

export const mediaConfig = keys({
  widths: z
    .array(z.int().positive().max(MAX_WEBP_SIDE))
    .default([480, 960, 1600, 2400])
    .transform((widths) => [...new Set(widths)].sort((a, b) => a - b)),
  maxBytes: z
    .int()
    .positive()
    .max(MAX_UPLOAD_BYTES)
    .default(25 * 1024 * 1024),
  maxPixels: z.int().positive().default(64_000_000),
});

export type MediaConfig = z.output<typeof mediaConfig>;
