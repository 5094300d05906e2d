import { z } from 'zod';
import { keys } from './validate.js';

const MEGABYTE = 1024 * 1024;

/** In base64 this still fits the 16 MB that MariaDB takes in one statement. */
export const MAX_UPLOAD_BYTES = 10 * MEGABYTE;

export const editorConfig = keys({
  allowHtml: z.boolean().default(false),
  // A session's last use is noted once a minute, so a single minute could run out under a busy user.
  idleMinutes: z.int().min(2).default(120),
  maxUploadBytes: z
    .int()
    .positive()
    .max(MAX_UPLOAD_BYTES)
    .default(5 * MEGABYTE),
});

export type EditorConfig = z.output<typeof editorConfig>;
