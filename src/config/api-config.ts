import { z } from 'zod';
import { keys } from './validate.js';

const name = z.string().min(1);

export const apiConfig = keys({
  path: z
    .string()
    .regex(/^(\/[\w.-]+)+$/, 'expected a path such as /api')
    .default('/api'),
  fields: z.array(name).default([]),
  cors: z
    .union(
      [z.boolean(), z.literal('*').transform(() => true), name.transform((one) => [one]), z.array(name)],
      'expected true, or origins',
    )
    .default(false),
});
