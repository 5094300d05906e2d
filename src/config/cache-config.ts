import { z } from 'zod';
import { keys } from './validate.js';

export const cacheConfig = keys({
  maxBytes: z
    .int()
    .positive()
    .default(128 * 1024 * 1024),
});
