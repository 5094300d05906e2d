import type { z } from 'zod';
import type { Visit } from '../../lookup/visit.js';
import type { Site } from '../../site/site.js';
import type { Queues } from '../requests/queues.js';

/** One route of the API. Its schemas check requests, type the code and make the OpenAPI document. */
export interface Endpoint<Input extends z.ZodObject = z.ZodObject, Result extends z.ZodType = z.ZodType> {
  /** The route below the API's own path, with `{name}` for a parameter. `{pageId}` takes the rest of the path. */
  readonly path: string;
  readonly summary: string;
  /** The path's parameters and the query's. */
  readonly input: Input;
  readonly result: Result;
  /** The queue that it waits in, if it can cost much more than rendering a page. */
  readonly queue?: keyof Queues;
  /** A result of `undefined` is answered with a 404. */
  run(input: z.output<Input>, visit: Visit<Site>): Promise<z.input<Result> | undefined>;
}

export function endpoint<Input extends z.ZodObject, Result extends z.ZodType>(
  definition: Endpoint<Input, Result>,
): Endpoint {
  return definition;
}
