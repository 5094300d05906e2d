import { z } from 'zod';
import { keys } from './validate.js';

export const editorConfig = keys({
  allowHtml: z.boolean().default(false),
});
