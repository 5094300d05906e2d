import { z } from 'zod';
import { keys } from '../config/validate.js';

export const searchConfig = keys({
  fields: z.array(z.string().min(1)).min(1).default(['title', 'body']),
  perPage: z.int().min(1).max(100).default(10),
});
