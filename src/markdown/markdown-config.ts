import { z } from 'zod';
import { keys } from '../config/validate.js';

export const markdownConfig = keys({
  /** Raw HTML is shown as typed, reduced to an allow-list, or kept whole. */
  html: z.enum(['text', 'safe', 'trusted'], 'expected "text", "safe" or "trusted"').default('text'),
  linkify: z.boolean().default(false),
  typographer: z.boolean().default(false),
});

export type MarkdownConfig = z.output<typeof markdownConfig>;
