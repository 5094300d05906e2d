import { z } from 'zod';
import { keys } from './validate.js';

/** The most that config can allow. With the text around it, such a file still fits the editor's largest request. */
export const MAX_UPLOAD_BYTES = 90 * 1024 * 1024;

export const editorConfig = keys({
  allowHtml: z.boolean().default(false),
  // A session's last use is noted once a minute, so a single minute could run out under a busy user.
  idleMinutes: z.int().min(2).default(120),
  /** Without it, `media.maxBytes` holds. */
  maxUploadBytes: z.int().positive().max(MAX_UPLOAD_BYTES).optional(),
});

export type EditorConfig = z.output<typeof editorConfig>;
